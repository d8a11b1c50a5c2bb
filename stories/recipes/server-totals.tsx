import { useEffect, useState } from 'react'
import { DataSet, defineSchema, RestAdapter, type Transport } from 'rowbind'
import { DataGrid, useBindingSource } from 'rowbind/react'

const stock = defineSchema({
  tables: {
    Items: {
      columns: {
        ID: { type: 'int32' },
        Name: { type: 'string' },
        Stock: { type: 'int32', expression: 'Sum(Child(ItemMoves).Quantity)' },
      },
      primaryKey: ['ID'],
    },
    Moves: {
      columns: {
        ID: { type: 'int32' },
        Item: { type: 'int32' },
        Store: { type: 'string' },
        Quantity: { type: 'int32' },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    ItemMoves: { parent: { table: 'Items', columns: ['ID'] }, child: { table: 'Moves', columns: ['Item'] } },
  },
})

const items = [
  { ID: 1, Name: 'Green tea' },
  { ID: 2, Name: 'Plum jam' },
]
const moves = [
  { ID: 9001, Item: 1, Store: 'North', Quantity: 2 },
  { ID: 9002, Item: 2, Store: 'South', Quantity: -5 },
]

/** In place of `{ url: '/api' }`. */
const transport: Transport = {
  fetch: async ({ table }) =>
    table === 'Items'
      ? { rows: items, computed: [{ values: [621, 340], counts: [88, 52] }] }
      : { rows: moves },
  save: async ({ changes }) => changes.map(() => ({ status: 'saved' })),
  grants: async () => ({
    commands: [],
    tables: [
      { table: 'Items', insert: false, update: false, delete: false, writable: [] },
      {
        table: 'Moves',
        insert: false,
        update: "Store = 'North'",
        delete: false,
        writable: ['Item', 'Quantity'],
      },
    ],
  }),
}

export function Stock() {
  const [adapter] = useState(() => new RestAdapter(new DataSet(stock), { transport }))
  const { dataSet } = adapter
  useEffect(() => {
    void adapter.loadGrants()
    void adapter.fill('Items', { computed: ['Stock'] })
    void adapter.fill('Moves', { filter: 'ID > 9000' })
  }, [adapter])
  const today = useBindingSource(dataSet, 'Moves')
  return (
    <div className="stack">
      <DataGrid
        dataSource={today}
        caption="Today's movements"
        columns={[
          { mappingName: 'Item', flex: 1, lookup: { dataSource: dataSet.tables.Items } },
          { mappingName: 'Store' },
          { mappingName: 'Quantity' },
        ]}
      />
      <DataGrid
        dataSource={dataSet.tables.Items}
        caption="Items"
        columns={[
          { mappingName: 'Name', flex: 1 },
          { mappingName: 'Stock', total: 'sum' },
        ]}
      />
    </div>
  )
}
