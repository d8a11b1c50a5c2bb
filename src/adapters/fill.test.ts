import { Binding, BindingSource, DataSet, isComplete, RestAdapter, where } from 'rowbind'
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { RecordFilter } from '../data/computed/row-filter.js'
import { openShop } from '../../test/shop.js'
import { failureOf, Line, office, openOffice } from '../../test/office.js'

const server = await openOffice()
beforeEach(() => server.reset())
afterAll(() => server.db.destroy())

const ids = (table) => table.select().map((row) => row.OrderID)

describe('fill', () => {
  test('takes a filter, a sort, a page and related rows', async () => {
    const { ds, adapter, line, Orders, Lines, Customers } = server.client()
    const filter = where`Code = ${'ACME'}`
    expect(
      await adapter.fill('Orders', {
        filter,
        sort: 'OrderID DESC',
        offset: 1,
        limit: 1,
        include: ['OrderLines', 'CustomerOrders'],
      }),
    ).toBe(1)
    expect([ids(Orders), ids(Lines), Customers.rows.count, Orders.find(1)!.Total]).toEqual([
      [1],
      [1, 1],
      1,
      '5',
    ])
    expect([line.requests.length, ds.hasChanges()]).toEqual([1, false])
    expect(await adapter.count('Orders', { filter })).toBe(2)
    const [sum] = await adapter.aggregate('Orders', [{ aggregate: 'sum', column: 'Freight' }], { filter })
    expect(sum).toEqual({ type: 'decimal', value: '21.5' })
  })

  test('accepts rows whose parents are not loaded, with constraints still on', async () => {
    const { ds, adapter, Lines } = server.client()
    await adapter.fill('Lines', { keys: [[2, 1]] })
    Lines.add({ OrderID: 2, No: 2 })
    Lines.add({ OrderID: 3, No: 1 })
    expect([ds.enforceConstraints, (await adapter.save()).inserted]).toEqual([true, 2])
    Lines.add({ OrderID: 98, No: 1 })
    await expect(adapter.save()).rejects.toMatchObject({ code: 'InvalidConstraint' })
    await adapter.fill('Orders')
    expect(() => Lines.add({ OrderID: 99, No: 1 })).toThrow('no such row')
  })

  test("follows the server's pages, with progress, and stops when cancelled", async () => {
    const handler = server.handlerWith({ limits: { maxPageSize: 2 } })
    const onProgress = vi.fn()
    expect(await server.client({}, handler).adapter.fill('Orders', { limit: 50, onProgress })).toBe(3)
    expect(onProgress.mock.calls.flat()).toEqual([
      { loaded: 2, total: 3 },
      { loaded: 3, total: 3 },
    ])

    const { adapter, Orders } = server.client({}, handler)
    const controller = new AbortController()
    const filling = adapter.fill('Orders', {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    })
    expect(adapter.store.getState().loading).toBe(true)
    expect((await failureOf(filling)).code).toBe('Cancelled')
    expect([ids(Orders), adapter.store.getState().loading, adapter.store.getState().error]).toEqual([
      [1, 2],
      false,
      undefined,
    ])
  })

  test("refreshes more rows than the server's page holds", async () => {
    const { adapter, Lines } = server.client({}, server.handlerWith({ limits: { maxPageSize: 2 } }))
    await adapter.fill('Orders', { include: ['OrderLines'] })
    await server.run('delete from "Lines"')
    await adapter.refresh()
    expect(Lines.rows.count).toBe(0)
  })

  test("gives pages in the server's order, each from where the last ended", async () => {
    const { adapter } = server.client()
    const first = await adapter.fetchPage('Orders', { sort: 'ShipName', limit: 2, count: true })
    await server.run(`insert into "Orders" ("ShipName") values ('Aa')`)
    const second = await adapter.fetchPage('Orders', { sort: 'ShipName', limit: 2, after: first.next })
    expect([...first.rows, ...second.rows].map((row) => row.ShipName)).toEqual(['East', 'North', 'South'])
    expect([first.total, second.next]).toEqual([3, undefined])
  })

  test('with chosen columns overwrites no other, here or on the server', async () => {
    const { adapter, Orders } = server.client()
    await adapter.fill('Orders', { columns: ['City'] })
    const [north, south] = Orders.rows
    expect([isComplete(north, 'City'), isComplete(north, 'ShipName')]).toEqual([true, false])
    north.City = 'Bern'
    await adapter.save()
    south.City = 'Pisa'
    await adapter.fill('Orders')
    await adapter.fill('Orders', { columns: ['Freight'] })
    expect([north.ShipName, south.ShipName, south.City, isComplete(south, 'ShipName')]).toEqual([
      'North',
      'South',
      'Pisa',
      true,
    ])
    await adapter.save()
    expect(
      await server.rows('select "ShipName", "City" from "Orders" where "OrderID" < 3 order by 1'),
    ).toEqual([
      ['North', 'Bern'],
      ['South', 'Pisa'],
    ])
  })

  test('does to late children what was done to their parent', async () => {
    const { adapter, Customers, Orders, Lines } = server.client()
    await adapter.fill('Customers')
    Customers.find('ACME')!.Code = 'APEX'
    await adapter.fill('Orders')
    Orders.find(1)!.delete()
    await adapter.fill('Lines')
    expect([Orders.find(2)!.Code, ids(Lines)]).toEqual(['APEX', [2]])
    expect(await adapter.save()).toEqual({ inserted: 0, updated: 2, deleted: 3 })
  })

  test('drops a reply that a save or a later fill has overtaken', async () => {
    const { ds, adapter, line, Orders, Lines } = server.client()
    await adapter.fill('Orders')
    const held = line.holdReply()
    const stale = adapter.fill('Orders', { include: ['OrderLines'] })
    const deliver = await held
    Orders.find(1)!.delete()
    Orders.find(2)!.City = 'Pisa'
    await adapter.save()
    await server.run(`update "Orders" set "City" = 'Kiev' where "OrderID" = 3`)
    await adapter.fill('Orders', { keys: [[3]] })
    deliver()
    await stale
    expect([Orders.select().map((order) => order.City), ids(Lines), ds.hasChanges()]).toEqual([
      ['Pisa', 'Kiev'],
      [2],
      false,
    ])
  })

  test('uses the names that the server has', async () => {
    const ds = new DataSet({
      tables: {
        Sales: {
          columns: {
            id: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
            'ship to': { type: 'string' },
          },
          primaryKey: ['id'],
        },
        Items: { columns: { sale: { type: 'int32' }, No: { type: 'int32' } }, primaryKey: ['sale', 'No'] },
      },
      relations: {
        Has: { parent: { table: 'Sales', columns: ['id'] }, child: { table: 'Items', columns: ['sale'] } },
      },
    } as const)
    const adapter = new RestAdapter(ds, {
      url: 'http://127.0.0.1',
      fetch: new Line(server.handlerWith()).fetch,
      tables: {
        Sales: { name: 'Orders', columns: { id: 'OrderID', 'ship to': 'ShipName' } },
        Items: { name: 'Lines', columns: { sale: 'OrderID' } },
      },
      relations: { Has: 'OrderLines' },
    })
    const filter = "[ship to] <> 'id' AND Len([ship to]) = 5 AND Count(Child(Has).sale) > 0"
    await adapter.fill('Sales', { filter, sort: '[ship to] DESC', include: ['Has'] })
    expect([[...ds.tables.Sales.rows].map((sale) => sale.id), ds.tables.Items.rows.count]).toEqual([
      [2, 1],
      3,
    ])
    const sale = ds.tables.Sales.add({})
    expect((await failureOf(adapter.save())).column).toBe('ship to')
    sale['ship to'] = 'West'
    const item = ds.tables.Items.add({ sale: sale.id, No: 1 })
    await adapter.save()
    expect(item.sale).toBe(4)
  })
})

describe('keys that collide', () => {
  function countingUp() {
    const { Orders } = office.tables
    const OrderID = { type: 'int32', autoIncrement: { seed: 3, step: 1 }, readOnly: true } as const
    const validate = vi.fn(() => null)
    const Lines = { ...office.tables.Lines, validate }
    const ds = new DataSet({
      ...office,
      tables: { ...office.tables, Lines, Orders: { ...Orders, columns: { ...Orders.columns, OrderID } } },
      relations: { ...office.relations, OrderLines: { ...office.relations.OrderLines, onUpdate: 'none' } },
    } as const)
    const line = new Line(server.handlerWith())
    const add = (ShipName) => {
      const order = ds.tables.Orders.add({ ShipName })
      ds.tables.Lines.add({ OrderID: order.OrderID, No: 1, Quantity: ShipName.length })
      return order
    }
    return {
      ds,
      line,
      add,
      validate,
      adapter: new RestAdapter(ds, { url: 'http://127.0.0.1', fetch: line.fetch }),
    }
  }

  test('a fill renumbers the unsaved row', async () => {
    const { ds, adapter, add } = countingUp()
    const order = add('West')
    await adapter.fill('Orders')
    expect([ds.tables.Orders.find(3)!.ShipName, order.rowState, order.Total]).toEqual(['East', 'added', '4'])
  })

  test('a save keeps each child with its parent, and asks no rule or listener', async () => {
    const { ds, adapter, line, add, validate } = countingUp()
    const orders = [add('a'), add('bb')]
    const held = line.holdReply()
    const saving = adapter.save()
    const deliver = await held
    orders.push(add('ccc'))
    validate.mockClear()
    const stop = ds.tables.Lines.on('rowChanging', ({ veto }) => veto())
    deliver()
    await saving
    stop()
    expect(validate).not.toHaveBeenCalled()
    expect(orders.map((order) => [order.OrderID, order.Total])).toEqual([
      [4, '1'],
      [5, '2'],
      [6, '3'],
    ])
    expect([...ds.tables.Lines.rows].map((row) => row.rowState)).toEqual(['unchanged', 'unchanged', 'added'])
  })
})

describe('refresh', () => {
  test('updates, adds and drops rows, and keeps one that only left the filter', async () => {
    const { ds, adapter, Orders, Lines } = server.client()
    await adapter.fill('Orders', { filter: "Code = 'ACME'", include: ['OrderLines'] })
    await server.run('delete from "Orders" where "OrderID" = 1')
    await server.run(`update "Orders" set "Code" = case "OrderID" when 2 then 'BOLT' else 'ACME' end`)
    await server.run('insert into "Lines" values (2, 2, 5)')
    await adapter.refresh('Orders')
    expect([ids(Orders), ids(Lines), Orders.find(2)!.Code, ds.hasChanges()]).toEqual([
      [2, 3],
      [2, 2],
      'BOLT',
      false,
    ])
  })

  test('keeps unsaved edits, and the clash is still found', async () => {
    const { adapter, Orders, Lines } = server.client()
    await adapter.fill('Orders', { include: ['OrderLines'] })
    Orders.find(1)!.City = 'Mine'
    Lines.find(2, 1)!.Quantity = 11
    await server.run(`update "Orders" set "City" = 'Theirs'`)
    await server.run('delete from "Orders" where "OrderID" = 2')
    await adapter.refresh()
    expect(Orders.select().map((order) => order.City)).toEqual(['Mine', 'Rome', 'Theirs'])
    const { conflicts } = await failureOf(adapter.save())
    expect(conflicts.map(({ kind }) => kind)).toEqual(['bothChanged', 'theyDeleted'])
  })

  test.each(['typed', 'proposed'])(
    'leaves a %s value alone, and updates the fields around it',
    async (stage) => {
      const { ds, adapter } = server.client()
      await adapter.fill('Orders')
      const orders = new BindingSource(ds, 'Orders')
      const city = new Binding(orders, 'City')
      const type = (text) => (city.setText(text), stage === 'proposed' && city.writeValue())
      type('Be')
      await server.run(`update "Orders" set "ShipName" = 'Theirs'`)
      await adapter.refresh()
      expect([city.text, orders.current!.ShipName]).toEqual(['Be', 'Theirs'])
      await adapter.save()
      expect(await server.rows('select "ShipName", "City" from "Orders" where "OrderID" = 1')).toEqual([
        ['Theirs', 'Be'],
      ])

      type('Bern')
      await server.run(`update "Orders" set "City" = 'Theirs'`)
      await adapter.refresh()
      expect((await failureOf(adapter.save())).conflicts[0].fields[3]).toMatchObject({
        original: 'Be',
        mine: 'Bern',
        theirs: 'Theirs',
      })
    },
  )

  test.each(['source', 'grid'])(
    "does not take a row that is being typed into out of a %s's filter",
    async (owner) => {
      const { ds, adapter } = server.client()
      await adapter.fill('Orders')
      const orders = new BindingSource(ds, 'Orders')
      const { store } = ds.tables.Orders.getColumn('Code')
      if (owner === 'source') orders.setFilter("Code = 'ACME'")
      else orders.narrow({ extraFilters: [new RecordFilter((record) => store.get(record) === 'ACME', '')] })
      const freight = new Binding(orders, 'Freight')
      freight.setText('half a numb')
      await server.run(`update "Orders" set "Code" = 'BOLT'`)
      await adapter.refresh()
      expect([orders.count, freight.text]).toEqual([1, 'half a numb'])
    },
  )

  test('keeps a deleted parent while a new child is being typed', async () => {
    const { ds, adapter, Orders } = server.client()
    await adapter.fill('Orders')
    const lines = new BindingSource(new BindingSource(ds, 'Orders'), 'OrderLines')
    const pending = lines.addNew({ No: 9 })
    await server.run('delete from "Orders"')
    await adapter.refresh()
    expect([ids(Orders), lines.current]).toEqual([[1], pending])
  })
})

describe('details', () => {
  const idle = (source) =>
    vi.waitFor(() => expect(source.store.getState().loading).toBe(false), { interval: 5, timeout: 20_000 })

  test('load when the master moves, once each, and a late reply is dropped', async () => {
    const { ds, adapter, line, Lines } = server.client()
    await adapter.fill('Orders')
    const orders = new BindingSource(ds, 'Orders')
    const lines = new BindingSource(orders, 'OrderLines')
    const held = line.holdReply()
    const stop = adapter.loadDetails(lines)
    expect(lines.store.getState().loading).toBe(true)
    const deliver = await held
    orders.moveNext()
    deliver()
    await idle(lines)
    expect([
      ids(Lines),
      isComplete(orders.current!.row, 'Total'),
      isComplete(orders.at(0)!.row, 'Total'),
    ]).toEqual([[2], true, false])

    orders.addNew({ ShipName: 'West' })
    await adapter.save()
    orders.moveTo(1)
    stop()
    orders.moveFirst()
    expect(line.requests).toHaveLength(4)
  })

  test('of a many-to-many list come through their links', async () => {
    const ds = openShop()
    ds.tables.Lines.clear()
    const fetch = vi.fn(async () => ({
      rows: [{ OrderID: 1, ProductID: 9 }],
      related: [{ table: 'Products', rows: [{ ProductID: 9, Name: 'Oil' }] }],
    }))
    const products = new BindingSource(new BindingSource(ds, 'Orders'), {
      through: 'OrderLines',
      to: 'ProductLines',
    })
    new RestAdapter(ds, { transport: { fetch, save: vi.fn() } }).loadDetails(products)
    await idle(products)
    expect(fetch.mock.calls[0][0]).toMatchObject({
      table: 'Lines',
      match: { keys: [[1]] },
      include: [{ relation: 'ProductLines' }],
    })
    expect([...products].map((product) => product.Name)).toEqual(['Oil'])
  })

  test('report a failure, and load again on refresh', async () => {
    const { ds, adapter, line } = server.client()
    await adapter.fill('Orders')
    const customer = new BindingSource(new BindingSource(ds, 'Orders'), 'CustomerOrders')
    line.loseRequest()
    adapter.loadDetails(customer)
    await idle(customer)
    expect(customer.store.getState().loadError).toMatchObject({ code: 'Network' })
    await adapter.refresh()
    await idle(customer)
    expect([customer.current!.Name, customer.store.getState().loadError]).toEqual(['Acme', undefined])
  })

  test('a total is complete once the children at every level are loaded, and subscribers hear of it', async () => {
    const { ds, adapter, Customers, Lines } = server.client()
    Customers.load([{ Code: 'BOLT', Name: 'Bolt' }])
    const bolt = Customers.find('BOLT')!
    expect(isComplete(bolt, 'Spent')).toBe(true)
    await adapter.fill('Customers', { include: ['CustomerOrders'] })
    expect([
      isComplete(bolt, 'Spent'),
      isComplete(Customers.add({ Code: 'NEW', Name: 'New' }), 'Spent'),
    ]).toEqual([false, true])
    const heard: boolean[] = []
    ds.subscribe(() => heard.push(isComplete(bolt, 'Spent')))
    await adapter.fill('Customers', {
      keys: [['BOLT']],
      include: [{ relation: 'CustomerOrders', include: ['OrderLines'] }],
    })
    expect([heard, isComplete(Customers.find('ACME')!, 'Spent')]).toEqual([[true], false])
    await adapter.fill('Lines')
    expect(isComplete(Customers.find('ACME')!, 'Spent')).toBe(true)
    Lines.clear()
    expect(isComplete(bolt, 'Spent')).toBe(false)
  })
})
