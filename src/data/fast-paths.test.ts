// Each way of handling many rows at once must answer as the general way does.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DataSet, DataTable, DataView, decimal } from '../index.js'

const range = (count) => Array.from({ length: count }, (_, i) => i)
const idsOf = (rows) => Array.from(rows, (row) => row.ID)
const orNull = (...values) => fc.constantFrom(null, ...values)

test('a filter that goes a column at a time keeps the rows, or throws the error, of one that goes row by row', () => {
  const row = fc.record({
    N: orNull(-1, 0, 1, 2),
    X: orNull(NaN, -Infinity, -0, 0.5, 1, Infinity),
    T: orNull('1', '2', 'a', 'A ', 'b'),
    U: orNull('0', '1', 'u'),
    D: orNull('0.5', '1', '1.00000000000000000001'),
    B: orNull(true, false),
  })
  const operator = fc.constantFrom('=', '<>', '<', '<=', '>', '>=')
  const condition = fc.oneof(
    fc
      .tuple(
        fc.constantFrom('N', 'X', 'D', 'N + 1'),
        operator,
        fc.constantFrom('0', '1', '0.5'),
        fc.boolean(),
      )
      .map(([name, sign, bound, isMirrored]) =>
        (isMirrored ? [bound, sign, name] : [name, sign, bound]).join(' '),
      ),
    fc
      .tuple(fc.constantFrom('T', 'U'), operator, fc.constantFrom("'a'", '1'))
      .map((parts) => parts.join(' ')),
    fc.constantFrom('B', "T LIKE 'a*'", 'NOT (T IS NULL)', "(T IS NULL OR T = 'b')", '(N = 1 OR B)', 'null'),
  )
  const states = fc.constantFrom('currentRows', 'originalRows', 'deleted', 'modifiedOriginal')
  const outcome = (action) => {
    try {
      return action()
    } catch (error) {
      return error.message
    }
  }
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 4, maxLength: 30, size: 'max' }),
      fc.array(condition, { minLength: 1, maxLength: 3 }),
      states,
      (rows, conditions, rowStateFilter) => {
        const types = {
          ID: 'int32',
          N: 'int32',
          X: 'double',
          T: 'string',
          U: 'string',
          D: 'decimal',
          B: 'boolean',
        }
        const columns = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]))
        const table = new DataTable('T', { columns })
        table.load(rows.map((values, ID) => ({ ID, ...values })))
        table.rows.at(0).delete()
        Object.assign(table.rows.at(1), rows[2])
        table.insert(table.newRow({ ID: -1, ...rows[3] }), 2)
        const shown = (rowFilter) => outcome(() => idsOf(new DataView(table, { rowFilter, rowStateFilter })))
        const filter = conditions.join(' AND ')
        // A function is evaluated for each row. The spaces keep the positions in a message the same.
        expect(shown(`    ${filter}`)).toEqual(shown(`IIF(${filter}, true, false)`))
      },
    ),
    { seed: 1, numRuns: 400 },
  )
})

test('a filter over thousands of rows keeps what a function does', () => {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' }, T: { type: 'string' } } })
  table.load(range(5000).map((ID) => ({ ID, T: `t${ID % (1 + (ID >> 7))}` })))
  for (const ID of range(50)) table.rows.at(ID * 97).delete()
  expect(idsOf(table.select("T LIKE 't2*' AND ID > 700"))).toEqual(
    idsOf([...table.rows].filter((row) => row.rowState !== 'deleted' && /^t2/.test(row.T) && row.ID > 700)),
  )
})

function sortedIds(locale, texts, { caseSensitive = false, exact = false } = {}) {
  const columns = { ID: { type: 'int32' }, V: { type: 'string', exact } }
  const { T } = new DataSet({ locale, caseSensitive, tables: { T: { columns } } }).tables
  T.load(texts.map((text, ID) => [ID, text]))
  return { table: T, ids: idsOf(T.select('', 'V, ID DESC')) }
}

test.each([
  ['en-US', '', {}],
  ['en-US', 'No. ', { caseSensitive: true }],
  ['de', '', { exact: true }],
  ['fr-CA', 'l', {}],
  ['da-DK', '', {}],
])('many texts sort in %s as a view puts them in order one by one', (locale, start, options) => {
  const unit = fc.constantFrom(
    ...'aaAäbeéêÉlsz  _-~09',
    'ß',
    'æ',
    '·',
    '≠',
    '\u0301',
    '\t',
    '\0',
    '\u3000',
    'я',
    '😀',
  )
  const text = fc.oneof(
    fc.string({ unit, maxLength: 4 }),
    fc.string({ unit, maxLength: 4 }).map((end) => `abcdefghijklmn${end}`),
  )
  const texts = fc.sample(text, { seed: 2, numRuns: 3000 }).map((rest) => start + rest)
  const { table, ids } = sortedIds(locale, texts, options)
  table.clear()
  const view = new DataView(table, { sort: 'V, ID DESC' })
  texts.forEach((V, ID) => table.add({ ID, V }))
  expect(ids).toEqual(idsOf(view))
})

test('each character that a sort weighs by itself is where the collator has it', () => {
  const codes = [...range(0x250), ...range(0x500).map((code) => 0x1e00 + code)]
  const texts = codes.flatMap((code) => ['b', 'y'].map((end) => String.fromCharCode(code) + end))
  // With its script spelt out, the same locale is left to the collator.
  expect(sortedIds('en-US', texts).ids).toEqual(sortedIds('en-Latn-US', texts).ids)
})

function family(parents, children) {
  const { tables } = new DataSet({
    tables: {
      Parents: {
        columns: {
          ID: { type: 'int32' },
          X: { type: 'double', expression: 'Sum(Child.X)' },
          Mean: { type: 'double', expression: 'Avg(Child.X)' },
          D: { type: 'decimal', expression: 'Sum(Child.D)' },
        },
        primaryKey: ['ID'],
      },
      Children: { columns: { ParentID: { type: 'int32' }, X: { type: 'double' }, D: { type: 'decimal' } } },
    },
    relations: {
      R: {
        parent: { table: 'Parents', columns: ['ID'] },
        child: { table: 'Children', columns: ['ParentID'] },
      },
    },
  })
  tables.Parents.load(range(parents).map((ID) => ({ ID })))
  tables.Children.load(children)
  return tables
}

function expectTotals({ Parents }, added) {
  for (const parent of Parents.rows) {
    const own = added.filter((row) => row.hasVersion('current') && row.ParentID === parent.ID)
    const doubles = own.map(({ X }) => X).filter((X) => X !== null)
    const sum = doubles.length === 0 ? null : doubles.reduce((a, b) => a + b, 0)
    expect([parent.X, parent.Mean]).toEqual([sum, sum && sum / doubles.length])
    expect(parent.D).toBe(own.reduce((total, { D }) => decimal.add(total ?? '0', D), null))
  }
}

const child = fc.record({
  ParentID: fc.constantFrom(0, 0, 0, 1, 2),
  X: fc.option(fc.tuple(fc.integer(), fc.nat(20)).map(([digits, power]) => digits / 7 ** power)),
  D: fc.tuple(fc.integer(), fc.nat(7)).map(([digits, places]) => decimal.divide(digits, 10 ** places)),
})

test('the totals of a large group are those of adding its rows in the order in which they came', () => {
  const steps = fc.array(
    fc.tuple(fc.constantFrom('edit', 'delete', 'reject', 'add', 'insert'), fc.nat(), child),
  )
  fc.assert(
    fc.property(fc.array(child, { minLength: 200, maxLength: 200 }), steps, (children, changes) => {
      const tables = family(3, children)
      const { Children } = tables
      const added = [...Children.rows]
      for (const [kind, index, values] of changes) {
        const row = added[index % added.length]
        if (kind === 'add') added.push(Children.add(values))
        else if (kind === 'insert') added.push(Children.insert(Children.newRow(values), index % 200))
        else if (kind === 'reject') row.rejectChanges()
        else if (kind === 'delete') row.delete()
        else if (row.hasVersion('current')) Object.assign(row, values)
        expectTotals(tables, added)
      }
    }),
    { seed: 3, numRuns: 25 },
  )
})

test('totals are right after more changes than are worth tracing to their parents, and after those are undone', () => {
  const children = fc.sample(child, { seed: 4, numRuns: 1500 })
  const tables = family(5, children)
  const { Parents, Children } = tables
  const added = [...Children.rows]
  expectTotals(tables, added)
  expect(() => Children.load([...children, { ParentID: 3, X: 'none' }])).toThrow('index 1500')
  added[0].ParentID = 4
  expectTotals(tables, added)
  Parents.find(0).delete()
  Parents.dataSet.rejectChanges()
  expectTotals(tables, added)
})

test('a table and its view keep their order as thousands of rows come and go in one place', () => {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' } } })
  const view = new DataView(table)
  const expected = []
  const numbers = fc.sample(fc.nat(), { seed: 5, numRuns: 5000 })
  numbers.forEach((number, ID) => {
    const index = number % 5 === 0 ? expected.length : number % (expected.length + 1)
    table.insert(table.newRow({ ID }), index)
    expected.splice(index, 0, ID)
  })
  for (const [i, number] of numbers.entries()) {
    if (i % 1000 === 0) expect([idsOf(table.rows), idsOf(view)]).toEqual([expected, expected])
    const index = Math.min(900 + (number % 50), expected.length - 1)
    view.delete(index)
    expected.splice(index, 1)
  }
  expect([view.count, table.hasChanges()]).toEqual([0, false])
})

test('a row keeps its row view after it has left the table with many others and come back', () => {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' } } })
  table.load(range(1000).map((ID) => ({ ID })))
  const view = new DataView(table)
  const items = [...view]
  for (const item of items.slice(1)) item.delete()
  table.acceptChanges()
  table.add(items[5].row)
  expect(Array.from(view, (item) => items.indexOf(item))).toEqual([0, 5])
})

test('the changed rows are known after thousands of changes that come and go', () => {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' }, V: { type: 'int32' } } })
  table.load(range(40).map((ID) => ({ ID })))
  fc.sample(fc.tuple(fc.nat(39), fc.nat(2)), { seed: 6, numRuns: 5000 }).forEach(([index, kind], i) => {
    const row = table.rows.at(index)
    if (kind === 0) row.rejectChanges()
    else row.V = i
    if (i % 2000 !== 999) return
    const modified = [...table.rows].filter(({ rowState }) => rowState === 'modified')
    expect(idsOf(table.getChanges().rows)).toEqual(idsOf(modified))
  })
})
