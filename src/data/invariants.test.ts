import fc from 'fast-check'
import { DataSet, DataView, decimal, defineSchema, RowbindError } from 'rowbind'
import { expect, test } from 'vitest'

const schema = defineSchema({
  tables: {
    Groups: {
      columns: {
        id: { type: 'int32' },
        rate: { type: 'decimal', defaultValue: 1 },
        total: { type: 'decimal', expression: 'Sum(Child(Members).amount)' },
        size: { type: 'int32', expression: 'Count(Child(Members).id)' },
        least: { type: 'int32', expression: 'Min(Child(Members).n)' },
        // Dividing by zero makes some changes fail at their very last step.
        risky: { type: 'decimal', expression: 'rate / (IsNull(least, 0) - 9)' },
      },
      primaryKey: ['id'],
    },
    Items: {
      columns: {
        id: { type: 'int32' },
        group: { type: 'int32' },
        name: { type: 'string', maxLength: 3 },
        n: { type: 'int32' },
        amount: { type: 'decimal', expression: 'n * Parent(Members).rate' },
        most: { type: 'int32', expression: 'Max(n)' },
      },
      primaryKey: ['id'],
    },
  },
  relations: {
    Members: { parent: { table: 'Groups', columns: ['id'] }, child: { table: 'Items', columns: ['group'] } },
  },
})

const groupId = fc.integer({ min: 0, max: 3 })
const itemId = fc.integer({ min: 0, max: 60 })
const n = fc.option(fc.integer({ min: 0, max: 9 }))
const name = fc.option(fc.constantFrom('a', 'A', 'b ', 'b', 'é', 'long'))
const item = fc.record({ id: itemId, group: fc.option(groupId), name, n })
const table = fc.constantFrom('Groups', 'Items', 'Items')
const rowAt = (ds, tableName, index) =>
  ds.tables[tableName].rows.at(index % (ds.tables[tableName].rows.count || 1))
const step = (...parts) =>
  fc.tuple(...parts.slice(0, -1)).map((values) =>
    Object.assign((ds) => parts.at(-1)(ds, ...values), {
      toString: () => `${parts.at(-1)} ${JSON.stringify(values)}`,
    }),
  )

const rowMethods = [
  'delete',
  'beginEdit',
  'endEdit',
  'cancelEdit',
  'acceptChanges',
  'rejectChanges',
  'setAdded',
  'setModified',
]
const change = fc.oneof(
  step(item, fc.nat(70), (ds, values, index) => ds.tables.Items.insert(values, index)),
  step(groupId, (ds, id) => ds.tables.Groups.add({ id })),
  step(fc.nat(), item, fc.constantFrom('id', 'group', 'name', 'n'), (ds, i, values, column) =>
    rowAt(ds, 'Items', i)?.set(column, values[column]),
  ),
  step(fc.nat(), n, (ds, i, value) => rowAt(ds, 'Items', i)?.set('n', value)),
  step(fc.nat(), groupId, fc.constantFrom('id', 'rate'), (ds, i, value, column) =>
    rowAt(ds, 'Groups', i)?.set(column, value),
  ),
  step(table, fc.nat(), fc.constantFrom(...rowMethods), (ds, t, i, method) => rowAt(ds, t, i)?.[method]()),
  step(table, fc.nat(), (ds, t, i) => ds.tables[t].remove(rowAt(ds, t, i))),
  step(
    fc.array(item, { maxLength: 4 }),
    fc.constantFrom('upsert', 'preserveChanges', 'overwriteChanges'),
    (ds, rows, option) => ds.tables.Items.load(rows, option),
  ),
  step(fc.constantFrom('acceptChanges', 'rejectChanges'), (ds, method) => ds[method]()),
  step(fc.boolean(), (ds, preserveChanges) => ds.merge(open(), { preserveChanges })),
  step(
    fc.constantFrom('enforceConstraints', 'caseSensitive'),
    fc.boolean(),
    (ds, setting, value) => (ds[setting] = value),
  ),
)

/** One group is large enough for its totals to be kept and adjusted, and not added up afresh. */
function open() {
  const ds = new DataSet(schema)
  ds.tables.Groups.load([{ id: 0, rate: '1.5' }, { id: 1 }, { id: 2 }])
  ds.tables.Items.load(
    Array.from({ length: 45 }, (_, id) => ({ id, group: id < 38 ? 0 : 1, name: 'abc'[id % 3], n: id % 7 })),
  )
  return ds
}

const queries = [
  { sort: '' },
  { sort: 'name DESC, n', rowFilter: 'n > 2' },
  { sort: 'amount', rowFilter: 'amount < 6' },
  { sort: 'n', rowFilter: 'Parent(Members).total > 20 OR n > Avg(n)' },
  { sort: 'name', rowFilter: (values) => values.n % 2 === 1, rowStateFilter: 'originalRows' },
  { sort: 'n', rowStateFilter: ['modifiedCurrent', 'modifiedOriginal', 'deleted'] },
]

function attempt(action) {
  try {
    action()
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
  }
}

function expectComputedColumnsCurrent({ tables: { Groups, Items } }) {
  const live = (rows) => [...rows].filter((row) => row.rowState !== 'deleted')
  const get = (row, column) => row.get(column, 'current')
  const numbers = (rows, column) => rows.map((row) => get(row, column)).filter((value) => value !== null)
  const orNull = (values, reduce) => (values.length > 0 ? values.reduce((a, b) => reduce(a, b)) : null)
  const items = live(Items.rows)
  for (const row of items) {
    const parent = live(Groups.rows).find((group) => get(group, 'id') === get(row, 'group'))
    const amount =
      parent && get(row, 'n') !== null ? decimal.multiply(get(row, 'n'), get(parent, 'rate')) : null
    expect([get(row, 'amount'), get(row, 'most')]).toEqual([amount, orNull(numbers(items, 'n'), Math.max)])
  }
  for (const group of live(Groups.rows)) {
    const members = items.filter((row) => get(row, 'group') === get(group, 'id'))
    expect(['total', 'size', 'least'].map((column) => get(group, column))).toEqual([
      orNull(numbers(members, 'amount'), decimal.add),
      members.length,
      orNull(numbers(members, 'n'), Math.min),
    ])
  }
}

const shown = (view) => Array.from(view, (each) => `${view.table.rows.indexOf(each.row)} ${each.rowVersion}`)

test('after any changes, each view and computed column equals a recomputation from scratch', () => {
  const property = fc.property(fc.array(change, { minLength: 5, maxLength: 25 }), (changes) => {
    const ds = open()
    const views = queries.map((query) => new DataView(ds.tables.Items, query))
    for (const apply of changes) {
      attempt(() => apply(ds))
      expectComputedColumnsCurrent(ds)
      queries.forEach((query, i) => {
        const fresh = new DataView(ds.tables.Items, query)
        expect(shown(views[i])).toEqual(shown(fresh))
        fresh.dispose()
      })
      for (const row of ds.tables.Items.select()) {
        expect(ds.tables.Items.find(row.get('id', 'current')).get('id', 'current')).toBe(
          row.get('id', 'current'),
        )
      }
      expect(ds.hasChanges()).toBe(
        Object.values(ds.tables).some(({ rows }) => [...rows].some((row) => row.rowState !== 'unchanged')),
      )
    }
  })
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 120) })
})

test("a view's events are enough to keep a count of its rows", () => {
  const property = fc.property(
    fc.array(change, { minLength: 5, maxLength: 25 }),
    fc.constantFrom(...queries),
    (changes, query) => {
      const ds = open()
      const view = new DataView(ds.tables.Items, query)
      let count = view.count
      view.on(
        'listChanged',
        ({ type }) => (count += { itemAdded: 1, itemDeleted: -1, reset: NaN }[type] ?? 0),
      )
      for (const apply of changes) {
        attempt(() => apply(ds))
        if (!Number.isNaN(count)) expect(count).toBe(view.count)
        count = view.count
      }
    },
  )
  fc.assert(property, { seed: 2, numRuns: 100 })
})

test('a transaction that throws leaves rows, versions, edits, errors and views as they were', () => {
  const property = fc.property(
    fc.array(change, { maxLength: 8 }),
    fc.array(change, { minLength: 1, maxLength: 12 }),
    (before, undone) => {
      const ds = open()
      const views = queries.map((query) => new DataView(ds.tables.Items, query))
      for (const apply of before) attempt(() => apply(ds))
      const state = () => [ds.toJSON(), views.map(shown), [...ds.tables.Items.rows]]
      const expected = state()
      expect(() =>
        ds.transaction(() => {
          for (const apply of undone) attempt(() => apply(ds))
          throw new Error('Changed my mind')
        }),
      ).toThrow('Changed my mind')
      const [json, lists, rows] = state()
      expect([json, lists]).toEqual(expected.slice(0, 2))
      expect(rows.every((row, i) => row === expected[2][i])).toBe(true)
      expectComputedColumnsCurrent(ds)
    },
  )
  fc.assert(property, { seed: 3, numRuns: Number(process.env.RUNS ?? 120) })
})

test('any state survives toJSON and fromJSON', () => {
  const property = fc.property(fc.array(change, { maxLength: 15 }), (changes) => {
    const ds = open()
    for (const apply of changes) attempt(() => apply(ds))
    const restored = DataSet.fromJSON(JSON.stringify(ds))
    expect(restored.toJSON()).toEqual(ds.toJSON())
    expectComputedColumnsCurrent(restored)
  })
  fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 100) })
})
