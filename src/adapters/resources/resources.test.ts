import { once } from 'node:events'
import jsonServer from 'json-server'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { failureOf } from '../../../test/office.js'

const id = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const
const blog = defineSchema({
  tables: {
    Posts: { columns: { id, Title: { type: 'string' }, price: { type: 'decimal' } }, primaryKey: ['id'] },
    Comments: { columns: { id, postId: { type: 'int32' }, body: { type: 'string' } }, primaryKey: ['id'] },
    Tags: { columns: { id: { type: 'string' }, label: { type: 'string' } }, primaryKey: ['id'] },
  },
  relations: {
    PostComments: {
      parent: { table: 'Posts', columns: ['id'] },
      child: { table: 'Comments', columns: ['postId'] },
    },
  },
})

const router = jsonServer.router({ posts: [], comments: [], tags: [] })
let intercept
const app = jsonServer.create()
app.use(jsonServer.bodyParser, (request, response, next) => intercept?.(request, response) || next(), router)
const listener = app.listen(0, '127.0.0.1')
await once(listener, 'listening')
afterAll(() => void listener.close().closeAllConnections())

const stored = () => router.db.getState()
beforeEach(() => {
  intercept = undefined
  router.db.setState({
    posts: [
      { id: 1, title: 'One', price: 1.5, secret: 'kept' },
      { id: 2, title: 'Two', price: 20 },
      { id: 3, title: 'Three' },
    ],
    comments: [
      { id: 1, postId: 1, body: 'a' },
      { id: 2, postId: 2, body: 'b' },
    ],
    tags: [],
  })
})

function client(posts = {}, retry = {}) {
  const ds = new DataSet(blog)
  const requests: string[] = []
  const lose: string[] = []
  const adapter = new RestAdapter(ds, {
    url: `http://127.0.0.1:${listener.address().port}`,
    resources: { Posts: { path: 'posts', ...posts }, Comments: 'comments', Tags: 'tags' },
    tables: { Posts: { columns: { Title: 'title' } } },
    retry: { delay: 0, ...retry },
    async fetch(url, init) {
      requests.push(`${init.method} ${url.replace(/^.*?\d\//, '')}`)
      const response = await fetch(url, init)
      if (lose[0] === init.method && lose.shift()) throw new TypeError('fetch failed')
      return response
    },
  })
  return { ds, adapter, requests, lose, ...ds.tables }
}

test('fills with a filter, a sort and related rows, and counts and sums', async () => {
  const { adapter, Posts, Comments } = client()
  await adapter.fill('Posts', { filter: "Title LIKE 'T*'", sort: 'Title', include: ['PostComments'] })
  expect([[...Posts.rows].map((post) => [post.id, post.price]), Comments.rows.count]).toEqual([
    [
      [3, null],
      [2, '20'],
    ],
    1,
  ])
  expect(await adapter.count('Posts', { filter: 'price > 1' })).toBe(2)
  expect(await adapter.aggregate('Posts', [{ aggregate: 'sum', column: 'price' }])).toEqual([
    { type: 'decimal', value: '21.5' },
  ])
})

test('pages and sorts on the server through hooks', async () => {
  const { adapter, requests, Posts } = client({
    serverDoes: ['paging', 'sort'],
    pageSize: 2,
    listPath: ({ offset, limit, sort }) =>
      `posts?_start=${offset}&_limit=${limit}&_sort=${sort[0]?.column ?? 'id'}`,
  })
  await adapter.fill('Posts', { sort: 'Title' })
  expect([...Posts.rows].map((post) => post.Title)).toEqual(['One', 'Three', 'Two'])
  expect(await adapter.count('Posts')).toBe(3)
  expect(requests).toEqual([
    'GET posts?_start=0&_limit=2&_sort=title',
    'GET posts?_start=2&_limit=2&_sort=title',
    'GET posts?_start=0&_limit=1&_sort=id',
  ])
})

test('follows Link headers, but not to another host', async () => {
  const { adapter, requests } = client({ listPath: () => 'posts?_page=1&_limit=1' })
  expect([await adapter.fill('Posts'), requests.length]).toEqual([3, 3])
  const fetched: string[] = []
  const fetch = (url) => (
    fetched.push(url),
    Response.json([], { headers: { Link: '<http://other.invalid/>; rel="next"' } })
  )
  const mocked = new RestAdapter(new DataSet(blog), {
    url: 'http://127.0.0.1',
    resources: { Posts: 'posts' },
    fetch,
  })
  expect([(await failureOf(mocked.fill('Posts'))).code, fetched.length]).toEqual(['BadResponse', 1])
})

test.each(['PUT', 'PATCH'])(
  'saves in order with real keys, and %s keeps what the data set lacks',
  async (update) => {
    const { ds, adapter, requests, Posts, Comments } = client({ update })
    await adapter.fill('Posts', { include: ['PostComments'] })
    const comment = Comments.add({ postId: Posts.add({ Title: 'Four', price: '4.25' }).id, body: 'c' })
    Posts.find(1)!.Title = 'First'
    Posts.find(2)!.delete()
    expect(await adapter.save()).toEqual({ inserted: 2, updated: 1, deleted: 2 })
    expect([comment.postId, ds.hasChanges(), requests]).toEqual([
      4,
      false,
      expect.arrayContaining([`${update} posts/1`]),
    ])
    expect(stored().posts).toEqual([
      { id: 1, title: 'First', price: 1.5, secret: 'kept' },
      { id: 3, title: 'Three' },
      { id: 4, title: 'Four', price: 4.25 },
    ])
    expect(stored().comments.map(({ postId }) => postId)).toEqual([1, 4])
  },
)

test('accepts exactly the rows that succeeded, and reports the rest', async () => {
  intercept = ({ body }, response) =>
    body.title === 'Bad' && response.status(422).json({ errors: { title: ['Too rude'] } })
  const { adapter, Posts, Comments } = client()
  const [bad, good] = [Posts.add({ Title: 'Bad' }), Posts.add({ Title: 'Good' })]
  const comment = Comments.add({ postId: bad.id })
  expect(await failureOf(adapter.save())).toMatchObject({
    code: 'Validation',
    column: 'Title',
    saved: { inserted: 1 },
  })
  expect([bad.getColumnError('Title'), bad.rowState, comment.rowState, good.rowState]).toEqual([
    'Too rude',
    'added',
    'added',
    'unchanged',
  ])
  bad.Title = 'Better'
  expect((await adapter.save()).inserted).toBe(2)
  expect(stored().posts).toHaveLength(5)
})

test('never repeats an unanswered POST by itself, and saves the other rows meanwhile', async () => {
  const { adapter, lose, Posts, Comments, Tags } = client()
  Comments.add({ postId: Posts.add({ Title: 'Four' }).id })
  lose.push('POST')
  expect((await failureOf(adapter.save())).code).toBe('OutcomeUnknown')
  Tags.add({ id: 'x' })
  const { saved, conflicts } = await failureOf(adapter.save())
  expect([saved.inserted, stored().posts.length, stored().comments.length]).toEqual([1, 4, 2])
  conflicts[0].resolve('theirs')
  await adapter.fill('Posts')
  expect([Posts.rows.count, Posts.hasChanges()]).toEqual([4, false])
})

test('settles an unanswered write by looking, where it can', async () => {
  const findInserted = async ({ title }) => stored().posts.find((post) => post.title === title) ?? null
  const { ds, adapter, lose, Posts, Tags } = client({ findInserted })
  await adapter.fill('Posts')
  const edits = {
    POST: () => Posts.add({ Title: 'Four' }),
    PUT: () => (Posts.find(1)!.Title = 'First'),
    DELETE: () => Posts.find(3)!.delete(),
  }
  for (const [method, edit] of [
    ...Object.entries(edits),
    ['POST', () => Tags.add({ id: 'a/b?', label: 'x' })],
  ] as const) {
    edit()
    lose.push(method)
    await adapter.save()
  }
  expect([stored().posts.map(({ title }) => title), stored().tags.length, ds.hasChanges()]).toEqual([
    ['First', 'Two', 'Four'],
    1,
    false,
  ])
})

test('finds conflicts, also one that slips in after the read, by its ETag', async () => {
  const { adapter, Posts } = client()
  await adapter.fill('Posts')
  for (const post of Posts.rows) post.Title = 'Mine'
  stored().posts[0].title = 'Theirs'
  stored().posts.splice(1, 1)
  intercept = (request, response) => {
    if (!request.headers['if-match']) return false
    stored().posts[1].price = 9
    return response.sendStatus(412)
  }
  const { conflicts } = await failureOf(adapter.save())
  expect(conflicts.map(({ kind, isMerged }) => [kind, isMerged])).toEqual([
    ['bothChanged', false],
    ['theyDeleted', false],
    ['bothChanged', true],
  ])
})

test.each([undefined, ' Four ', 'Four'])(
  'after a 500 that stored %j, holds the row until the user decides',
  async (title) => {
    intercept = ({ method }, response) => {
      if (method !== 'POST') return false
      if (title) stored().posts.push({ title, id: 4 })
      intercept = undefined
      return response.sendStatus(500)
    }
    const { adapter, requests, Posts } = client()
    Posts.add({ Title: ' Four ' })
    expect((await failureOf(adapter.save())).code).toBe('OutcomeUnknown')
    const { code, conflicts } = await failureOf(adapter.save())
    expect([code, conflicts[0].kind, requests]).toEqual(['OutcomeUnknown', 'unconfirmed', ['POST posts']])
    conflicts[0].resolve(title ? 'theirs' : 'mine')
    await adapter.save()
    expect([stored().posts.length, Posts.hasChanges()]).toEqual([4, false])
  },
)

test.each([
  ['finds the row', async () => stored().posts[3], undefined, 1],
  ['cannot tell', async () => undefined, 'OutcomeUnknown', 1],
  ['fails', () => Promise.reject(new Error('no')), 'OutcomeUnknown', 1],
  ['says that there is none', async () => null, 'Internal', 2],
])('after a 500, goes by findInserted when it %s', async (_, findInserted, code, posts) => {
  intercept = ({ method, body }, response) => {
    if (method !== 'POST') return false
    stored().posts.push({ title: body.title.trim(), id: 4 })
    return response.sendStatus(500)
  }
  const { adapter, requests, Posts } = client({ findInserted })
  const post = Posts.add({ Title: ' Four ' })
  expect((await adapter.save().catch((error) => error)).code).toBe(code)
  await adapter.save().catch(() => {})
  expect([requests, post.id]).toEqual([Array(posts).fill('POST posts'), code ? -1 : 4])
})

test('asks findInserted after the last attempt too', async () => {
  const findInserted = async ({ title }) => stored().posts.find((post) => post.title === title) ?? null
  const { adapter, lose, Posts } = client({ findInserted }, { attempts: 1 })
  const post = Posts.add({ Title: 'Four' })
  lose.push('POST')
  await adapter.save()
  expect([post.id, stored().posts.length]).toEqual([4, 4])
})

test('stops at a 401, and keeps what is left', async () => {
  intercept = ({ body }, response) => body.title === 'b' && response.sendStatus(401)
  const { adapter, Posts } = client()
  const posts = ['a', 'b', 'c'].map((Title) => Posts.add({ Title }))
  expect((await failureOf(adapter.save())).code).toBe('Unauthorized')
  expect(posts.map(({ rowState }) => rowState)).toEqual(['unchanged', 'added', 'added'])
})

test('refresh drops a row that is gone', async () => {
  const { adapter, Posts } = client()
  await adapter.fill('Posts')
  stored().posts.pop()
  await adapter.refresh()
  expect(Posts.rows.count).toBe(2)
})

test('reads and writes envelopes', async () => {
  intercept = ({ method, body }, response) =>
    response.json(method === 'GET' ? { data: stored().posts } : { data: { ...body.post, id: 9 } })
  expect((await failureOf(client().adapter.fill('Posts'))).message).toContain('readList')
  const { adapter, Posts } = client({
    readList: ({ body }) => ({ items: body.data }),
    readItem: ({ body }) => body.data,
    writeItem: (post) => ({ post }),
  })
  expect(await adapter.fill('Posts')).toBe(3)
  Posts.add({ Title: 'Nine' })
  await adapter.save()
  expect(Posts.find(9)!.Title).toBe('Nine')
})
