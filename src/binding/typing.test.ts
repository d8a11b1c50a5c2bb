import { describe, expect, test, vi } from 'vitest'
import { Binding, BindingSource, DataView } from 'rowbind'
import { openShop } from '../../test/shop.js'
import { commitPendingEdits, countUnsavedRows } from './pending-edits.js'

function openForm(ds = openShop(), options = {}) {
  const orders = new BindingSource(ds, 'Orders', options)
  const [name, freight] = ['ShipName', 'Freight'].map((field) => new Binding(orders, field))
  return { ds, orders, name, freight }
}

function enter(binding, text) {
  binding.setText(text)
  binding.blur()
}

function undone(ds, action) {
  const failing = () => {
    action()
    throw new Error('Undo')
  }
  expect(() => ds.transaction(failing)).toThrow('Undo')
}

describe('a transaction that is undone', () => {
  test('gives back the text that it committed, and the positions', () => {
    const { ds, orders, name, freight } = openForm()
    const lines = new BindingSource(orders, 'OrderLines')
    const quantity = new Binding(lines, 'Quantity')
    lines.moveLast()
    enter(freight, '7')
    name.setText('Typed')
    quantity.setText('5')
    undone(ds, () => orders.moveLast())
    expect([orders.position, lines.position, ds.hasChanges()]).toEqual([0, 1, false])
    expect([name.text, freight.text, quantity.text]).toEqual(['Typed', '7', '5'])
    orders.endEdit()
    expect(ds.tables.Orders.find(1).toJSON()).toMatchObject({ ShipName: 'Typed', Freight: '7', Total: '59' })
  })

  test('gives back a new row, and a row that it removed', () => {
    const { ds, orders, name } = openForm()
    undone(ds, () => orders.removeCurrent())
    expect(name.text).toBe('North')
    orders.addNew()
    name.setText('Typed')
    undone(ds, () => orders.addNew())
    expect(orders.store.getState()).toMatchObject({ count: 4, position: 3, isNew: true })
    expect(name.text).toBe('Typed')
  })

  test('still shows why its commit was refused', () => {
    const { ds, orders, name } = openForm()
    name.setText('x'.repeat(41))
    expect(() => ds.transaction(() => orders.endEdit())).toThrow('at most 40')
    expect([name.text.length, name.error.code]).toEqual([41, 'Argument'])
  })
})

describe('fresh data keeps what was typed, and shows in the other fields', () => {
  const fresh = { OrderID: 1, ShipName: 'Theirs', Freight: '8' }
  const arrivals = {
    load: (ds) => ds.tables.Orders.load([fresh]),
    upsert: (ds) => ds.tables.Orders.load([fresh], 'upsert'),
    merge: (ds) => {
      const other = openShop()
      other.tables.Orders.load([fresh])
      ds.merge(other)
    },
  }
  test.each(Object.keys(arrivals))('%s', (kind) => {
    const { ds, orders, name, freight } = openForm()
    enter(name, 'Mine')
    arrivals[kind](ds)
    expect([name.text, freight.text]).toEqual(['Mine', '8'])
    orders.endEdit()
    expect(ds.tables.Orders.find(1).toJSON()).toMatchObject({ ShipName: 'Mine', Freight: '8' })
  })
})

test('of two sources on one row, each cancels only what was typed through it', () => {
  const first = openForm()
  const second = openForm(first.ds)
  enter(first.name, 'Mine')
  enter(second.freight, '8')
  second.orders.cancelEdit()
  expect([first.name.text, first.freight.value]).toEqual(['Mine', '1.005'])
  first.orders.cancelEdit()
  expect([second.name.text, second.orders.store.getState().isEditing]).toEqual(['North', false])
})

test('a row whose edit cannot be committed stays in the list until that edit ends', () => {
  const ds = openShop()
  const { orders, name, freight } = openForm(ds, { filter: 'Total > 15' })
  const failed = vi.fn()
  orders.on('dataError', failed)
  enter(name, 'Mine')
  enter(freight, 'abc')
  ds.tables.Lines.find(1, 1).Quantity = 1
  expect([name.text, freight.text, freight.error.column, failed.mock.calls.length]).toEqual([
    'Mine',
    'abc',
    'Freight',
    1,
  ])
  enter(freight, '2')
  orders.endEdit()
  expect([name.text, orders.count, ds.tables.Orders.find(1).ShipName]).toEqual(['South', 1, 'Mine'])
})

test.each([
  ['modifiedCurrent', 'its changes are accepted', ({ table }) => table.acceptChanges()],
  ['modifiedCurrent', 'the view asks for other states', (view) => (view.rowStateFilter = 'added')],
  ['unchanged', 'the view asks for other states', (view) => (view.rowStateFilter = 'deleted')],
  ['unchanged', 'it is changed from elsewhere', ({ table }) => (table.find(1).ShipName = 'Theirs')],
])('a refused edit in a view of %s rows stays unsaved and in sight when %s', (rowStateFilter, _, leave) => {
  const ds = openShop()
  const { Orders } = ds.tables
  if (rowStateFilter === 'modifiedCurrent') Orders.find(1).ShipName = 'Earlier'
  const view = new DataView(Orders, { rowStateFilter })
  const orders = new BindingSource(view)
  const [name, freight] = ['ShipName', 'Freight'].map((field) => new Binding(orders, field))
  enter(freight, 'abc')
  leave(view)
  expect([orders.current?.OrderID, name.text, freight.text]).toEqual([1, Orders.find(1).ShipName, 'abc'])
  expect(countUnsavedRows(ds.core)).toBe(1)
  expect(() => commitPendingEdits(ds.core)).toThrow()
  Orders.find(1).ShipName = 'Later'
  expect([name.text, [...view].filter(({ OrderID }) => OrderID === 1).length]).toEqual(['Later', 1])
  enter(freight, '2')
  orders.endEdit()
  const ids = (rows) => [...rows].map(({ OrderID }) => OrderID)
  expect(Orders.find(1).Freight).toBe('2')
  expect(ids(view)).toEqual(ids(new DataView(Orders, { rowStateFilter: view.rowStateFilter })))
})

test("a master stays in the list for as long as its detail's new row cannot be committed", () => {
  const { ds, orders, name } = openForm(openShop(), { filter: "CustomerID = 'ACME'" })
  const lines = new BindingSource(orders, 'OrderLines')
  const line = lines.addNew({ Quantity: 7 })
  ds.tables.Orders.find(1).CustomerID = 'BOLT'
  expect([name.text, lines.current === line, line.Quantity]).toEqual(['North', true, 7])
  line.ProductID = 3
  lines.endEdit()
  expect([name.text, lines.count, ds.tables.Lines.find(1, 3).Quantity]).toEqual(['South', 1, 7])
})

test("a change of the master's key does not commit what is being typed in a detail", () => {
  const { ds, orders } = openForm()
  const quantity = new Binding(new BindingSource(orders, 'OrderLines'), 'Quantity')
  quantity.setText('1')
  ds.tables.Orders.find(1).OrderID = 42
  expect([quantity.getState().isTyping, ds.tables.Lines.find(42, 1).Quantity]).toEqual([true, 2])
})

test('beginEdit does not outlast the row being current', () => {
  const { ds, orders } = openForm(openShop(), { filter: 'Total > 15' })
  const item = orders.current
  orders.beginEdit()
  ds.tables.Lines.find(1, 1).Quantity = 1
  item.ShipName = 'From code'
  expect(item.row.get('ShipName', 'current')).toBe('From code')
})

test('an error goes with the value that rejectChanges takes back', () => {
  const { ds, name } = openForm()
  enter(name, 'x'.repeat(41))
  ds.rejectChanges()
  expect([name.text, name.error]).toEqual(['North', undefined])
})

test('a move that was made while suspended is announced on resuming', () => {
  const { orders } = openForm()
  const heard = []
  orders.on('positionChanged', ({ position }) => heard.push(position))
  orders.on('currentChanged', ({ current }) => heard.push(current.ShipName))
  orders.suspendBinding()
  orders.moveNext()
  orders.moveNext()
  orders.resumeBinding()
  expect(heard).toEqual(['East', 2])
})

test('after a listener has moved on, the last event names the row that is current', () => {
  const { orders } = openForm()
  const heard = []
  orders.on('positionChanged', ({ position }) => position === 1 && orders.moveNext())
  orders.on('currentChanged', ({ current }) => heard.push(current.ShipName))
  orders.moveNext()
  expect(heard).toEqual(['South', 'East'])
})

describe('a commit in the middle of an entry', () => {
  function typing(text) {
    const { ds, orders } = openForm()
    const freight = new Binding(orders, 'Freight', { format: 'C' })
    freight.focus()
    freight.setText(text)
    orders.endEdit()
    return { ds, orders, freight }
  }

  test('leaves the text as it was typed, until the entry ends', () => {
    const { ds, orders, freight } = typing('12')
    ds.acceptChanges()
    expect([freight.text, freight.value, orders.store.getState().isEditing]).toEqual(['12', '12', false])
    freight.setText(`${freight.text}3`)
    orders.endEdit()
    freight.writeValue()
    expect(freight.text).toBe('$123.00')
  })

  test('does not hide a value that has changed since', () => {
    const { orders, freight } = typing('12')
    orders.current.Freight = '5'
    expect(freight.text).toBe('$5.00')
  })
})
