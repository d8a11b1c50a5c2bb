import { DataTable, DataView } from 'rowbind'
import { expect, test, vi } from 'vitest'
import { Lookup, LookupList } from './lookup.js'

test('an edit costs a lookup nothing unless it moves a row or changes a column in use', () => {
  const table = new DataTable('Goods', {
    columns: {
      ID: { type: 'int32' },
      Name: { type: 'string' },
      Stock: { type: 'int32' },
      Rank: { type: 'int32' },
    },
    primaryKey: ['ID'],
  })
  table.load(Array.from({ length: 500 }, (_, i) => ({ ID: i, Name: `Item ${i}`, Rank: i })))
  const view = new DataView(table, { sort: 'Rank' })
  const lookup = new Lookup(LookupList.of(view))
  const read = () => [lookup.textOf(7), lookup.indexOf(7), lookup.search('pear')]
  expect(read()).toEqual(['Item 7', 7, []])
  const passes = vi.spyOn(view, 'records')
  table.find(7).Stock = 3
  expect(read()).toEqual(['Item 7', 7, []])
  expect(passes).not.toHaveBeenCalled()
  table.find(7).Name = 'Pear'
  expect(read()).toEqual(['Pear', 7, [7]])
  expect(passes).toHaveBeenCalledOnce()
  table.find(7).Rank = -1
  expect(read()).toEqual(['Pear', 0, [0]])
  table.find(7).ID = 900
  expect(read()).toEqual(['7', -1, [0]])
  table.rejectChanges()
  expect(read()).toEqual(['Item 7', 7, []])
})
