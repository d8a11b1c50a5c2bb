import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DataSet, DataTable, DataView, decimal } from '../index.js'

const seeded = { seed: 1, numRuns: 20 }
const range = (count) => Array.from({ length: count }, (_, i) => i)

function tableOf(column, values) {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' }, V: column }, primaryKey: ['ID'] })
  table.load(values.map((V, ID) => ({ ID, V })))
  return table
}

const valuesOf = (rows) => Array.from(rows, (row) => row.V)

test('a decimal column takes a number as it takes an assignment of it', () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
    fc
      .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(8))
      .map(([n, digits, places]) => (n % 10 ** digits) / 10 ** places),
  )
  const column = fc.constantFrom({}, { scale: 0 }, { scale: 2 }, { scale: 8 }, { precision: 5, scale: 2 })
  const outcome = (action) => {
    try {
      return action()
    } catch (error) {
      return error.code
    }
  }
  fc.assert(
    fc.property(number, column, (value, options) => {
      const assigned = tableOf({ type: 'decimal', ...options }, [null]).find(0)
      expect(outcome(() => tableOf({ type: 'decimal', ...options }, [value]).find(0).V)).toBe(
        outcome(() => (assigned.set('V', value), assigned.V)),
      )
    }),
    { ...seeded, numRuns: 500 },
  )
})

test('numbers sort rightly with any number of decimal places', () => {
  const wholes = fc.array(fc.integer({ min: -5000, max: 5000 }), { minLength: 300, maxLength: 300 })
  fc.assert(
    fc.property(wholes, fc.nat(8), fc.constantFrom(0, 1e9, 2 ** 47, 2 ** 53), (numbers, places, base) => {
      const values = numbers.map((n, i) => base + n / 10 ** (i % (places + 1)))
      expect(valuesOf(tableOf({ type: 'double' }, values).select('', 'V'))).toEqual(
        values.toSorted((a, b) => a - b),
      )
    }),
    { ...seeded, numRuns: 60 },
  )
})

test.each(['en-US', 'sv-SE', 'cs-CZ'])('thousands of distinct texts sort as %s orders them', (locale) => {
  const unit = fc.constantFrom(...'aAäbchHöz -_9яЖあ😀')
  const texts = fc.sample(fc.string({ unit, maxLength: 20, size: 'max' }), { seed: 1, numRuns: 2000 })
  const dataSet = new DataSet({ locale, tables: { T: { columns: { V: { type: 'string' } } } } })
  dataSet.tables.T.load(texts.map((text) => [`no. ${text}.`]))
  const { compare } = new Intl.Collator(locale, { sensitivity: 'accent' })
  expect(valuesOf(dataSet.tables.T.select('', 'V'))).toEqual(valuesOf(dataSet.tables.T.rows).sort(compare))
})

test('a sum of decimals stays exact as it outgrows a double and shrinks again', () => {
  const value = fc
    .tuple(fc.bigInt(-(10n ** 16n), 10n ** 16n), fc.nat(16), fc.nat(5))
    .map(([n, digits, places]) => decimal.divide(String(n % 10n ** BigInt(digits)), 10 ** places))
  fc.assert(
    fc.property(fc.array(value, { minLength: 2, maxLength: 12 }), (values) => {
      const table = tableOf({ type: 'decimal' }, values)
      table.addColumn('Sum', { type: 'decimal', expression: 'Sum(V)' })
      values.forEach((_, i) => {
        expect(table.find(i).Sum).toBe(values.slice(i).reduce((a, b) => decimal.add(a, b)))
        table.find(i).delete()
      })
    }),
    { ...seeded, numRuns: 200 },
  )
})

test('a load that fails is undone, and leaves the rows that came just before it', () => {
  const dataSet = new DataSet()
  const table = dataSet.addTable(tableOf({ type: 'int32' }, []))
  const view = new DataView(table, { sort: 'V DESC' })
  const rows = (from, to) =>
    range(to)
      .slice(from)
      .map((ID) => ({ ID, V: ID }))
  dataSet.transaction(() => {
    table.load(rows(0, 3))
    expect(() => table.load([...rows(3, 900), { ID: 1, V: -1 }, ...rows(900, 950), { ID: 'x' }])).toThrow(
      'index 948',
    )
    table.load(rows(3, 5))
  })
  expect(valuesOf(view)).toEqual([4, 3, 2, 1, 0])
  expect(table.find(5)).toBeUndefined()
})

test('every row of a long load is checked', () => {
  const values = range(500).map((i) => (i === 321 ? null : i))
  expect(() => tableOf({ type: 'int32', allowNull: false }, values)).toThrow('needs a value')
})

function family() {
  const dataSet = new DataSet({
    tables: {
      Parents: {
        columns: {
          ID: { type: 'int32' },
          Sum: { type: 'double', expression: 'Sum(Child.V)' },
          Twice: { type: 'double', expression: 'Sum * 2' },
        },
        primaryKey: ['ID'],
      },
      Children: { columns: { ParentID: { type: 'int32' }, V: { type: 'double' } } },
    },
    relations: {
      R: {
        parent: { table: 'Parents', columns: ['ID'] },
        child: { table: 'Children', columns: ['ParentID'] },
      },
    },
  })
  const { Parents, Children } = dataSet.tables
  Parents.load([{ ID: 1 }])
  Children.load(range(300).map(() => [1, 0.5]))
  return { dataSet, parent: Parents.find(1), Children }
}

test('totals are right after many rows are rejected, given another key or deleted at once', () => {
  const { dataSet, parent, Children } = family()
  for (const row of Children.rows) row.V = 1
  Children.rejectChanges()
  expect([parent.Sum, parent.Twice]).toEqual([150, 300])
  parent.ID = 2
  expect([parent.Sum, parent.Twice]).toEqual([150, 300])
  parent.delete()
  dataSet.rejectChanges()
  expect([parent.Sum, parent.Twice]).toEqual([150, 300])
})

test('a listener sees the total after each of many changes', () => {
  const { parent, Children } = family()
  for (const row of Children.rows) row.V = 1
  const seen = []
  Children.on('rowChanged', () => seen.push(parent.Sum))
  Children.rejectChanges()
  expect(seen).toEqual(range(300).map((i) => 299.5 - i / 2))
})
