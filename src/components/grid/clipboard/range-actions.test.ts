import { Binding, BindingSource, DataTable } from 'rowbind'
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
  expect(copyCells(grid).text).toBe('1.005\r\n$20.00\r\n\r\n')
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
  expect(state().outer.messages[0]).toMatch(/^Nothing was pasted. New row \(d\), count “many”: /)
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
  expect(state().outer.messages).toEqual(['Nothing was pasted. New row, ShipName: ShipName is required'])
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
  expect(copyCells(grid).text).toBe(lines.join('\r\n'))
})

function openTexts(...texts) {
  const table = new DataTable('T', { columns: { Text: { type: 'string' } } })
  table.load(texts.map((text) => [text]))
  return { table, ...openGrid(table) }
}

test.each(['+00 555 0101', '=A1', "'=A1", '"quoted"', 'two\nlines', 'a\tb', null])(
  'one cell is copied exactly, and pasted back so: %j',
  (text) => {
    const { grid, table, press } = openTexts(text, 'other')
    const copied = copyCells(grid)
    expect(copied.text).toBe(text ?? '')
    press('ArrowDown')
    grid.run(() => pasteCells(grid, copied.text, copied.html))
    expect(table.rows.at(1).Text).toBe(text)
  },
)

test('several cells gain an apostrophe only where a spreadsheet could run something, and stay text in HTML', () => {
  const { grid, press } = openTexts('+00 555 0101', null, '-2+cmd|x', '<b>&')
  press('Ctrl+a')
  const { text, html } = copyCells(grid)
  expect(text).toBe("+00 555 0101\r\n\r\n'-2+cmd|x\r\n<b>&")
  expect([...html.matchAll(/<td[^>]*>(.*?)<\/td>/g)].map(([, cell]) => cell)).toEqual([
    '+00 555 0101',
    '',
    "'-2+cmd|x",
    '&#60;b&#62;&#38;',
  ])
})

test('of two items with one name, a copy keeps its own, and the name alone is refused', () => {
  const staff = [1, 2].map((id) => ({ id, name: 'Porter' }))
  const shifts = [{ by: 2 }, { by: 1 }]
  const { grid, press, state } = openGrid(shifts, {
    columns: [{ mappingName: 'by', lookup: { dataSource: staff, valueMember: 'id' } }],
  })
  const { text, html } = copyCells(grid)
  press('ArrowDown')
  paste(grid, text)
  expect([state().outer.messages[0], shifts[1].by]).toEqual([expect.stringContaining('Several items'), 1])
  grid.run(() => pasteCells(grid, text, html))
  expect(shifts[1].by).toBe(2)
})

function openRanks() {
  const validate = (rank) => (rank > 9 ? 'Too high' : undefined)
  const table = new DataTable('T', { columns: { Rank: { type: 'int32', unique: true, validate } } })
  table.load([[1], [2], [3]])
  return { table, ranks: () => table.select().map(({ Rank }) => Rank), ...openGrid(table) }
}

test.each([
  ['2\n1', [2, 1, 3], []],
  ['2\n3\n4\n1', [2, 3, 4, 1], []],
  ['2\n3', [1, 2, 3], ['Nothing was pasted. Rank 2, Rank “3”: Another row already has this Rank']],
  ['2\n10', [1, 2, 3], ['Nothing was pasted. Rank 2, Rank “10”: Too high']],
])('a paste of %j into unique values is judged by its end result', (text, expected, messages) => {
  const { grid, table, ranks, state } = openRanks()
  paste(grid, text)
  expect([ranks(), state().outer.messages, table.hasErrors]).toEqual([expected, messages, false])
  expect(() => table.add({ Rank: 2 })).toThrow()
})

test('keys that other rows refer to are not swapped, since the children could not be told apart', () => {
  const ds = openShop()
  const { grid, state } = openGrid(ds.tables.Orders, {
    columns: [{ mappingName: 'OrderID', readOnly: false }],
  })
  paste(grid, '2\n1')
  expect([state().outer.messages.length, ds.hasChanges()]).toEqual([1, false])
})

test('Ctrl+D in one cell takes from the row on show above it, and none in a collapsed group', () => {
  const items = ['a', 'b', 'c'].map((team) => ({ team, note: team }))
  const { grid, press } = openGrid(items, { groupBy: ['team'], columns: columnsOf('note') })
  press('ArrowDown', 'ArrowLeft', 'Ctrl+End', 'Ctrl+d')
  grid.run(() => grid.table.source.endEdit())
  expect(items.map(({ note }) => note)).toEqual(['a', 'b', 'a'])
})

test('required text whose default is empty can be cleared, in a field and in a cell', () => {
  const table = new DataTable('Sites', {
    columns: { Address: { type: 'string', allowNull: false, defaultValue: '' } },
  })
  table.load([{ Address: 'Mill Lane' }, { Address: 'Town Hall' }])
  const source = new BindingSource(table)
  const field = new Binding(source, 'Address')
  field.setText('')
  source.endEdit()
  expect(source.current.Address).toBe('')
  const { press } = openGrid(source)
  press('Shift+ArrowDown')
  press('Delete')
  expect(field.getState().required).toBe(false)
  expect(table.select().map(({ Address }) => Address)).toEqual(['', ''])
})
