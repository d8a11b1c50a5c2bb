import { BindingSource, DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { openShop } from '../../../../test/shop.js'
import { openGrid } from '../../../../test/open-grid.js'
import { copyCells, pasteCells } from './range-actions.js'

const columnsOf = (...names) => names.map((mappingName) => ({ mappingName }))
const paste = (grid, text) => grid.run(() => pasteCells(grid, text))

test('a copy keeps the digits that a format hides', () => {
  const { grid, press } = openGrid(openShop().tables.Orders, {
    columns: [{ mappingName: 'Freight', format: 'C' }],
  })
  press('Ctrl+a')
  expect(copyCells(grid)).toBe('1.005\r\n$20.00\r\n""')
})

test("pasted details get their master's key and defaults, and a pasted price wins over a listener's", () => {
  const ds = openShop()
  const orders = new BindingSource(ds, 'Orders')
  const lines = new BindingSource(orders, 'OrderLines')
  ds.tables.Lines.on(
    'columnChanged',
    ({ row, column }) => column.name === 'ProductID' && (row.UnitPrice = '99'),
  )
  lines.on('addingNew', (event) => (event.values.Quantity = 7))
  orders.addNew({ ShipName: 'New' })
  const columns = [
    ...columnsOf('UnitPrice'),
    { mappingName: 'ProductID', lookup: { dataSource: ds.tables.Products } },
  ]
  paste(openGrid(lines, { columns }).grid, '1.5\ttea\n2\tSalt')
  expect([...lines].map(({ row }) => row.itemArray)).toEqual([
    [-1, 1, '1.5', 7, '10.5'],
    [-1, 3, '2', 7, '14'],
  ])
})

test('a paste reaches an array, and a refused one leaves it as it was', () => {
  const parts = [{ name: 'a', count: 1 }]
  const { grid, state } = openGrid(parts)
  paste(grid, 'b\t2\nc\t3\nd\tmany')
  expect(state().outer.messages[0]).toMatch(/^Nothing was pasted. Row 3, count: /)
  expect(parts).toEqual([{ name: 'a', count: 1 }])
  paste(grid, 'b\t2\nc\t3')
  expect(parts).toEqual([
    { name: 'b', count: 2 },
    { name: 'c', count: 3 },
  ])
})

test('a refused paste keeps the edit of a new row, and one cell is a step of that edit', () => {
  const { grid, source, press, state } = openGrid(openShop().tables.Orders, {
    columns: columnsOf('Freight', 'ShipName'),
  })
  press('Ctrl+ArrowDown', 'ArrowDown')
  paste(grid, '5')
  paste(grid, '6\tFine\n7\t')
  expect(state().outer.messages).toEqual(['Nothing was pasted. Row 5, ShipName: ShipName is required'])
  expect([source.count, source.current.isNew, source.current.Freight]).toEqual([4, true, '5'])
  paste(grid, '6\tFine\n7\tToo')
  expect([...source].slice(3).map((order) => [order.Freight, order.isNew])).toEqual([
    ['6', false],
    ['7', false],
  ])
})

test('a paste into the sorted column goes to the rows that were on show', () => {
  const table = new DataTable('T', { columns: { Name: { type: 'string' }, N: { type: 'int32' } } })
  table.load(['a', 'b', 'c'].map((Name, N) => ({ Name, N })))
  const { grid, press } = openGrid(new BindingSource(table, undefined, { sort: 'N' }))
  press('ArrowRight')
  paste(grid, '9\n8\n7')
  expect(table.select().map(({ N }) => N)).toEqual([9, 8, 7])
})

test('a copy of thousands of rows has them all in order, with the open edit of the current one', () => {
  const table = new DataTable('T', { columns: { N: { type: 'int32' }, Note: { type: 'string' } } })
  table.load(Array.from({ length: 2500 }, (_, N) => ({ N, Note: `=${N}` })))
  const { grid, source, press } = openGrid(table)
  source.moveTo(1700)
  source.current.beginEdit()
  source.current.set('Note', 'a\tb')
  press('Ctrl+a')
  const lines = Array.from({ length: 2500 }, (_, n) => (n === 1700 ? '1700\t"a\tb"' : `${n}\t'=${n}`))
  expect(copyCells(grid)).toBe(lines.join('\r\n'))
})
