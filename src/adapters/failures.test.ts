import { DataSet, RestAdapter, type Transport, TransportError } from 'rowbind'
import { afterEach, expect, test, vi } from 'vitest'
import { timeOfKey } from '../protocol/idempotency-key.js'
import { shop } from '../../test/shop.js'
import { failureOf } from '../../test/office.js'

afterEach(() => void vi.useRealTimers())

const saved = () => Response.json({ rows: [{ OrderID: 42 }] })
const problem = (status, code, more = {}) =>
  Response.json({ status, code, detail: 'No.', ...more }, { status })

/** An adapter with one new order, whose server gives these replies in turn. */
function answering(replies: (() => Response | Promise<Response>)[], options = {}) {
  const ds = new DataSet(shop)
  const requests: Headers[] = []
  const fetch = (_, init) => replies[Math.min(requests.push(new Headers(init.headers)), replies.length) - 1]()
  const adapter = new RestAdapter(ds, { url: '/api', fetch, retry: { attempts: 1 }, ...options })
  const keys = () => requests.map((headers) => headers.get('Idempotency-Key')!)
  return { ds, adapter, requests, keys, order: ds.tables.Orders.add({ ShipName: 'West' }) }
}

const broken = () =>
  new Response(new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) }))

test.each([
  [
    'an HTML error page',
    () => new Response('<html>secret</html>', { status: 500 }),
    'BadResponse',
    /HTML page.*HTTP 500/,
    true,
  ],
  ['a sign-in page', () => new Response('<!doctype html>'), 'BadResponse', /HTML page/, true],
  ['an empty reply', () => new Response(''), 'BadResponse', /empty reply/, true],
  ['half a reply', () => new Response('{"rows":[{'), 'BadResponse', /cut off/, true],
  [
    'half a refusal',
    () => new Response('{"code"', { status: 409, headers: { 'Content-Type': 'application/problem+json' } }),
    'BadResponse',
    /cut off/,
    true,
  ],
  ['a broken connection', broken, 'BadResponse', /cut off/, true],
  ['other JSON', () => Response.json({ rows: [] }), 'BadResponse', /expected form/, true],
  ['a timeout', () => new Promise<Response>(() => {}), 'Timeout', /did not answer within/, true],
  ['a 401', () => new Response('<html>', { status: 401 }), 'Unauthorized', /not signed in/, false],
  ['a wrong url', () => new Response('', { status: 404 }), 'NotFound', /url/, false],
  [
    'a fault in the server',
    () => problem(500, 'Internal', { settled: true, errorId: 'e7' }),
    'Internal',
    /e7/,
    false,
  ],
])('%s gets a clear error and loses nothing', async (_, reply, code, message, unsettled) => {
  const { adapter, order } = answering([reply], { timeout: code === 'Timeout' ? 10 : undefined })
  for (const call of [() => adapter.fill('Orders'), () => adapter.save()]) {
    const error = await failureOf(call())
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) })
    expect(adapter.store.getState().error).toBe(error)
  }
  expect([order.rowState, adapter.store.getState().unsettled]).toEqual(['added', unsettled])
})

test('retries back off, honour Retry-After, keep the key and ask for headers anew', async () => {
  vi.useFakeTimers()
  let token = 0
  const busy =
    (headers = {}) =>
    () =>
      new Response('', { status: 503, headers })
  const { adapter, order, requests, keys } = answering([busy({ 'Retry-After': '5' }), busy(), saved], {
    retry: { delay: 1000 },
    headers: async () => ({ Authorization: `t${++token}` }),
  })
  const saving = adapter.save()
  await vi.advanceTimersByTimeAsync(4999)
  expect(requests).toHaveLength(1)
  await vi.advanceTimersByTimeAsync(999)
  expect(requests).toHaveLength(2)
  await vi.advanceTimersByTimeAsync(1002)
  await saving
  expect([order.OrderID, new Set(keys()).size, requests[2].get('Authorization')]).toEqual([42, 1, 't3'])
})

test('a Retry-After beyond the longest wait fails at once', async () => {
  const headers = { 'Retry-After': new Date(Date.now() + 3_600_000).toUTCString() }
  const { adapter, requests } = answering([() => new Response('', { status: 429, headers })], { retry: {} })
  expect([(await failureOf(adapter.save())).code, requests.length]).toEqual(['Unavailable', 1])
})

test("a client with a wrong clock dates its keys by the server's", async () => {
  const serverTime = Date.UTC(2040, 0)
  const { adapter, keys } = answering([() => problem(410, 'KeyExpired', { serverTime }), saved])
  await adapter.save()
  expect(timeOfKey(keys()[1])).toBeGreaterThanOrEqual(serverTime)
})

test('an insert that can no longer be checked is held until the user decides', async () => {
  const { adapter, order, requests } = answering([
    () => Promise.reject(new TypeError()),
    () => problem(410, 'KeyExpired'),
    saved,
  ])
  await failureOf(adapter.save())
  for (const _ of [1, 2]) expect((await failureOf(adapter.save())).code, `save ${_}`).toBe('OutcomeUnknown')
  const [conflict] = adapter.store.getState().conflicts
  expect([conflict.kind, requests.length]).toEqual(['unconfirmed', 2])
  conflict.resolve('mine')
  await adapter.save()
  expect(order.OrderID).toBe(42)
})

test('a reply that does not fit the schema changes nothing, and its save is not sent under a new key', async () => {
  const { adapter, order, keys } = answering([() => Response.json({ rows: [{ OrderID: 'x' }] }), saved])
  expect((await failureOf(adapter.save())).column).toBe('OrderID')
  await adapter.save()
  expect([order.OrderID, new Set(keys()).size]).toEqual([42, 1])
})

test('a listener that throws cannot make a save happen twice', async () => {
  const { ds, adapter, order, requests } = answering([saved])
  ds.tables.Orders.on('rowChanged', () => {
    throw new Error('Listener')
  })
  expect((await failureOf(adapter.save())).message).toBe('Listener')
  await adapter.save()
  expect([order.rowState, requests.length]).toEqual(['unchanged', 1])
})

test('a transport of two functions is enough', async () => {
  const ds = new DataSet(shop)
  const batches: unknown[] = []
  const transport: Transport = {
    fetch: async () => ({ rows: [{ ProductID: '1', Name: 'Tea', Unknown: true }] }),
    async save(batch) {
      if (batches.push(batch) === 1) throw new TransportError('Network', 'Down.', { transient: true })
      return batch.changes.map(({ table }) => ({
        status: 'saved',
        row: table === 'Orders' ? { OrderID: 7 } : undefined,
      }))
    },
  }
  const adapter = new RestAdapter(ds, { transport, retry: { delay: 0 } })
  await adapter.fill('Products')
  const line = ds.tables.Lines.add({
    OrderID: ds.tables.Orders.add({ ShipName: 'West' }).OrderID,
    ProductID: 1,
  })
  await adapter.save()
  expect([line.OrderID, line.rowState, batches[1]]).toEqual([7, 'unchanged', batches[0]])
})

test("two of the server's rows never merge into one", async () => {
  const rows = [
    { CustomerID: 'a', Name: '1' },
    { CustomerID: 'A', Name: '2' },
  ]
  const { ds, adapter } = answering([], { transport: { fetch: async () => ({ rows }) } })
  expect((await failureOf(adapter.fill('Customers'))).message).toContain('exact: true')
  expect(ds.tables.Customers.rows.count).toBe(0)
})

test('a wrong option is named', async () => {
  const make = (options) => () => new RestAdapter(new DataSet(shop), options)
  expect(make({})).toThrow('needs a url')
  expect(make({ url: '', tables: { Orders: { columns: { Shipname: 'x' } } } })).toThrow("'ShipName'")
  expect(make({ url: '', concurrency: { versionColumn: 'Stamp' } })).toThrow('Stamp')
  const { adapter, requests } = answering([])
  await expect(adapter.fill('Orders', { include: ['OrderLine' as never] })).rejects.toThrow('OrderLines')
  await expect(adapter.fill('Orders', { limit: -1 })).rejects.toThrow('limit')
  await expect(adapter.fill('Orders', { filter: (() => true) as never })).rejects.toThrow('must be text')
  expect(requests).toEqual([])
})

test('a relative url outside a browser is named as the fault', async () => {
  const adapter = new RestAdapter(new DataSet(shop), { url: '/api' })
  await expect(adapter.fill('Orders')).rejects.toMatchObject({
    code: 'Argument',
    message: expect.stringContaining('needs its host'),
  })
})
