import { type DataSet, defineSchema } from 'rowbind'
import { ComboBox, DataGrid, Label, useBindingSource, useDataSet } from 'rowbind/react'

const billing = defineSchema({
  tables: {
    Invoices: {
      columns: {
        ID: { type: 'int32' },
        Client: { type: 'string' },
        Total: { type: 'decimal', expression: 'Sum(Child(InvoiceLines).Amount)' },
      },
      primaryKey: ['ID'],
    },
    Lines: {
      columns: {
        InvoiceID: { type: 'int32' },
        Work: { type: 'string', allowNull: false },
        Hours: { type: 'decimal', defaultValue: 1 },
        Rate: { type: 'decimal', scale: 2, defaultValue: 80 },
        Amount: { type: 'decimal', expression: 'Hours * Rate' },
      },
    },
  },
  relations: {
    InvoiceLines: {
      parent: { table: 'Invoices', columns: ['ID'] },
      child: { table: 'Lines', columns: ['InvoiceID'] },
    },
  },
})

function load({ tables }: DataSet<typeof billing>) {
  tables.Invoices.load([
    { ID: 1, Client: 'Harbour Deli' },
    { ID: 2, Client: 'Linden Market' },
    { ID: 3, Client: 'Old Mill Bakery' },
  ])
  tables.Lines.load([
    { InvoiceID: 1, Work: 'Menu design', Hours: 6, Rate: 80 },
    { InvoiceID: 1, Work: 'Photographs', Hours: '2.5', Rate: 110 },
    { InvoiceID: 2, Work: 'Shop sign', Hours: 4, Rate: 95 },
    { InvoiceID: 3, Work: 'Price labels', Hours: '1.5', Rate: 80 },
  ])
}

export function Invoices() {
  const invoices = useBindingSource(useDataSet(billing, load), 'Invoices')
  const lines = useBindingSource(invoices, 'InvoiceLines')
  return (
    <div className="stack">
      <div className="row">
        <ComboBox label="Invoice" dataSource={invoices} displayMember="Client" movesPosition />
        <Label source={invoices} field="Total" format="C" />
      </div>
      <DataGrid
        dataSource={lines}
        aria-label="Lines"
        columns={[
          { mappingName: 'Work', flex: 1 },
          { mappingName: 'Hours' },
          { mappingName: 'Rate', format: 'C' },
          { mappingName: 'Amount', format: 'C' },
        ]}
      />
    </div>
  )
}
