import { Binding, BindingSource, bindRemote, DataSet, RestAdapter } from 'rowbind'
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { failureOf, openOffice } from '../../test/office.js'

const server = await openOffice()
beforeEach(() => server.reset())
afterAll(() => server.db.destroy())

async function open() {
  const client = server.client()
  await client.adapter.fill('Customers')
  await client.adapter.fill('Orders', { include: ['OrderLines'] })
  return client
}
const keysOf = (table) => table.select('', 'OrderID').map(({ OrderID }) => OrderID)

describe('a part save', () => {
  test('of a row takes its descendants and the new parent that it needs, and no other change', async () => {
    const { adapter, Customers, Orders, Lines } = await open()
    Customers.add({ Code: 'NEW', Name: 'New' })
    const order = Orders.add({ Code: 'NEW', ShipName: 'Mine' })
    Lines.add({ OrderID: order.OrderID, No: 1 })
    const other = Orders.add({ Code: 'NEW', ShipName: 'Other' })
    Orders.find(2).delete()
    expect(await adapter.save({ rows: [order] })).toEqual({ inserted: 3, updated: 0, deleted: 0 })
    expect(other.rowState).toBe('added')
    expect(await adapter.save({ rows: [] })).toEqual({ inserted: 0, updated: 0, deleted: 0 })
  })

  test('of a table takes the deletes of its children, and leaves new children their real key', async () => {
    const { adapter, Orders, Lines } = await open()
    const line = Lines.add({ OrderID: Orders.add({ ShipName: 'Mine' }).OrderID, No: 1 })
    Orders.find(1).delete()
    expect(await adapter.save({ tables: ['Orders'] })).toEqual({ inserted: 1, updated: 0, deleted: 3 })
    expect([line.OrderID, line.rowState]).toEqual([4, 'added'])
    expect((await adapter.save()).inserted).toBe(1)
  })

  test("takes its own rows' typing, and leaves the edits, errors and conflicts of others", async () => {
    const { adapter, ds, Customers } = await open()
    Customers.find('BOLT').Name = 'Mine'
    await server.run(`update "Customers" set "Name" = 'Theirs' where "Code" = 'BOLT'`)
    await failureOf(adapter.save())
    const orders = new BindingSource(ds, 'Orders')
    const lines = new BindingSource(orders, 'OrderLines')
    const [city, quantity] = [new Binding(orders, 'City'), new Binding(lines, 'Quantity')]
    city.setText('Bergen')
    quantity.setText('many')
    expect((await adapter.save({ tables: ['Orders'] })).updated).toBe(1)
    expect([
      quantity.text,
      Customers.find('BOLT').hasErrors,
      adapter.store.getState().conflicts.length,
    ]).toEqual(['many', true, 1])
    quantity.setText('9')
    expect((await adapter.save({ rows: [orders.current] })).updated).toBe(1)
    await expect(adapter.save({ rows: [{}] })).rejects.toMatchObject({ code: 'Argument' })
  })
})

describe('replace', () => {
  test('drops the unchanged rows that the fill did not bring, with what came along, and never unsaved work', async () => {
    const { adapter, ds, Orders, Lines } = await open()
    Lines.find(2, 1).Quantity = 5
    Orders.add({ ShipName: 'New' })
    await adapter.fill('Orders', { filter: 'OrderID = 3', include: ['OrderLines'], replace: true })
    expect([keysOf(Orders), keysOf(Lines)]).toEqual([[-1, 2, 3], [2]])
    await adapter.refresh('Orders')
    expect(keysOf(Orders)).toEqual([-1, 2, 3])
    expect([await adapter.save(), ds.enforceConstraints]).toEqual([
      { inserted: 1, updated: 1, deleted: 0 },
      true,
    ])
  })

  test('ends with the rows of the last fill, and keeps all if it fails', async () => {
    const { adapter, line, Orders } = await open()
    line.loseReply()
    await failureOf(adapter.fill('Orders', { filter: 'OrderID = 1', replace: true }))
    expect(keysOf(Orders)).toEqual([1, 2, 3])
    await Promise.all([1, 2].map((id) => adapter.fill('Orders', { keys: [[id]], replace: true })))
    expect(keysOf(Orders)).toEqual([2])
  })
})

test('a remote list scrolls by key in both directions, so an insert elsewhere neither doubles nor skips a row', async () => {
  await server.run(
    `insert into "Orders" ("ShipName", "Freight") select 'x', i + 100 from generate_series(4, 60) i`,
  )
  const { adapter, ds, line } = server.client()
  const orders = new BindingSource(ds, 'Orders', { sort: 'Freight' })
  onTestFinished(bindRemote(orders, adapter, { pageSize: 5 }))
  const settled = () =>
    vi.waitFor(() => expect(orders.store.getState().loading).toBe(false), { interval: 2, timeout: 10_000 })
  await settled()
  orders.moveTo(30)
  await vi.waitFor(() => expect(orders.position).toBe(30), 10_000)
  await server.run(`insert into "Orders" ("ShipName", "Freight") values ('first', 0)`)
  line.requests.length = 0
  for (const [step, count] of [
    [1, 12],
    [-1, 24],
  ]) {
    for (let i = 0; i < count; i++) {
      const wanted = orders.current.OrderID + step
      orders.moveTo(orders.position + step)
      await vi.waitFor(() => expect(orders.current.OrderID).toBe(wanted), { interval: 2, timeout: 10_000 })
    }
  }
  expect(line.requests.length).toBeGreaterThan(3)
  expect(line.requests.filter(({ body }) => !('after' in JSON.parse(body)))).toEqual([])
})

test("a data set with no schema infers a resource's columns from its items", async () => {
  const items = [
    { id: 1, price: 2, done: true, due: '2026-03-01', tags: ['a'] },
    { id: 2, price: 2.5, note: 'n' },
  ]
  const ds = new DataSet()
  const fetch = (_, { method, body }) =>
    Response.json(method === 'POST' ? { ...JSON.parse(body), id: 3 } : items)
  const adapter = new RestAdapter(ds, { url: 'http://127.0.0.1', fetch, resources: { Tasks: 'tasks' } })
  expect(await adapter.fill('Tasks')).toBe(2)
  expect(ds.tables.Tasks.columns.map(({ type }) => type)).toEqual([
    'int32',
    'double',
    'boolean',
    'date',
    'object',
    'string',
  ])
  const task = ds.tables.Tasks.add({ note: 'new' })
  await adapter.save()
  expect(task.id).toBe(3)
})
