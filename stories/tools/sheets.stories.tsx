import { useState } from 'react'
import type { BindingSource, Shape } from 'rowbind'
import { DataGrid, type GridColumnStyle, type GridLayout, useBindingSource } from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'
import { Sample } from '../controls/sample.js'

export default { title: 'Tools/Sheets', component: ImportDialog }

function List({ source, columns }: { source: BindingSource<Shape>; columns?: GridColumnStyle[] }) {
  const [layout, setLayout] = useState<GridLayout>()
  const [importing, setImporting] = useState(false)
  const list = { dataSource: source, columns }
  return (
    <div style={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 12 }}>
      <div style={{ display: 'flex', gap: 8 }}>
        <button className="rb-button" onClick={() => setImporting(true)}>
          Import…
        </button>
        <ExportButton {...list} layout={layout} />
      </div>
      <DataGrid {...list} aria-label="Rows" height={320} quickSearch onLayoutChange={setLayout} />
      <ImportDialog {...list} open={importing} onClose={() => setImporting(false)} />
    </div>
  )
}

function Orders({ ds, orders }: Sample) {
  return (
    <List
      source={orders}
      columns={[
        { mappingName: 'ShipName', headerText: 'Customer', flex: 1 },
        { mappingName: 'CityID', lookup: { dataSource: ds.tables.Cities } },
        { mappingName: 'OrderDate' },
        { mappingName: 'Freight', format: 'C' },
        { mappingName: 'Notes', hidden: true },
      ]}
    />
  )
}

function Lines({ orders }: Sample) {
  return <List source={useBindingSource(orders, 'OrderLines')} />
}

export const Basic = { render: () => <Sample width={900}>{(sample) => <Orders {...sample} />}</Sample> }
export const Detail = { render: () => <Sample width={900}>{(sample) => <Lines {...sample} />}</Sample> }
export const ReadOnly = {
  render: () => (
    <Sample width={900} state="readOnly">
      {(sample) => <Orders {...sample} />}
    </Sample>
  ),
}
