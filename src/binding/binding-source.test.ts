import fc from 'fast-check'
import {
  Binding,
  BindingContext,
  BindingSource,
  CurrencyManager,
  DataSet,
  DataView,
  DataViewManager,
  RowbindError,
} from 'rowbind'
import { describe, expect, test, vi } from 'vitest'
import { openShop, shop, thrownBy } from '../../test/shop.js'

function openScreen() {
  const ds = openShop()
  const orders = new BindingSource(ds, 'Orders')
  return { ds, orders, lines: new BindingSource(orders, 'OrderLines') }
}
const column = (source, name) => Array.from(source, (item) => item.get(name))

describe('the departures from Windows Forms', () => {
  test('a refused commit keeps the edit and shows every fault, until cancelEdit', () => {
    const { lines } = openScreen()
    const errors = vi.fn()
    lines.on('dataError', errors)
    lines.beginEdit()
    Object.assign(lines.current, { ProductID: null, Quantity: 0 })
    expect(thrownBy(() => lines.moveNext()).code).toBe('NoNullAllowed')
    expect(() => lines.current.endEdit()).toThrow()
    expect([lines.position, lines.current.Quantity, errors.mock.calls.length]).toEqual([0, 0, 1])
    expect(lines.store.getState().errors.map(({ column, code }) => [column, code])).toEqual([
      ['ProductID', 'NoNullAllowed'],
      ['Quantity', 'Validation'],
    ])
    lines.cancelEdit()
    expect([lines.current.Quantity, lines.store.getState()]).toEqual([
      2,
      expect.objectContaining({ errors: [], isEditing: false }),
    ])
  })

  test('the same row stays current through a sort, a filter, a load and a change of key', () => {
    const { ds, orders, lines } = openScreen()
    lines.moveLast()
    const [order, line] = [orders.current, lines.current]
    const changed = vi.fn()
    for (const source of [orders, lines]) source.on('currentChanged', changed)
    orders.sort = 'OrderID DESC'
    orders.filter = 'OrderID <> 2'
    ds.tables.Orders.load([
      { OrderID: 9, ShipName: 'West' },
      { OrderID: 1, ShipName: 'Renamed' },
    ])
    expect(orders.position).toBe(2)
    order.OrderID = 99
    expect([orders.position, lines.position, changed.mock.calls.length]).toEqual([0, 1, 0])
    expect([orders.current === order, lines.current === line]).toEqual([true, true])
  })

  test('a move goes to the row that was asked for, although the commit reorders the list', () => {
    const { orders } = openScreen()
    orders.sort = 'OrderID'
    new Binding(orders, 'OrderID').setText('50')
    orders.moveNext()
    expect([orders.current.OrderID, orders.position]).toEqual([2, 0])
  })

  test('addNew on a detail commits its master, and moving a master commits its details', () => {
    const { ds, orders, lines } = openScreen()
    orders.addNew()
    expect(thrownBy(() => lines.addNew()).column).toBe('ShipName')
    expect(orders.store.getState().errors[0].column).toBe('ShipName')
    new Binding(orders, 'ShipName').setText('Fresh')
    lines.addNew({ UnitPrice: 2 })
    expect(() => orders.moveFirst()).toThrow('ProductID needs a value')
    expect([orders.position, lines.current.isNew]).toEqual([3, true])
    new Binding(lines, 'ProductID').setText('3')
    orders.moveFirst()
    expect([ds.tables.Lines.find(-1, 3).rowState, ds.tables.Orders.find(-1).Total]).toEqual(['added', '2'])
  })

  test('bound totals follow proposed values, a new row included, while get does not', () => {
    const { orders, lines } = openScreen()
    const totals = [
      new Binding(lines, 'LineTotal'),
      new Binding(orders, 'Total'),
      new Binding(new BindingSource(orders, 'CustomerOrders'), 'Spent'),
    ]
    const shown = () => totals.map(({ value }) => value)
    new Binding(lines, 'Quantity', { updateMode: 'onChange' }).setText('4')
    expect([shown(), orders.current.Total]).toEqual([['18', '28', '58'], '19'])
    lines.cancelEdit()
    expect(shown()).toEqual(['9', '19', '49'])
    lines.addNew({ UnitPrice: 100 })
    expect(shown()).toEqual(['100', '119', '149'])
  })
})

describe('nothing typed is lost', () => {
  test('when a filter would hide a row whose edit is refused', () => {
    const { orders } = openScreen()
    const freight = new Binding(orders, 'Freight')
    freight.setText('abc')
    expect(thrownBy(() => orders.setFilter('OrderID = 2')).code).toBe('Format')
    expect([orders.filter, orders.count, freight.text]).toEqual(['', 3, 'abc'])
    freight.setText('8')
    const { row } = orders.current
    orders.setFilter('OrderID = 2')
    expect([row.get('Freight', 'current'), freight.text]).toEqual(['8', '20'])
  })

  test('when a change from elsewhere takes the row out of the list', () => {
    const { ds, orders } = openScreen()
    orders.filter = "CustomerID = 'ACME'"
    new Binding(orders, 'Freight').setText('8')
    ds.tables.Orders.find(1).CustomerID = 'BOLT'
    expect([ds.tables.Orders.find(1).get('Freight', 'current'), orders.current.OrderID]).toEqual(['8', 2])
  })

  test("when the master's key changes under a new detail, or the last other row goes", () => {
    const { ds, orders, lines } = openScreen()
    orders.moveNext()
    const line = lines.addNew({ ProductID: 3 })
    ds.tables.Lines.find(2, 1).delete()
    ds.tables.Orders.find(2).OrderID = 42
    expect([lines.current === line, line.OrderID]).toEqual([true, 42])
    lines.endEdit()
    expect(ds.tables.Lines.find(42, 3)).toBe(line.row)
  })

  test('when a delete is refused', () => {
    const customers = new BindingSource(openShop(), 'Customers')
    const name = new Binding(customers, 'Name')
    name.setText('Acme Ltd')
    expect(thrownBy(() => customers.removeCurrent()).code).toBe('InvalidConstraint')
    expect(name.text).toBe('Acme Ltd')
  })

  test('but deleting a row does not wait for its bad text, or for its new detail', () => {
    const { orders, lines } = openScreen()
    lines.addNew()
    new Binding(orders, 'Freight').setText('abc')
    orders.removeCurrent()
    expect([orders.store.getState().errors, column(lines, 'OrderID')]).toEqual([[], [2]])
  })
})

describe('events and state', () => {
  test('a move or a removal can be vetoed', () => {
    const { orders } = openScreen()
    orders.on('positionChanging', ({ newPosition, veto }) => newPosition === 2 && veto())
    orders.on('removing', ({ item, veto }) => item.OrderID === 2 && veto())
    expect([orders.moveLast(), orders.moveNext(), orders.removeCurrent()]).toEqual([false, true, false])
    expect([orders.position, orders.count]).toEqual([1, 3])
  })

  test('addingNew supplies defaults, and the events tell of the new row', () => {
    const { orders } = openScreen()
    const heard = []
    orders.on('addingNew', (event) => (event.values.ShipName = 'Default'))
    for (const name of ['listChanged', 'positionChanged', 'currentChanged'])
      orders.on(name, (event) => heard.push(event))
    const item = orders.addNew({ Freight: 2 })
    expect([item.ShipName, item.Freight]).toEqual(['Default', '2'])
    expect(heard).toEqual([{ type: 'itemAdded', index: 3 }, { current: item }, { position: 3 }])
  })

  test('the store changes once for a batch, and not at all for a change that it does not hold', () => {
    const { ds, orders } = openScreen()
    const heard = vi.fn()
    orders.store.subscribe(heard)
    ds.batch(() => {
      ds.tables.Orders.add({ ShipName: 'A' })
      orders.moveLast()
    })
    ds.tables.Orders.find(1).Freight = '9'
    expect(heard.mock.calls.map(([{ position, count }]) => [position, count])).toEqual([[3, 4]])
  })

  test('while suspended nobody hears, and on resuming all catch up', () => {
    const { orders } = openScreen()
    const name = new Binding(orders, 'ShipName')
    const heard = vi.fn()
    name.subscribe(heard)
    orders.suspendBinding()
    orders.moveLast()
    expect([name.text, heard.mock.calls.length]).toEqual(['North', 0])
    orders.resumeBinding()
    expect([name.text, heard.mock.calls.length]).toEqual(['East', 1])
  })

  test('a disposed source no longer follows its table', () => {
    const ds = openShop()
    const filter = vi.fn(() => true)
    new BindingSource(ds, 'Customers.CustomerOrders', { filter }).dispose()
    filter.mockClear()
    ds.tables.Orders.find(1).Freight = '2'
    expect(filter).not.toHaveBeenCalled()
  })
})

describe('sources', () => {
  test('a path makes its own masters, to any depth', () => {
    const lines = new BindingSource(openShop(), 'Customers.CustomerOrders.OrderLines')
    lines.master.moveNext()
    expect(column(lines, 'Quantity')).toEqual([10])
    lines.master.master.moveNext()
    expect([lines.count, lines.position, lines.current]).toEqual([0, -1, undefined])
    expect(() => new BindingSource(openShop(), 'Customers.CustomerOrder')).toThrow(
      "Did you mean 'CustomerOrders'?",
    )
  })

  test("a view manager's settings reach the details, and a schema gives an empty list that takes rows", () => {
    const manager = new DataViewManager(openShop(), { Orders: { sort: 'ShipName DESC' } })
    expect(column(new BindingSource(manager, 'Customers.CustomerOrders'), 'ShipName')).toEqual([
      'South',
      'North',
    ])
    const orders = new BindingSource(shop, 'Orders')
    expect([orders.count, new BindingSource(orders, 'OrderLines').allowNew, orders.addNew().OrderID]).toEqual(
      [0, false, -1],
    )
  })

  test("a view's own permissions hold", () => {
    const orders = new BindingSource(
      new DataView(openShop().tables.Orders, { allowEdit: false, allowNew: false }),
    )
    const name = new Binding(orders, 'ShipName')
    name.setText('X')
    expect([name.getState().readOnly, name.text, thrownBy(() => orders.add({ ShipName: 'X' })).code]).toEqual(
      [true, 'North', 'InvalidOperation'],
    )
  })

  test('a parent follows the key that is being picked', () => {
    const { orders } = openScreen()
    const customer = new BindingSource(orders, 'CustomerOrders')
    new Binding(orders, 'CustomerID').setValue('BOLT')
    expect(customer.current.Name).toBe('Bolt')
    orders.cancelEdit()
    expect([customer.current.Name, customer.allowNew]).toEqual(['Acme', false])
  })

  test('a many-to-many list adds and removes links, and never the rows at its far end', () => {
    const { ds, orders } = openScreen()
    const { Products, Lines } = ds.tables
    const products = new BindingSource(
      orders,
      { through: 'OrderLines', to: 'ProductLines' },
      { sort: 'Name' },
    )
    expect(column(products, 'Name')).toEqual(['Rice', 'Tea'])
    products.remove(Products.find(2))
    expect([column(products, 'Name'), Products.select().length]).toEqual([['Tea'], 3])
    products.add(Products.find(2))
    expect(ds.hasChanges()).toBe(false)
    products.add(Products.find(3))
    const item = products.addNew({ ProductID: 4, Name: 'Oats' })
    products.endEdit()
    expect([column(products, 'Name'), products.current === item, Lines.find(1, 4).rowState]).toEqual([
      ['Oats', 'Rice', 'Salt', 'Tea'],
      true,
      'added',
    ])
    orders.moveNext()
    expect(column(products, 'Name')).toEqual(['Tea'])
  })

  test('add and insert give a detail its key, and do not move', () => {
    const { lines } = openScreen()
    lines.insert({ ProductID: 3 }, 0)
    expect([column(lines, 'ProductID'), lines.at(0).OrderID, lines.current.ProductID]).toEqual([
      [3, 1, 2],
      1,
      1,
    ])
  })

  test('the data source and member can change, and details and bindings follow', () => {
    const { orders, lines } = openScreen()
    const name = new Binding(orders, 'ShipName')
    const other = openShop()
    other.tables.Orders.find(3).ShipName = 'Other'
    other.tables.Lines.add({ OrderID: 3, ProductID: 2 })
    orders.sort = 'OrderID DESC'
    orders.dataSource = other
    expect([name.text, column(lines, 'ProductID')]).toEqual(['Other', [2]])
    expect(() => (orders.dataMember = 'Nothing')).toThrow("no table 'Nothing'")
    orders.dataMember = 'Products'
    expect([orders.count, orders.sort, lines.count, name.getState().readOnly]).toEqual([3, '', 0, true])
    orders.dataMember = 'Orders'
    expect(lines.count).toBe(2)
    expect(() => orders.setDataSource(lines, 'OrderLines')).toThrow('cannot follow itself')
  })

  test('a context shares one position for each source and path', () => {
    const ds = openShop()
    const context = new BindingContext()
    const orders = context.get(ds, 'Customers.CustomerOrders')
    context.get(ds, 'Customers').moveLast()
    expect([column(orders, 'OrderID'), context.get(ds, 'Customers.CustomerOrders') === orders]).toEqual([
      [3],
      true,
    ])
    expect([new BindingContext().get(ds, 'Customers').position, orders instanceof CurrencyManager]).toEqual([
      0,
      true,
    ])
  })
})

test('after any use of a chain, each position is in range, each detail is of its master, and the store agrees', () => {
  const action = fc.constantFrom(
    (source, n) => source.moveTo(n - 1),
    (source, n) =>
      source.addNew(source.table.name === 'Lines' ? { ProductID: n } : { ShipName: n > 0 ? 'S' : null }),
    (source) => source.endEdit(),
    (source) => source.cancelEdit(),
    (source) => source.removeCurrent(),
    (source, n) => source.setSort(n % 2 ? 'OrderID DESC' : ''),
    (source, n) => source.setFilter(n % 2 ? `OrderID <> ${n}` : ''),
    (source, n) =>
      new Binding(source, source.table.name === 'Lines' ? 'ProductID' : 'OrderID').setText(n ? `${n}` : 'x'),
    (source, n) => source.table.rows.at(n)?.delete(),
    (source, n) => source.table.dataSet[n % 2 ? 'rejectChanges' : 'acceptChanges'](),
  )
  const property = fc.property(
    fc.array(fc.tuple(fc.boolean(), action, fc.nat(4)), { minLength: 5, maxLength: 30 }),
    (steps) => {
      const { ds, orders, lines } = openScreen()
      for (const [onLines, act, n] of steps) {
        try {
          act(onLines ? lines : orders, n)
        } catch (error) {
          if (!(error instanceof RowbindError)) throw error
        }
        for (const source of [orders, lines]) {
          const { position, count, current } = source.store.getState()
          expect([position, count, current === source.current]).toEqual([
            source.position,
            [...source].length,
            true,
          ])
          expect(position >= 0 && position < count).toBe(count > 0)
        }
        const key = orders.current?.isNew === false ? orders.current.row.get('OrderID', 'current') : undefined
        expect(column(lines, 'OrderID').filter((id) => id !== key)).toEqual([])
        expect(DataSet.fromJSON(ds.toJSON()).hasErrors).toBe(ds.hasErrors)
      }
    },
  )
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 200) })
})
