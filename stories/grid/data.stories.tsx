import { useEffect, useState } from 'react'
import { DataTable, DataView, type RowStateFilter } from 'rowbind'
import { DataGrid, useBindingSource } from 'rowbind/react'
import { orderColumns, useExposed, useShop } from './shop.js'

export default { title: 'Grid/Data' }

/** With no `columns`, the schema gives them. */
export function FromSchema() {
  return <DataGrid dataSource={useShop()} dataMember="Orders" caption="Orders" />
}

export function FromAnArray() {
  const [parts] = useState(() => [
    { part: 'Hex bolt', inStock: 420, metric: true },
    { part: 'Wing nut', inStock: 35, metric: false },
  ])
  useExposed({ parts })
  return <DataGrid dataSource={parts} aria-label="Parts" />
}

function makeSales(count: number) {
  const table = new DataTable('Sales', {
    columns: {
      ID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
      Item: { type: 'string' },
      Region: { type: 'string' },
      Day: { type: 'date' },
      Quantity: { type: 'int32' },
      Price: { type: 'decimal', scale: 2 },
      Shipped: { type: 'boolean' },
    },
    primaryKey: ['ID'],
  })
  const regions = ['North', 'South', 'East', 'West', 'Île', 'Coast', 'Highlands']
  const goods = ['Almond', 'Basil', 'Cocoa', 'Dill', 'Éclair', 'Fennel', 'Ginger', 'Honey']
  let seed = 1
  const next = (below: number) => (seed = (seed * 48271) % 2147483647) % below
  table.load(
    Array.from({ length: count }, (_, i) => ({
      ID: i + 1,
      Item: `${goods[next(8)]} ${next(600)}`,
      Region: regions[next(7)]!,
      Day: `2026-0${1 + next(9)}-${10 + next(19)}`,
      Quantity: 1 + next(99),
      Price: next(50_000) / 100,
      Shipped: next(3) > 0,
    })),
  )
  return table
}

export function MillionRows({ count = 1_000_000 }: { count?: number }) {
  const [table, setTable] = useState(() => makeSales(0))
  useEffect(() => {
    const timer = setTimeout(() => setTable(makeSales(count)), 100)
    return () => clearTimeout(timer)
  }, [count])
  const sales = useBindingSource(table)
  useExposed({ sales })
  return (
    <DataGrid
      dataSource={sales}
      caption={`${count.toLocaleString('en-US')} sales`}
      height={600}
      rowHeight={35}
      loading={table.rows.count === 0}
      filterRow
      quickSearch
      columns={[
        { mappingName: 'ID' },
        { mappingName: 'Item', flex: 1 },
        { mappingName: 'Region', flex: 1 },
        { mappingName: 'Day', format: 'd' },
        { mappingName: 'Quantity', format: 'N0', width: 130, total: 'sum' },
        { mappingName: 'Price', format: 'C', width: 170, total: 'sum' },
        { mappingName: 'Shipped' },
      ]}
    />
  )
}
MillionRows.tags = ['!autodocs']

/** Only the columns in view are drawn. */
export function ManyColumns() {
  const [rows] = useState(() =>
    Array.from({ length: 200 }, (_, row) =>
      Object.fromEntries(Array.from({ length: 300 }, (_, day) => [`Day ${day + 1}`, row * 1000 + day + 1])),
    ),
  )
  return <DataGrid dataSource={rows} aria-label="Readings" height={400} />
}

export function States() {
  const shop = useShop(0)
  const shared = { dataSource: shop.tables.Orders, columns: orderColumns(shop).slice(0, 4), readOnly: true }
  return (
    <div style={{ display: 'grid', gap: 24 }}>
      <DataGrid {...shared} caption="Empty" empty="No orders yet" />
      <DataGrid {...shared} caption="Loading" loading />
      <DataGrid {...shared} caption="Failed" error={new Error('The server did not answer.')} />
    </div>
  )
}

const STATES = [
  'currentRows',
  'added',
  'deleted',
  'modifiedCurrent',
  'modifiedOriginal',
  'originalRows',
  'unchanged',
] as const

/** Change, add and delete rows above, and see them by their state below. */
export function RowStateFilters() {
  const shop = useShop(5)
  const [view] = useState(() => new DataView(shop.tables.Orders, { rowStateFilter: 'modifiedOriginal' }))
  const show = (state: RowStateFilter) => Object.assign(view, { rowStateFilter: state })
  return (
    <div style={{ display: 'grid', gap: 16 }}>
      <DataGrid dataSource={shop.tables.Orders} caption="Edit here" columns={orderColumns(shop)} />
      <label>
        Rows to show{' '}
        <select
          defaultValue="modifiedOriginal"
          onChange={({ target }) => show(target.value as RowStateFilter)}
        >
          {STATES.map((state) => (
            <option key={state}>{state}</option>
          ))}
        </select>
      </label>
      <DataGrid dataSource={view} caption="By row state" columns={orderColumns(shop)} readOnly />
    </div>
  )
}
