import { DataTable } from 'rowbind'
import { expect, test } from 'vitest'
import { openGrid } from '../../../../test/open-grid.js'

function open() {
  const table = new DataTable('T', {
    columns: {
      ID: { type: 'int32' },
      Name: { type: 'string' },
      Price: { type: 'decimal' },
      At: { type: 'dateTime' },
      Kind: { type: 'int32' },
    },
  })
  table.load([
    [1, "O'Neil", '9.5', '2026-03-01T00:00:00', 1],
    [2, '50% [a]*', '10', '2026-03-01T18:30:00', 2],
    [3, null, '10.000000000000000001', '2026-03-02T00:00:00', 2],
    [4, 'neil', null, null, null],
  ])
  const lookup = {
    dataSource: [
      { id: 1, name: 'Tea' },
      { id: 2, name: 'Rice' },
    ],
    valueMember: 'id',
  }
  const columns = table.columns.map(({ name }) => ({
    mappingName: name,
    lookup: name === 'Kind' ? lookup : undefined,
  }))
  return { table, ...openGrid(table, { filterRow: true, columns }) }
}

test.each([
  ['Name', "o'n", [1]],
  ['Name', '% [a]*', [2]],
  ['Name', '=NEIL', [4]],
  ['Name', '=', [3]],
  ['Price', '<>', [1, 2, 3]],
  ['Price', '>10', [3]],
  ['Price', '10', [2]],
  ['Price', '..10', [1, 2]],
  ['At', '3/1/2026', [1, 2]],
  ['At', '>3/1/2026', [3]],
  ['At', '<>3/1/2026', [3]],
  ['At', '>=3/1/2026 18:00', [2, 3]],
  ['Kind', 'ric', [2, 3]],
  ['Kind', 'none', []],
])('%s %s, in memory and as an expression for a server', (name, text, ids) => {
  const { grid, source, table } = open()
  grid.run(() => grid.query.setFilter(name, text))
  expect([...source].map(({ ID }) => ID)).toEqual(ids)
  expect(table.select(source.view.settings.extraFilters[0].expression).map(({ ID }) => ID)).toEqual(ids)
})

test('hiding a column lifts its filter, and closing the grid lifts them all', () => {
  const { grid, source, close } = open()
  grid.run(() => [grid.query.setFilter('Price', '>9.9'), grid.query.setSearch('neil')])
  expect(source.count).toBe(0)
  grid.run(() => grid.layout.setHidden('Price', true))
  expect(source.count).toBe(2)
  close()
  expect(source.count).toBe(4)
})
