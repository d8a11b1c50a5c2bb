// Answers of Windows Forms and ADO.NET that the recorded scenarios have no op for.
import { BindingSource, DataSet, DataTable } from 'rowbind'
import { expect, test } from 'vitest'

const schema = { tables: { Notes: { columns: { Id: { type: 'int32' } }, primaryKey: ['Id'] } } } as const

test.each([
  ['dataSource', 'dataMember'],
  ['dataMember', 'dataSource'],
])('%s can be assigned before %s, and a sort waits for both', (...order) => {
  const ds = new DataSet(schema)
  ds.tables.Notes.load([[1], [2]])
  const source = new BindingSource(undefined, undefined, { sort: 'Id DESC' })
  const [first, second] = order.map((name) => ({ [name]: name === 'dataSource' ? ds : 'Notes' }))
  Object.assign(source, first)
  expect([source.count, source.allowNew]).toEqual([0, false])
  Object.assign(source, second)
  expect([...source].map(({ Id }) => Id)).toEqual([2, 1])
})

test('a source with no data has a list of its own', () => {
  const [source, other] = [new BindingSource(), new BindingSource()]
  source.add({ x: 1 })
  expect([source.allowNew, source.current.x, other.count]).toEqual([true, 1, 0])
})

test('one object is a list of one, but a promise or a row is not', () => {
  const settings = { title: 'a' }
  const source = new BindingSource(settings)
  source.current.title = 'b'
  expect([source.count, settings.title]).toEqual([1, 'b'])
  for (const other of [Promise.resolve([]), new DataSet(schema).tables.Notes.add([1]), 7])
    expect(() => new BindingSource(other)).toThrow(/A data source must be/)
})

test.each([
  ['decimal', '13', 'boolean', true],
  ['decimal', '0', 'boolean', false],
  ['decimal', '2.5', 'int32', 2],
  ['char', '7', 'int32', 55],
  ['char', 'z', 'string', 'z'],
])('importRow takes the %s %s as a %s', (from, value, to, expected) => {
  const [source, target] = [from, to].map((type) => new DataTable('T', { columns: { a: { type } } }))
  expect(target.importRow(source.add([value])).a).toBe(expected)
})

test('a table with no name is given one', () => {
  const ds = new DataSet()
  expect([ds.addTable('').name, ds.addTable('').name]).toEqual(['Table1', 'Table2'])
})
