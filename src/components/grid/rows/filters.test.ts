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
  grid.run(() => grid.table.layout.setHidden('Price', true))
  expect(source.count).toBe(2)
  close()
  expect(source.count).toBe(4)
})

function openShown(type, format, values, own = {}) {
  const table = new DataTable('T', { columns: { ID: { type: 'int32' }, Value: { type } } })
  table.load(values.map((value, i) => [i, value]))
  const columns = [{ mappingName: 'Value', format, nullText: 'unknown' }]
  return { table, ...openGrid(table, { filterRow: true, columns, ...own }) }
}

const times = ['2026-02-09T08:15:00', '2026-02-09T08:15:20.5', '2026-02-28T08:16:00', '2027-03-01T08:15:59']
const amounts = ['-1.005', '-0.995', '0.995', '1.004', '1.005', '100', '100.4', '1200']
const formatted = [
  ...[undefined, 'g', 'd', 'Y', 't', 'yyyy'].map((format) => ['dateTime', format, times]),
  ['date', 'Y', ['2026-02-01', '2026-02-28', '2026-03-01']],
  ['dateTimeOffset', 'g', times.map((time) => `${time}+00:00`)],
  ...['C', 'N0', 'P0'].flatMap((format) => ['decimal', 'double'].map((type) => [type, format, amounts])),
  ['double', undefined, [0.1 + 0.2, 0.3, 0.31]],
  ['int32', (days) => `${Math.floor(days / 7)} weeks`, [7, 13, 14, null]],
  ['string', (code) => ({ a: 'open', b: 'shut', c: 'open' })[code], ['a', 'b', 'c']],
]

test.each(formatted)(
  'a filter, a search and a group take a %s in the format %s as it is shown',
  (type, format, values) => {
    const { grid, source, table } = openShown(type, format, values)
    const shown = table.select().map(({ Value }) => grid.table.column('Value').textOf(Value))
    for (const text of shown) {
      const alike = shown.flatMap((other, id) => (other === text ? id : []))
      grid.run(() => grid.query.setFilter('Value', text))
      expect(
        [...source].map(({ ID }) => ID),
        text,
      ).toEqual(alike)
      grid.run(() => [grid.query.setFilter('Value', ''), grid.query.setSearch(text)])
      expect(
        [...source].map(({ ID }) => ID),
        text,
      ).toEqual(expect.arrayContaining(alike))
      grid.run(() => grid.query.setSearch(''))
    }
    const { lines } = openShown(type, format, values, { groupBy: ['Value'] }).state().body
    const headings = lines.filter(({ kind }) => kind === 'group').map(({ text }) => text)
    expect(headings.toSorted()).toEqual([...new Set(shown)].sort())
  },
)

test.each([
  ['1.00', [2, 3]],
  ['>1.00', [4, 5, 6, 7]],
  ['<-1.00', [0]],
  ['1.004', [3]],
])('%s compares with amounts as they are shown, also on a server', (text, ids) => {
  const { grid, source, table } = openShown('decimal', 'N2', amounts)
  grid.run(() => grid.query.setFilter('Value', text))
  expect([...source].map(({ ID }) => ID)).toEqual(ids)
  expect(table.select(source.view.settings.extraFilters[0].expression).map(({ ID }) => ID)).toEqual(ids)
})

test('no two groups have one heading', () => {
  const lookup = { dataSource: [1, 2].map((id) => ({ id, name: 'Porter' })), valueMember: 'id' }
  const items = [
    { by: 1, note: null },
    { by: 2, note: '' },
  ]
  const headings = (name) =>
    openGrid(items, { groupBy: [name], columns: [{ mappingName: 'by', lookup }, { mappingName: 'note' }] })
      .state()
      .body.lines.flatMap(({ text }) => text ?? [])
  expect([headings('by'), headings('note')]).toEqual([
    ['Porter (1)', 'Porter (2)'],
    ['(blank)', '(empty text)'],
  ])
})
