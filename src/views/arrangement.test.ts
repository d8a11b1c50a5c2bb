import fc from 'fast-check'
import { DataTable, DataView } from 'rowbind'
import { expect, test } from 'vitest'
import { RecordFilter } from '../data/computed/row-filter.js'

const backwards = (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : b - a)

function open(count) {
  const table = new DataTable('T', {
    columns: { A: { type: 'int32' }, B: { type: 'int32' }, C: { type: 'int32', expression: 'B * 2' } },
  })
  table.load(Array.from({ length: count }, (_, i) => ({ A: i % 3, B: i % 7 === 0 ? null : i % 11 })))
  return { table, view: new DataView(table) }
}

test('an arranged view and its tallies follow edits as a fresh one would', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom('A', 'B', 'delete'), fc.nat(9)))
  fc.assert(
    fc.property(fc.constantFrom(20, 400), edits, (count, steps) => {
      const { table, view } = open(count)
      const [b, c] = [table.getColumn('B').store, table.getColumn('C').store]
      view.configure({
        sort: 'B',
        comparers: new Map([['B', backwards]]),
        groupBy: [{ column: 'A', descending: true }],
        extraFilters: [new RecordFilter((record) => b.get(record) !== 5, 'B <> 5')],
      })
      const sum = () => [...view].reduce((total, { C }) => total + C, 0)
      let running = sum()
      view.tallies.add((record, by) => (running += by * c.get(record)))
      for (const [index, column, value] of steps) {
        const item = view.at(index % view.count)
        if (column === 'delete') item?.delete()
        else item?.set(column, value)
      }
      const expected = table
        .select()
        .filter((row) => row.B !== 5)
        .sort((x, y) => y.A - x.A || backwards(x.B, y.B))
      expect([...view].map(({ A, B }) => [A, B])).toEqual(expected.map(({ A, B }) => [A, B]))
      expect(running).toBe(sum())
      expect(view.findRows(3)).toHaveLength(expected.filter((row) => row.B === 3).length)
    }),
    { seed: 5, numRuns: 40 },
  )
})

test('a new sort drops the comparers of the old one', () => {
  const { view } = open(20)
  view.configure({ sort: 'B', comparers: new Map([['B', backwards]]) })
  view.sort = 'B DESC'
  expect(view.at(0).B).toBe(10)
})
