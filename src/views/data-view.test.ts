import fc from 'fast-check'
import { DataSet, DataTable, DataView, DataViewManager, decimal, defaultView } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { openShop } from '../../test/shop.js'

const { compare: collate } = new Intl.Collator('en-US', { sensitivity: 'accent' })
const byValue = (a, b) => (a < b ? -1 : a > b ? 1 : 0)
const kinds = {
  string: [fc.constantFrom('a', 'A', 'á', 'B', 'b ', 'zz', ''), (a, b) => collate(a.trimEnd(), b.trimEnd())],
  int32: [fc.integer(), byValue],
  int64: [fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), byValue],
  double: [fc.double(), (a, b) => byValue(!Number.isNaN(a), !Number.isNaN(b)) || byValue(a, b)],
  decimal: [fc.integer().map((n) => decimal.divide(n, 1000)), decimal.compare],
  boolean: [fc.boolean(), byValue],
  date: [fc.constantFrom('2020-01-02', '1999-12-31', '2020-01-10'), byValue],
}

test('a large view sorts as comparing would, on any two columns, and stays so under edits', () => {
  const type = fc.constantFrom(...Object.keys(kinds))
  const cases = fc.tuple(type, type, fc.boolean()).chain(([first, second, descending]) => {
    const row = fc.tuple(fc.option(kinds[first][0]), fc.option(kinds[second][0]))
    return fc.tuple(
      fc.constant({ first, second, descending }),
      fc.array(row, { minLength: 250, maxLength: 300 }),
      fc.array(row, { maxLength: 10 }),
    )
  })
  const property = fc.property(cases, ([{ first, second, descending }, rows, edits]) => {
    const table = new DataTable('T', {
      columns: {
        a: { type: first },
        b: { type: second },
        id: { type: 'int32', autoIncrement: { seed: 0, step: 1 } },
      },
    })
    table.load(rows)
    const view = new DataView(table, { sort: `a${descending ? ' DESC' : ''}, b` })
    edits.forEach((values, i) => (table.rows.at(i * 7).itemArray = values))
    const order = (type, a, b) =>
      a === null || b === null ? byValue(a !== null, b !== null) : kinds[type][1](a, b)
    const expected = [...table.rows].sort(
      (x, y) => order(first, x.a, y.a) * (descending ? -1 : 1) || order(second, x.b, y.b),
    )
    expect(Array.from(view, ({ id }) => id)).toEqual(expected.map(({ id }) => id))
  })
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('decimals too long for a double sort exactly among the others', () => {
  const table = new DataTable('T', { columns: { a: { type: 'decimal' } } })
  const sorted = Array.from({ length: 300 }, (_, i) =>
    i === 0 ? '5' : `12345678901234567890.${String(i).padStart(3, '0')}1`,
  )
  table.load(sorted.toReversed().map((a) => [a]))
  expect(table.select('', 'a').map(({ a }) => a)).toEqual(sorted)
})

test('a view of thousands of rows follows inserts, deletes and a large load', () => {
  const table = new DataTable('T', { columns: { n: { type: 'int32' } } })
  const view = new DataView(table, { sort: 'n' })
  const changes = []
  for (let i = 0; i < 6000; i++) table.insert({ n: (i * 7919) % 6000 }, i % 3 === 0 ? 1 : i)
  for (const item of view) if (item.n < 3000) item.delete()
  view.on('listChanged', ({ type }) => changes.push(type))
  table.load(Array.from({ length: 3000 }, (_, n) => ({ n })))
  table.rows.at(-1).n = 6000
  expect(Array.from(view, ({ n }) => n)).toEqual(Array.from({ length: 6001 }, (_, n) => n).toSpliced(2999, 1))
  expect(changes).toEqual(['reset', 'itemMoved'])
  expect([...table.rows].every((row, i) => table.rows.indexOf(row) === i)).toBe(true)
})

test("text sorts in the data set's locale", () => {
  const ds = new DataSet({ locale: 'sv-SE', tables: { T: { columns: { name: { type: 'string' } } } } })
  ds.tables.T.load([['Örn'], ['Zeb'], ['Ola']])
  const view = new DataView(ds.tables.T, { sort: 'name' })
  expect(Array.from(view, ({ name }) => name)).toEqual(['Ola', 'Zeb', 'Örn'])
  ds.locale = 'de-DE'
  expect(Array.from(view, ({ name }) => name)).toEqual(['Ola', 'Örn', 'Zeb'])
})

test('a child view keeps to its key, or with followParent to its row', () => {
  const order = new DataView(openShop().tables.Orders).at(0)
  const fixed = order.createChildView('OrderLines')
  const following = order.createChildView('OrderLines', { followParent: true, sort: 'ProductID DESC' })
  order.OrderID = 50
  expect([fixed.count, following.count, following.at(0).ProductID, following.addNew().OrderID]).toEqual([
    0, 2, 2, 50,
  ])
})

test('a filter that fails on a changed row leaves it out, and the change stands', () => {
  const { Lines } = openShop().tables
  const view = new DataView(Lines, { rowFilter: '10 % (Quantity - 7) >= 0' })
  expect(() => (Lines.find(1, 1).Quantity = 7)).toThrow(expect.objectContaining({ code: 'DivideByZero' }))
  expect([view.count, Lines.find(1, 1).Quantity]).toEqual([2, 7])
})

test('a listener that reads another view finds it up to date', () => {
  const { Lines } = openShop().tables
  const seen = []
  new DataView(Lines).on('listChanged', () => seen.push(byTotal.at(0).LineTotal))
  const byTotal = new DataView(Lines, { sort: 'LineTotal DESC' })
  Lines.find(1, 2).Quantity = 9
  expect(new Set(seen)).toEqual(new Set(['90']))
})

test('a disposed view is empty, and its filter is not called again', () => {
  const { Lines } = openShop().tables
  const rowFilter = vi.fn(() => true)
  const view = new DataView(Lines, { rowFilter })
  expect(view.compute('Sum(LineTotal)')).toBe('49')
  view.dispose()
  Lines.find(1, 1).Quantity = 3
  expect([view.count, rowFilter.mock.calls.length]).toEqual([0, 3])
})

test('a table has one default view, and a manager gives its settings to the views it makes', () => {
  const ds = openShop()
  defaultView(ds.tables.Orders).sort = 'ShipName'
  expect(defaultView(ds.tables.Orders).at(0).ShipName).toBe('East')
  const manager = new DataViewManager(ds, { Orders: { rowFilter: 'Freight > 5' } })
  expect([manager.createDataView('Orders').count, manager.createDataView('Lines').count]).toEqual([1, 3])
  expect(() => manager.setViewSettings('Lines', { sort: 'Price' })).toThrow("no column 'Price'")
})

test('a view tells which property of which row view has changed, computed ones too', () => {
  const columns = {
    id: { type: 'int32' },
    n: { type: 'int32' },
    twice: { type: 'int32', expression: 'n * 2' },
  }
  const { T } = new DataSet({ tables: { T: { columns, primaryKey: ['id'] } } }).tables
  T.load([
    { id: 1, n: 1 },
    { id: 2, n: 1 },
  ])
  const view = new DataView(T, { rowFilter: 'id = 1' })
  const heard = []
  const stop = view.on('propertyChanged', ({ item, column }) =>
    heard.push([item === view.at(0), column, item[column]]),
  )
  T.find(2).n = 5
  T.find(1).n = 3
  stop()
  T.find(1).n = 4
  expect(heard).toEqual([
    [true, 'n', 3],
    [true, 'twice', 6],
  ])
})
