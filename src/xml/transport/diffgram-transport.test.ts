import { describe, expect, test } from 'vitest'
import { RestAdapter } from '../../adapters/rest-adapter.js'
import { DataSet } from '../../data/data-set.js'
import { DiffGramTransport } from '../index.js'
import { fault, mockService } from '../../../test/data-set-service.js'

const schema = (step, xml) => ({
  name: 'Shop',
  xml,
  tables: {
    Orders: {
      columns: {
        Id: { type: 'int32', autoIncrement: { seed: step, step } },
        Name: { type: 'string', maxLength: step > 0 ? 8 : 40 },
      },
      primaryKey: ['Id'],
    },
    Lines: {
      columns: { Order: { type: 'int32' }, No: { type: 'int32' }, Price: { type: 'decimal' } },
      primaryKey: ['Order', 'No'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['Id'] },
      child: { table: 'Lines', columns: ['Order'] },
    },
  },
})
const soap = { namespace: 'http://tempuri.org/' }

function setUp(options = {}) {
  const db = new DataSet(schema(1, { namespace: 'urn:shop' }))
  db.tables.Orders.load([
    [1, 'Ann'],
    [2, 'Bob'],
    [3, 'Cy'],
  ])
  db.tables.Lines.load([
    [1, 1, '2.5'],
    [2, 1, '4'],
  ])
  const service = mockService(db)
  const ds = new DataSet(schema(-1))
  const save = { operation: 'Save', parameter: 'changes' }
  const transport = new DiffGramTransport({
    url: '/Shop.asmx',
    fetch: service.fetch,
    soap,
    fill: 'Get',
    save,
    ...options,
  })
  return {
    db,
    ds,
    service,
    adapter: new RestAdapter(ds, { transport, retry: { delay: 0 } }),
    Orders: ds.tables.Orders,
  }
}
const cells = (table) => table.select().map((row) => table.columns.map((column) => row.get(column)))

describe.each([
  ['SOAP', { soap }],
  ['plain XML', { soap: undefined }],
])('over %s', (_, options) => {
  test('fills with a filter, a sort, paging and related rows, in one call', async () => {
    const { ds, adapter, service, Orders } = setUp(options)
    await adapter.fill('Orders', { filter: 'Id < 3', sort: 'Name DESC', limit: 1, include: ['OrderLines'] })
    expect([cells(Orders), cells(ds.tables.Lines), service.requests.length]).toEqual([
      [[2, 'Bob']],
      [[2, 1, '4']],
      1,
    ])
    expect(await adapter.count('Orders', { filter: 'Id > 1' })).toBe(2)
    expect(await adapter.aggregate('Lines', [{ aggregate: 'Sum', column: 'Price' }])).toEqual([
      { type: 'decimal', value: '6.5' },
    ])
  })

  test('saves every kind of change, and takes the new keys', async () => {
    const { db, ds, adapter, service, Orders } = setUp(options)
    await adapter.fill('Orders', { include: ['OrderLines'] })
    Orders.find(1).Name = 'A & <B>'
    Orders.find(3).delete()
    const order = Orders.add({ Name: 'New' })
    const line = ds.tables.Lines.add({ Order: order.Id, No: 1, Price: '9' })
    expect(await adapter.save()).toEqual({ inserted: 2, updated: 1, deleted: 1 })
    expect([order.Id, line.Order, ds.hasChanges()]).toEqual([4, 4, false])
    expect(cells(db.tables.Orders)).toEqual(cells(Orders))
    expect(service.requests.at(-1).body).toContain('<Shop xmlns="urn:shop">')
  })
})

test('addresses ASMX, WCF and plain services, with parameters as text', async () => {
  const fill = { Orders: { operation: 'Get', parameters: () => ({ name: 'a&b', none: null }) } }
  const requestOf = async (options) => {
    const { adapter, service } = setUp({ fill, ...options })
    await adapter.fill('Orders')
    return service.requests[0]
  }
  expect(await requestOf({})).toMatchObject({
    url: '/Shop.asmx',
    headers: { soapaction: '"http://tempuri.org/Get"' },
    body: expect.stringContaining('<s:name>a&amp;b</s:name>'),
  })
  expect(
    (await requestOf({ soap: { ...soap, contract: 'IShop', version: '1.2' } })).headers['content-type'],
  ).toBe('application/soap+xml; charset=utf-8; action="http://tempuri.org/IShop/Get"')
  expect(await requestOf({ soap: undefined })).toMatchObject({
    method: 'GET',
    url: '/Shop.asmx/Get?name=a%26b',
  })
})

test('marks the row that the service refused, and accepts the others', async () => {
  const { adapter, service, Orders } = setUp()
  service.continueOnError = true
  await adapter.fill('Orders')
  Orders.find(1).Name = 'Far too long'
  Orders.find(2).Name = 'Fine'
  await expect(adapter.save()).rejects.toThrow(/at most 8/)
  expect([Orders.find(1).rowState, Orders.find(1).hasErrors, Orders.find(2).rowState]).toEqual([
    'modified',
    true,
    'unchanged',
  ])
})

test.each([true, false])(
  'keeps the rows that come back unsaved beside an error, with atomic %s',
  async (atomic) => {
    const { adapter, service, db, Orders } = setUp({
      save: { operation: 'Save', parameter: 'changes', atomic },
    })
    await adapter.fill('Orders')
    service.check = (row) => (row.Name === 'Bad' ? 'Not that name.' : '')
    Orders.find(1).Name = 'Good'
    Orders.find(2).Name = 'Bad'
    Orders.find(3).delete()
    const added = Orders.add({ Name: 'New' })
    await expect(adapter.save()).rejects.toThrow()
    expect([...Orders.rows].map((row) => row.rowState)).toEqual(['modified', 'modified', 'deleted', 'added'])
    expect(added.hasErrors).toBe(!atomic)
    if (!atomic) return
    Orders.find(2).Name = 'Better'
    await adapter.save()
    expect(cells(db.tables.Orders)).toEqual(cells(Orders))
  },
)

test('after a fault, finds what was saved before it and what is in conflict', async () => {
  const { db, adapter, Orders } = setUp()
  await adapter.fill('Orders')
  db.tables.Orders.find(2).Name = 'Theirs'
  for (const row of Orders.rows) row.Name = 'Mine'
  await expect(adapter.save()).rejects.toThrow()
  expect([...Orders.rows].map((row) => row.rowState)).toEqual(['unchanged', 'modified', 'modified'])
  expect(adapter.store.getState().conflicts.map(({ row }) => row.Id)).toEqual([2])
  expect(Orders.find(3).rowError).toBe('The service answered with a fault: Concurrency violation')
})

test('a lost reply inserts nothing twice, and a repeated update settles', async () => {
  const { db, adapter, service, Orders } = setUp()
  await adapter.fill('Orders')
  Orders.add({ Name: 'Once' })
  Orders.find(1).Name = 'Edited'
  service.nextReply = () => Promise.reject(new TypeError('connection reset'))
  await expect(adapter.save()).rejects.toThrow()
  await expect(adapter.save()).rejects.toThrow()
  expect(db.tables.Orders.select("Name = 'Once'")).toHaveLength(1)
  expect(Orders.find(1).rowState).toBe('unchanged')
})

test('an empty reply is success, and false is not', async () => {
  const { adapter, service, Orders } = setUp()
  await adapter.fill('Orders')
  Orders.find(1).Name = 'Edited'
  service.nextReply = () => new Response('')
  expect(await adapter.save()).toMatchObject({ updated: 1 })
  Orders.add({ Name: 'New' })
  service.nextReply = () => new Response('<boolean>false</boolean>')
  await expect(adapter.save()).rejects.toThrow(/Save returned false/)
})

test('a save that is turned away keeps its changes', async () => {
  const { adapter, Orders } = setUp({ fetch: () => new Response('', { status: 401 }) })
  const row = Orders.add({ Name: 'New' })
  await expect(adapter.save()).rejects.toMatchObject({ code: 'Unauthorized' })
  expect([row.rowState, adapter.store.getState().conflicts]).toEqual(['added', []])
})

test.each([
  [() => fault('No access'), /fault: No access$/],
  [() => new Response('<html><body>Sign in<br></body></html>'), /HTML page/],
  [() => new Response('<Shop><Orders><Id>1'), /cannot be read. Line 1/],
  [() => new Response('<Shop xmlns="urn:other"><Orders><Id>1</Id></Orders></Shop>'), /urn:other/],
])('a fill says what was wrong with a reply: %#', async (fetch, message) => {
  await expect(setUp({ fetch }).adapter.fill('Orders')).rejects.toThrow(message)
})
