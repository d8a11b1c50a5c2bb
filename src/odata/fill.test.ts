import fc from 'fast-check'
import { BindingSource, bindRemote, DataSet, RestAdapter, where } from 'rowbind'
import { ODataTransport } from 'rowbind/odata'
import { expect, test, vi } from 'vitest'
import { evaluate } from '../../test/odata/evaluate.js'
import { CUSTOMERS, filtersOver, ORDERS } from '../../test/odata/filters.js'
import { connect, metadata, url } from './testing/shop.js'

test('a filter selects the rows that it selects in memory', async () => {
  const { adapter, Orders, Customers, replies } = await connect()
  const orders = ORDERS.map((order, ID) => ({ ID, ...order }))
  Customers.load(CUSTOMERS)
  Orders.load(orders)
  const valueIn = (order) => (path) =>
    path === 'Customer/Name'
      ? (CUSTOMERS.find(({ Code }) => Code === order.Customer_Code)?.Name ?? null)
      : order[path]
  const agrees = async (filter) => {
    let selected = []
    replies[0] = ({ address }) => {
      const text = new URL(address).searchParams.get('$filter') ?? 'true'
      selected = orders.filter((order) => evaluate(text, valueIn(order)))
      return { value: [] }
    }
    await adapter.fill('Orders', { filter })
    expect(selected.map(({ ID }) => ID)).toEqual(Orders.select(filter).map(({ ID }) => Number(ID)))
  }
  const filters = filtersOver(
    'Freight',
    'Weight',
    'Freight * 2 - Weight',
    '-Weight',
    'IsNull(Freight, Weight)',
    'Len(ShipName) / 2',
  )
  await fc.assert(fc.asyncProperty(filters, agrees), { seed: 1, numRuns: 400 })
})

test("a query becomes system options, and a user's text stays a literal", async () => {
  const { adapter, requests, replies } = await connect({ url: `${url}?sap-client=100` })
  const filter = where`ShipName = ${"X') or (1&$top=1#+"} AND ID > ${9007199254740993n} AND Status = 'POSTED'`
  const include = [{ relation: 'Orders_Lines' }, 'Customers_Orders']
  await adapter.fill('Orders', { filter, sort: 'Day DESC', offset: 5, limit: 2, include })
  expect(Object.fromEntries(new URL(requests[0].address).searchParams)).toEqual({
    $filter:
      "tolower(ShipName) eq 'x'') or (1&$top=1#+' and ID gt 9007199254740993 and Status eq Our.Shop.Status'posted'",
    $orderby: 'Day desc,ID',
    $expand: 'Lines,Customer($select=Code,Name,Address)',
    $skip: '5',
    $top: '2',
    'sap-client': '100',
  })
  replies.push({ '@odata.count': '12', value: [] })
  expect(await adapter.count('Orders')).toBe(12)
})

test("children are tested with any, and a parent's column is a path", async () => {
  const { adapter, requests } = await connect()
  await adapter.fill('Orders', {
    filter: 'Exists(Child(Orders_Lines), No = 2)',
    sort: 'Parent(Customers_Orders).Name',
  })
  expect(requests[0].path).toBe('Orders?$filter=Lines/any(x0:x0/No eq 2)&$orderby=Customer/Name,ID')
})

test.each([
  ["Convert(Freight, 'System.String') LIKE '1*'", 'function convert'],
  ['Sum(Child(Orders_Lines).Quantity) > 1', 'aggregate sum of Quantity'],
  ['ShipName LIKE Customer_Code', 'LIKE with a pattern'],
])('%s is refused by name, and nothing is asked', async (filter, what) => {
  const { adapter, requests } = await connect()
  await expect(adapter.fill('Orders', { filter: `Rush OR ${filter}` })).rejects.toMatchObject({
    code: 'Untranslatable',
    message: expect.stringContaining(what),
  })
  expect(requests).toEqual([])
})

test('values keep every digit, and next links are followed in expanded lists too', async () => {
  const { adapter, Orders, Lines, requests, replies } = await connect()
  replies.push(
    new Response(`{"value":[{"ID":9007199254740993,"Freight":1234567890123456789012345678.1234,"Weight":"-INF","Seal":"-_8",
      "At":"09:30:00","Lead":"P1DT2H","Lines":[{"OrderID":"9007199254740993","No":1}],"Lines@odata.nextLink":"Lines?more"}],"@nextLink":"Orders?more"}`),
    { value: [{ OrderID: '9007199254740993', No: 2 }] },
    { value: [{ ID: 2, Lines: [] }] },
  )
  await adapter.fill('Orders', { include: ['Orders_Lines'] })
  expect(requests.slice(1).map(({ path }) => path)).toEqual(['Lines?more', 'Orders?more'])
  expect([Orders.rows.count, Lines.rows.count]).toEqual([2, 2])
  expect(Orders.find(9007199254740993n)).toMatchObject({
    Freight: '1234567890123456789012345678.1234',
    Weight: -Infinity,
    Seal: new Uint8Array([251, 255]),
    At: '09:30:00',
    Lead: '1.02:00:00',
  })
})

test.each([
  [{ value: [], '@odata.nextLink': 'http://127.0.0.2/odata/Orders' }, /another host/],
  [{ value: [], '@odata.context': '//127.0.0.2/$metadata', '@odata.nextLink': 'Orders' }, /another host/],
  [{ value: [], '@odata.nextLink': 'Orders' }, /circle/],
  [{ d: { results: [] } }, /no list of entities/],
  [{ value: [{ ShipName: 'x' }] }, /without its key ID/],
  [{ value: [{ ID: 1, Day: 'soon' }] }, /Orders\.Day cannot hold/],
])('the reply %j is an error', async (reply, message) => {
  const { adapter, requests, replies } = await connect()
  replies.push(reply)
  await expect(adapter.fill('Orders')).rejects.toMatchObject({
    code: 'BadResponse',
    message: expect.stringMatching(message),
  })
  expect(requests).toHaveLength(1)
})

test('many keys go in several short requests, whose rows are sorted and cut here', async () => {
  const { adapter, Orders, requests, replies } = await connect()
  const answer = ({ path }) => ({ value: Array.from(path.matchAll(/ID eq (\d+)/g), ([, ID]) => ({ ID })) })
  replies.push(answer, answer, answer)
  await adapter.fill('Orders', { keys: Array.from({ length: 50 }, (_, i) => [i]), sort: 'ID DESC', limit: 2 })
  expect(requests).toHaveLength(3)
  expect(Orders.select().map(({ ID }) => ID)).toEqual([48n, 49n])
})

test('a remote list asks for its count and its first rows', async () => {
  const { ds, adapter, requests, replies } = await connect()
  replies.push({ '@odata.count': 5000, value: [{ ID: 1 }, { ID: 2 }] })
  const orders = new BindingSource(ds, 'Orders', { sort: 'Day' })
  const stop = bindRemote(orders, adapter, { pageSize: 2 })
  await vi.waitFor(() => expect(orders.count).toBe(5000))
  expect(requests[0].path).toBe('Orders?$orderby=Day,ID&$top=2&$count=true')
  stop()
})

test('a function is a query, and one that is not composable is filtered here', async () => {
  const { adapter, Orders, requests, replies } = await connect()
  replies.push({
    value: [
      { ID: 1, Rush: true },
      { ID: 2, Rush: false },
    ],
  })
  await adapter.fill('Orders', { query: 'Late', parameters: { note: "a/'b" }, filter: 'Rush' })
  expect(requests[0].path).toBe("Late(note=@p0)?@p0='a/''b'")
  expect(Orders.select().map(({ ID }) => ID)).toEqual([1n])
})

test('metadata is asked for again after a failure, and a schema that does not fit it is named', async () => {
  const replies = [
    new Response('<html>Sign in</html>'),
    new Response(metadata.slice(0, -30)),
    new Response(metadata),
  ]
  const ds = new DataSet({
    tables: { Orders: { columns: { Shipname: { type: 'string' } } }, Line: { columns: {} } },
  })
  const adapter = new RestAdapter(ds, {
    transport: new ODataTransport({ url, fetch: () => replies.shift() }),
  })
  await expect(adapter.fill('Orders')).rejects.toThrow(/gave no OData metadata/)
  await expect(adapter.fill('Orders')).rejects.toThrow(/not well formed/)
  await expect(adapter.fill('Orders')).rejects.toThrow(/Orders\.Shipname is not a property.*ShipName/)
  await expect(adapter.fill('Line')).rejects.toThrow(/no entity set 'Line'.*Lines/)
})
