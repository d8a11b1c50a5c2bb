// The habits of other people's APIs, played by a stand-in.
import { DataSet, RestAdapter, startLiveUpdates } from 'rowbind'
import { DiffGramTransport } from 'rowbind/xml'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

const url = 'http://127.0.0.1'
const columns = {
  id: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
  title: { type: 'string' },
  price: { type: 'decimal' },
} as const
const blog = { tables: { Posts: { columns, primaryKey: ['id'] } } } as const
const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers })
const empty = (status, headers = {}) => new Response(null, { status, headers })
const redirected = (response) =>
  Object.defineProperties(response, { redirected: { value: true }, url: { value: `${url}/posts/` } })
const outcomeOf = (promise) =>
  promise.then(
    () => 'done',
    ({ code }) => code,
  )
const old = { id: 1, title: 'old' }

/** `routes` answers requests such as `GET /posts/1`. Any other gets a 404. */
function api(routes, resource = {}, options = {}) {
  const ds = new DataSet(blog)
  const fetch = (address, init) => routes[`${init.method} ${address.replace(url, '')}`]?.(init) ?? empty(404)
  const resources = { Posts: { path: 'posts', ...resource } }
  return {
    ...ds.tables,
    adapter: new RestAdapter(ds, { url, fetch, resources, retry: { attempts: 1 }, ...options }),
  }
}

async function withPost(routes, ...rest) {
  const client = api({ 'GET /posts': () => json([old]), 'GET /posts/1': () => json(old), ...routes }, ...rest)
  await client.adapter.fill('Posts')
  return { ...client, post: client.Posts.find(1) }
}

describe('an insert', () => {
  const made = { id: 7, title: 'x' }
  test.each([
    ['a redirect to the list', () => redirected(json([])), 'OutcomeUnknown'],
    ['a redirect to another row', () => redirected(json(old)), 'OutcomeUnknown'],
    ['a redirect to a page that is missing', () => redirected(empty(404)), 'OutcomeUnknown'],
    ['a redirect to the new row', () => redirected(json(made)), 'done'],
    ['a redirect that kept the method', () => redirected(json(made, 201)), 'done'],
    ['a 202 with a job', () => json({ id: 55 }, 202, { Location: '/jobs/55' }), 'OutcomeUnknown'],
    ['a 200 that reports a failure', () => json({ success: false, message: 'No.' }), 'Validation'],
    ['a Location with a query string', () => empty(201, { Location: '/posts/7/?v=1#top' }), 'done'],
  ])('answered by %s', async (_, answer, outcome) => {
    const { adapter, Posts } = api({
      'POST /posts': answer,
      'GET /posts/1': () => json(old),
      'GET /posts/7': () => json(made),
    })
    const post = Posts.add({ title: 'x' })
    expect([await outcomeOf(adapter.save()), post.id]).toEqual([outcome, outcome === 'done' ? 7 : -1])
  })

  test('is read again when its reply has no body', async () => {
    const { adapter, Posts } = api({
      'POST /posts': () => empty(201, { Location: '/posts/7' }),
      'GET /posts/7': () => json({ ...made, price: 5 }),
    })
    const post = Posts.add({ title: 'x' })
    await adapter.save()
    expect([post.price, post.rowState]).toEqual(['5', 'unchanged'])
  })

  test.each([
    [{ detail: [{ loc: ['body', 'title'], msg: 'Too short' }] }],
    [{ title: ['Too short'] }],
    [{ errors: [{ detail: 'Too short', source: { pointer: '/data/attributes/title' } }] }],
    [{ title: 'Invalid', errors: [{ detail: 'Too short', pointer: '#/title' }] }],
    [{ title: 'Invalid', errors: { '$.title': ['Too short'] } }],
    [{ violations: [{ propertyPath: 'title', message: 'Too short' }] }],
    [{ 'invalid-params': [{ name: 'title', reason: 'Too short' }] }],
    [{ error: { message: 'Invalid', details: [{ field: 'title', message: 'Too short' }] } }],
  ])('shows the reason in %j', async (body) => {
    const { adapter, Posts } = api({ 'POST /posts': () => json(body, 422) })
    const post = Posts.add({ title: 'x' })
    expect([await outcomeOf(adapter.save()), post.getColumnError('title')]).toEqual([
      'Validation',
      'Too short',
    ])
  })
})

describe('an update or a delete', () => {
  const [edit, remove] = [(post) => (post.title = 'new'), (post) => post.delete()]
  const onlyListed = { 'GET /posts/1': undefined, 'GET /posts?id=1': () => json([old]) }
  test.each([
    ['DELETE has no route', remove, {}, 'NotFound'],
    ['PUT has no route', edit, {}, 'NotFound'],
    ['a row has no address', remove, onlyListed, 'NotFound'],
    ['DELETE is only accepted', remove, { 'DELETE /posts/1': () => empty(202) }, 'OutcomeUnknown'],
    ['PUT is only accepted', edit, { 'PUT /posts/1': () => empty(202) }, 'OutcomeUnknown'],
    [
      'PUT is redirected to the old row',
      edit,
      { 'PUT /posts/1': () => redirected(json(old)) },
      'OutcomeUnknown',
    ],
    [
      'no ETag is accepted',
      edit,
      { 'GET /posts/1': () => json(old, 200, { ETag: '"a"' }), 'PUT /posts/1': () => empty(412) },
      'BadResponse',
    ],
  ])('stays unsaved when %s', async (_, change, routes, code) => {
    const { adapter, post, Posts } = await withPost(routes)
    change(post)
    expect([await outcomeOf(adapter.save()), Posts.hasChanges()]).toEqual([code, true])
  })

  test('a refresh keeps a row that has no address of its own', async () => {
    const { adapter, Posts } = await withPost(onlyListed)
    await adapter.fill('Posts', { keys: [[1]] })
    await adapter.refresh()
    expect(Posts.rows.count).toBe(1)
  })

  test.each(['"v1-gzip"', 'W/"v1"', 'W/"v1--br"'])('gets past an ETag that a proxy made %s', async (ETag) => {
    const put = ({ headers, body }) => (headers['if-match'] === '"v1"' ? new Response(body) : empty(412))
    const { adapter, post } = await withPost({
      'GET /posts/1': () => json(old, 200, { ETag }),
      'PUT /posts/1': put,
    })
    edit(post)
    expect(await outcomeOf(adapter.save())).toBe('done')
  })

  test('keeps every digit of numbers that nobody edited', async () => {
    const item = '{"id":1,"title":"old","price":1234567890.1234567891,"owner":{"id":1234567890123456789}}'
    const put = vi.fn(({ body }) => new Response(body))
    const { adapter, post } = await withPost({
      'GET /posts': () => new Response(`[${item}]`),
      'GET /posts/1': () => new Response(item),
      'PUT /posts/1': put,
    })
    edit(post)
    await adapter.save()
    expect([post.price, put.mock.calls[0][0].body]).toEqual([
      '1234567890.1234567891',
      item.replace('old', 'new'),
    ])
  })

  test("sends the application's type for patches with PATCH alone", async () => {
    const types = []
    const write = ({ headers }) => (
      types.push(headers['content-type']),
      json({ id: types.length, title: 'new' })
    )
    const headers = { 'Content-Type': 'application/merge-patch+json' }
    const { adapter, post, Posts } = await withPost(
      { 'PATCH /posts/1': write, 'POST /posts': write },
      { update: 'PATCH' },
      { headers },
    )
    edit(post)
    Posts.add({ title: 'new' })
    await adapter.save()
    expect(types).toEqual([headers['Content-Type'], 'application/json'])
  })
})

describe('a list', () => {
  const readList = ({ body }) => ({ items: body?.results ?? body ?? [] })
  const first = [{ id: 1 }]
  test.each([
    ['a total', () => json(first, 200, { 'X-Total-Count': '2' }), 'BadResponse'],
    ['a range', () => json(first, 206, { 'Content-Range': 'posts 0-0/2' }), 'BadResponse'],
    ['has_more', () => json({ results: first, has_more: true }), 'BadResponse'],
    ['a link to itself', () => json(first, 200, { Link: '</posts>; rel=next' }), 'BadResponse'],
    [
      'a link of two types',
      () => json(first, 200, { Link: '</a,b>; rel=prev, <?page=2>; title="a, <b>"; REL="last Next"' }),
      2,
    ],
    [
      'a link of another type',
      () => json(first, 200, { Link: '</x>; rel="next-archive"; title="rel=next"' }),
      1,
    ],
    ['a link in its envelope', () => json({ results: first, next: `${url}/posts?page=2` }), 2],
    ['no content', () => empty(204), 0],
  ])('with %s', async (_, answer, result) => {
    const { adapter } = api(
      { 'GET /posts': answer, 'GET /posts?page=2': () => json([{ id: 2 }]) },
      { readList },
    )
    expect(await adapter.fill('Posts').catch(({ code }) => code)).toBe(result)
  })

  test("another API's problem details are not taken for rowbind's", async () => {
    const problem = { type: 'about:blank', status: 401, code: 'token_expired', detail: 'Expired.' }
    expect(await outcomeOf(api({ 'GET /posts': () => json(problem, 401) }).adapter.fill('Posts'))).toBe(
      'Unauthorized',
    )
  })

  test.each([
    ['latin1', 'text/xml; charset=iso-8859-1', ''],
    ['latin1', 'text/xml', '<?xml version="1.0" encoding="iso-8859-1"?>'],
    ['utf16le', 'text/xml; charset=utf-16', '\ufeff'],
    ['utf8', 'text/xml; charset=iso-8859-1', ''],
  ])('in %s, sent as %s, keeps its letters', async (encoding, type, start) => {
    const xml = `${start}<NewDataSet><Posts><id>1</id><title>Müller</title></Posts></NewDataSet>`
    const fetch = () => new Response(Buffer.from(xml, encoding), { headers: { 'Content-Type': type } })
    const ds = new DataSet(blog)
    await new RestAdapter(ds, { transport: new DiffGramTransport({ url, fill: 'Get', fetch }) }).fill('Posts')
    expect(ds.tables.Posts.find(1).title).toBe('Müller')
  })
})

test('live updates wait as long as Retry-After asks', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const fetch = vi.fn(() => empty(429, { 'Retry-After': '20' }))
  const live = startLiveUpdates(new RestAdapter(new DataSet(blog), { url, fetch }))
  onTestFinished(() => void (live.stop(), vi.useRealTimers()))
  await vi.waitUntil(() => live.store.getState().error, { timeout: 30_000, interval: 1 })
  await vi.advanceTimersByTimeAsync(10_000)
  expect(fetch).toHaveBeenCalledTimes(1)
  await vi.advanceTimersByTimeAsync(11_000)
  expect(fetch).toHaveBeenCalledTimes(2)
})
