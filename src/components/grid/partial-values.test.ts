import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import { writeCsv } from 'rowbind/sheets'
import { expect, onTestFinished, test } from 'vitest'
import { openGrid } from '../../../test/open-grid.js'

const int = { type: 'int32' }
const schema = {
  tables: {
    Items: {
      columns: {
        ID: int,
        Name: { type: 'string' },
        Stock: { ...int, expression: 'Sum(Child.N)' },
        Label: { type: 'string', expression: "Name + ' ' + Stock" },
      },
      primaryKey: ['ID'],
    },
    Lines: { columns: { ID: int, Item: int, N: int }, primaryKey: ['ID'] },
  },
  relations: {
    Moves: { parent: { table: 'Items', columns: ['ID'] }, child: { table: 'Lines', columns: ['Item'] } },
  },
}
const rows = {
  Items: [{ ID: 1, Name: 'Tea' }],
  Lines: [
    { ID: 1, Item: 1, N: 2 },
    { ID: 2, Item: 1, N: 619 },
  ],
}

test('a total over some of its rows is never shown, written, sorted, grouped or filtered as the whole', async () => {
  const ds = new DataSet(schema)
  const { Items, Lines } = ds.tables
  const adapter = new RestAdapter(ds, {
    transport: {
      fetch: async ({ table, limit }) => ({ rows: rows[table].slice(0, limit) }),
      save: async () => [],
    },
  })
  await adapter.fill('Items')
  await adapter.fill('Lines', { limit: 1 })
  const items = openGrid(new BindingSource(Items), { filterRow: true, groupBy: ['Stock'] })
  const lookups = ['Label', ({ Name, Stock }) => `${Name} (${Stock.toFixed()})`].map((displayMember) =>
    openGrid(Lines, { columns: [{ mappingName: 'Item', lookup: { dataSource: Items, displayMember } }] }),
  )
  onTestFinished(() => [items, ...lookups].forEach(({ close }) => close()))
  const rowIn = ({ state }) => state().body.lines.find(({ kind }) => kind === 'row')
  const seen = () => [
    rowIn(items).values.Stock,
    ...lookups.map((grid) => rowIn(grid).lookupTexts[0]),
    writeCsv(Items, { columns: ['Name', 'Stock'] })
      .trim()
      .split('\r\n')[1],
    items.state().header.groupBy,
    Object.values(items.state().filters.errors),
  ]
  const { grid } = items
  grid.run(() => grid.query.setSort([{ column: 'Stock', descending: false }]))
  expect(items.state().outer.messages).toEqual(['Stock is not loaded in every row'])
  grid.run(() => grid.query.setFilter('Stock', '>600'))
  expect(seen()).toEqual([null, 'Tea', 'Tea', 'Tea,', [], ['Stock is not loaded in every row']])

  await adapter.fill('Lines')
  expect(seen()).toEqual([621, 'Tea 621', 'Tea (621)', 'Tea,621', ['Stock'], []])
})
