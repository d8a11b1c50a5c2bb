import { BindingSource, DataSet, defineSchema, RestAdapter } from 'rowbind'
import { ConflictDialog, DataGrid, DataSetInspector } from 'rowbind/react'
import { ExportButton, ImportDialog } from 'rowbind/react/sheets'

const ds = new DataSet(defineSchema({ tables: { Orders: { columns: { Freight: { type: 'decimal' } } } } }))
const adapter = new RestAdapter(ds, { url: '/api' })
const dataSource = new BindingSource(ds, 'Orders')
const list = { dataSource, columns: [{ mappingName: 'Freight', format: 'C' }] } as const

export const accepted = [
  <DataGrid {...list} />,
  <ExportButton {...list} />,
  <ImportDialog {...list} open onClose={(result) => result?.added} />,
  <ConflictDialog adapter={adapter} columns={{ Orders: list.columns }} />,
  <DataSetInspector dataSet={ds} />,
]

export const refused = [
  // @ts-expect-error A misspelt column
  <ExportButton dataSource={dataSource} columns={[{ mappingName: 'Fright' }]} />,
  // @ts-expect-error A misspelt table
  <ConflictDialog adapter={adapter} columns={{ Order: [] }} />,
]
