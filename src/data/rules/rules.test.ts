import { DataSet, DataTable, defineSchema, UndoHistory } from 'rowbind'
import { importFile } from 'rowbind/sheets'
import { readXmlSchema, writeXmlSchema } from 'rowbind/xml'
import { describe, expect, test } from 'vitest'

let calls = 0
const books = defineSchema({
  tables: {
    Bills: {
      displayMember: 'Number',
      lockedWhen: { when: "Status = 'posted'", message: 'It is posted.', except: ['Status'] },
      columns: {
        ID: { type: 'int32', generated: true },
        Number: { type: 'string', lockedWhen: 'Size > 5' },
        Status: {
          type: 'string',
          choices: ['draft', { value: 'posted', text: 'Sent out' }],
          defaultValue: 'draft',
        },
        Size: { type: 'int64', choices: [1n, 9n] },
        Call: { type: 'int32', defaultValue: () => ++calls },
        Made: { type: 'date', generated: true, allowNull: false },
      },
      primaryKey: ['ID'],
    },
    Items: {
      lockedWhen: "Parent(Has).Status = 'posted'",
      columns: { ID: { type: 'int32' }, Bill: { type: 'int32' } },
      primaryKey: ['ID'],
    },
  },
  relations: {
    Has: { parent: { table: 'Bills', columns: ['ID'] }, child: { table: 'Items', columns: ['Bill'] } },
  },
  queries: { Open: { table: 'Bills', parameters: { days: { type: 'int32' } } } },
  commands: { Post: { returns: { type: 'boolean' } } },
})

function open(ds = new DataSet(books)) {
  const { Bills, Items } = ds.tables
  Bills.load([
    { ID: 1, Status: 'draft', Size: 9n },
    { ID: 2, Status: 'posted' },
    { ID: 3, Status: 'older' },
  ])
  Items.load([
    { ID: 1, Bill: 1 },
    { ID: 2, Bill: 2 },
  ])
  return { ds, Bills, Items }
}
const codeOf = (action) => {
  try {
    action()
  } catch (error) {
    return error.code
  }
}
function fromXsd() {
  const ds = new DataSet()
  readXmlSchema(ds, writeXmlSchema(new DataSet(books)))
  return ds
}

test.each([
  ['the schema', () => new DataSet(books)],
  ['a clone', () => new DataSet(books).clone()],
  ['JSON', () => DataSet.fromJSON(JSON.stringify(new DataSet(books)))],
  ['XSD', fromXsd],
])('the rules hold in a data set from %s', (_, make) => {
  const { ds, Bills, Items } = open(make())
  const locked = [
    () => (Bills.find(2).Number = 'x'),
    () => (Bills.find(1).Number = 'x'),
    () => Bills.find(2).delete(),
    () => Items.find(2).delete(),
    () => (Items.find(1).Bill = 2),
    () => Items.add({ ID: 3, Bill: 2 }),
  ]
  expect(locked.map(codeOf)).toEqual(locked.map(() => 'ReadOnly'))
  expect([
    codeOf(() => (Bills.find(1).Status = 'Draft')),
    codeOf(() => Bills.add({ Size: 2 })),
    ds.hasChanges(),
  ]).toEqual(['Validation', 'Validation', false])
  expect([
    Bills.getLock(Bills.find(2)),
    Bills.getLock(Bills.find(2), 'Status'),
    Bills.displayMember,
    Bills.add({}).ID,
  ]).toEqual(['It is posted.', undefined, 'Number', -2])
  expect(Bills.getColumn('Status').choices).toEqual([
    { value: 'draft', text: 'draft' },
    { value: 'posted', text: 'Sent out' },
  ])
  expect([Bills.extendedProperties, ds.toJSON().queries, ds.toJSON().commands]).toEqual([
    {},
    books.queries,
    books.commands,
  ])
  Bills.find(3).Number = 'A value that is no choice does not stop other edits'
})

describe('a lock', () => {
  test('holds in an open edit and with constraints off, but not against putting back, loading or removing', () => {
    const { ds, Bills, Items } = open()
    Items.find(1).ID = 5
    Bills.load([{ ID: 1, Status: 'posted' }])
    Items.find(5).ID = 1
    ds.enforceConstraints = false
    Bills.find(1).beginEdit()
    expect(codeOf(() => (Bills.find(1).Call = 1))).toBe('ReadOnly')
    Bills.remove(Bills.find(2))
    expect([Items.rows.count, codeOf(() => Items.find(1).delete())]).toEqual([2, 'ReadOnly'])
    expect(Items.copy().lockedWhen).toBeUndefined()
  })

  test('stops undo once the change that locks is saved', () => {
    const { ds, Bills, Items } = open()
    const history = new UndoHistory(ds)
    ds.batch(() => (Items.add({ ID: 3, Bill: 1 }), (Bills.find(1).Status = 'posted')))
    ds.acceptChanges()
    expect(() => history.undo()).toThrow(/locked/)
    expect(ds.hasChanges()).toBe(false)
  })

  test('stops an import, which reads choices by their texts and calls defaults', async () => {
    const { Bills, Items } = open()
    await expect(importFile(Items, 'ID,Bill\n7,1\n8,2')).rejects.toMatchObject({
      issues: [{ code: 'ReadOnly', row: 3 }],
    })
    await expect(importFile(Bills, 'Number,Status\nA,lost')).rejects.toMatchObject({
      issues: [{ code: 'Validation', column: 'Status' }],
    })
    await importFile(Bills, 'Number,Status\nA,sent out')
    expect(Bills.select("Number = 'A'").map(({ Status, Call }) => [Status, Call])).toEqual([
      ['posted', calls],
    ])
  })
})

test('a default that is a function runs once for each new row, and never for a load or a copy', () => {
  const before = calls
  const { ds, Bills } = open()
  Bills.add(Bills.newRow())
  Bills.add({ Call: 0 })
  DataSet.fromJSON(ds.copy().toJSON(), books)
  expect([calls - before, Bills.find(1).Call]).toEqual([1, null])
  const table = new DataTable('T', { columns: { f: { type: 'object', defaultValue: open } } })
  expect(table.add({}).f).toBe(open)
})

test('being temporary belongs to the value, in copies and JSON too', () => {
  const { ds, Bills } = open()
  Bills.add({}).delete()
  Bills.add({ ID: -1 })
  Bills.add({})
  for (const each of [ds, ds.copy(), ds.getChanges(), DataSet.fromJSON(JSON.stringify(ds))])
    expect(
      each
        .toJSON()
        .tables[0].rows.slice(-2)
        .map(({ current, temporary }) => [current[0], temporary]),
    ).toEqual([
      [-1, undefined],
      [-2, ['ID']],
    ])
})

test.each([
  [{ lockedWhen: 'Nothing = 1' }, {}, /lockedWhen of T.*Nothing/],
  [{ lockedWhen: { when: 'a = 1', except: ['b'] } }, {}, /'b'/],
  [{ lockedWhen: 'Sum(a) > 1' }, {}, /whole table/],
  [{ displayMember: 'b' }, {}, /'b'/],
  [{}, { choices: [] }, /one or more/],
  [{}, { choices: [1, 1] }, /twice/],
  [{}, { choices: [1], defaultValue: 2 }, /default/],
  [{}, { generated: true, defaultValue: 2 }, /generated rules out/],
])('a faulty rule is refused where the schema is written: %j %j', (table, column, message) => {
  expect(() =>
    defineSchema({ tables: { T: { ...table, columns: { a: { type: 'int32', ...column } } } } }),
  ).toThrow(message)
})

test('unique can be set at run time', () => {
  const { Bills } = open()
  const [status, size] = [Bills.getColumn('Status'), Bills.getColumn('Size')]
  status.unique = true
  expect([codeOf(() => Bills.add({})), codeOf(() => (size.unique = true)), size.unique]).toEqual([
    'Constraint',
    'Argument',
    false,
  ])
  status.unique = false
  Bills.add({})
  expect(() => (Bills.getColumn('ID').unique = false)).toThrow(/primary key/)
})
