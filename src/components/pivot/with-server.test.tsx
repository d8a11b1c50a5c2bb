// @vitest-environment jsdom
import { act, fireEvent, screen, waitFor, within } from '@testing-library/react'
import { BindingSource, DataSet, RestAdapter } from 'rowbind'
import { PictureBox, PivotGrid } from 'rowbind/react'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, expect, test } from 'vitest'
import { openEmptyDatabase } from '../../../test/empty-database.js'
import { show } from '../../../test/render.js'

const ID = { type: 'int32' }
const schema = {
  tables: {
    Items: {
      columns: { ID, Kind: { type: 'string' }, Photo: { type: 'binary', lazy: true } },
      primaryKey: ['ID'],
    },
    Sales: {
      columns: {
        ...{ ID, Item: ID, Day: { type: 'date' }, Count: ID, Price: { type: 'decimal' } },
        Sum: { type: 'decimal', expression: 'Count * Price' },
        Kind: { type: 'string', expression: 'Parent(ItemSales).Kind' },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    ItemSales: { parent: { table: 'Items', columns: ['ID'] }, child: { table: 'Sales', columns: ['Item'] } },
  },
}
const db = await openEmptyDatabase()
afterAll(() => db.destroy())
await createTables(db, schema)
const handle = createDataHandler({ db, schema, authorize: allowAll })
const connect = () =>
  new RestAdapter(new DataSet(schema), {
    url: 'http://localhost',
    fetch: (url, init) => handle(new Request(url, { ...init, signal: undefined })),
  })

const whole = connect()
const { Items, Sales } = whole.dataSet.tables
for (const [i, Kind] of ['Tools', 'Tools', "O'Rings", null].entries())
  Items.add({ ID: i, Kind, Photo: Uint8Array.from('GIF89a', (c) => c.charCodeAt(0)) })
for (let i = 0; i < 60; i++)
  Sales.add({
    ID: i,
    Item: i % 4,
    Day: i % 7 ? new Date(2025, i % 20, i % 28) : null,
    Count: i % 5 || null,
    Price: i / 8,
  })
await whole.save()

const cells = (name) => within(screen.getByRole('grid', { name })).getAllByRole('gridcell')
const texts = (name) => cells(name).map((cell) => cell.textContent)

test("a server's cross-tab equals that of all the rows, follows a save and a master, and drills down", async () => {
  const adapter = connect()
  await adapter.fill('Items')
  const items = new BindingSource(adapter.dataSet, 'Items')
  const props = {
    rows: ['Kind', 'Item'],
    columns: [{ mappingName: 'Day', interval: 'year' }],
    values: [
      { aggregate: 'count' },
      ...['sum', 'avg', 'max', 'count'].map((aggregate) => ({ aggregate, column: 'Sum' })),
    ],
    filter: 'ID > 2',
  }
  const { errors } = show(
    <>
      <PivotGrid {...props} aria-label="Here" dataSource={Sales} />
      <PivotGrid {...props} aria-label="There" dataSource={adapter.dataSet.tables.Sales} adapter={adapter} />
      <PivotGrid
        aria-label="Item"
        dataSource={new BindingSource(items, 'ItemSales')}
        adapter={adapter}
        values={[{ aggregate: 'min', column: 'ID' }]}
      />
    </>,
  )
  await waitFor(() => expect([texts('There'), texts('Item')]).toEqual([texts('Here'), ['0']]), {
    timeout: 20_000,
  })
  act(() => {
    for (const table of [Items, items.table]) table.find(3).Kind = 'Tools'
    items.moveTo(2)
  })
  expect(screen.getAllByText('Unsaved changes are not counted')).toHaveLength(2)
  await act(() => adapter.save())
  await waitFor(() => expect([texts('There'), texts('Item')]).toEqual([texts('Here'), ['2']]), {
    timeout: 20_000,
  })
  expect(adapter.dataSet.tables.Sales.rows.count).toBe(0)
  const cell = cells('There')[5]
  fireEvent.doubleClick(cell)
  const rows = await screen.findByRole('grid', { name: "Kind: O'Rings, Day: 2025" })
  await waitFor(() => expect(rows).toHaveAttribute('aria-rowcount', String(1 + Number(cell.textContent))), {
    timeout: 20_000,
  })
  expect(errors).toEqual([])
})

test('a picture box loads a lazy value, and a copy has it too', async () => {
  const adapter = connect()
  await adapter.fill('Items')
  const items = new BindingSource(adapter.dataSet, 'Items')
  items.moveLast()
  expect([...(await items.duplicate({ values: { ID: 9 } })).Photo]).toEqual([...Items.find(3).Photo])
  items.moveFirst()
  show(<PictureBox source={items} field="Photo" />)
  expect(await screen.findByRole('img', {}, { timeout: 20_000 })).toHaveAttribute(
    'src',
    'data:image/gif;base64,R0lGODlh',
  )
})
