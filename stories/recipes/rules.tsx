import { useState } from 'react'
import { DataSet, defineSchema, RestAdapter } from 'rowbind'
import { BindingNavigator, DataForm, DataGrid, useBindingSource } from 'rowbind/react'

const posted = 'This invoice is posted. Make it a draft and save, to change it.'

const books = defineSchema({
  tables: {
    Invoices: {
      displayMember: 'Number',
      lockedWhen: { when: "Status = 'posted'", message: posted, except: ['Status'] },
      columns: {
        ID: { type: 'int32', generated: true },
        Number: { type: 'string', allowNull: false },
        Status: {
          type: 'string',
          allowNull: false,
          defaultValue: 'draft',
          choices: [
            { value: 'draft', text: 'Draft' },
            { value: 'posted', text: 'Posted' },
          ],
        },
        Day: { type: 'date', defaultValue: () => new Date() },
      },
      primaryKey: ['ID'],
    },
    Items: {
      lockedWhen: { when: "Parent(InvoiceItems).Status = 'posted'", message: posted },
      columns: {
        ID: { type: 'int32', generated: true },
        Invoice: { type: 'int32' },
        Text: { type: 'string' },
        Unit: { type: 'string', choices: ['hour', 'day', 'piece'], defaultValue: 'hour' },
        Amount: { type: 'decimal', scale: 2 },
      },
      primaryKey: ['ID'],
    },
  },
  relations: {
    InvoiceItems: {
      parent: { table: 'Invoices', columns: ['ID'] },
      child: { table: 'Items', columns: ['Invoice'] },
    },
  },
})

function openBooks() {
  const ds = new DataSet(books)
  ds.tables.Invoices.load([
    { ID: 1, Number: '2026-001', Status: 'posted', Day: '2026-03-02' },
    { ID: 2, Number: '2026-002', Status: 'draft', Day: '2026-03-09' },
  ])
  ds.tables.Items.load([
    { ID: 1, Invoice: 1, Text: 'Survey', Unit: 'day', Amount: 640 },
    { ID: 2, Invoice: 2, Text: 'Drawings', Unit: 'hour', Amount: 95 },
  ])
  let lastId = 2
  // In place of `{ url: '/api' }`.
  return new RestAdapter(ds, {
    transport: {
      fetch: async () => ({ rows: [] }),
      save: async ({ changes }) =>
        changes.map(({ op }) => ({ status: 'saved', row: op === 'insert' ? { ID: ++lastId } : undefined })),
    },
  })
}

export function Invoices() {
  const [adapter] = useState(openBooks)
  const invoices = useBindingSource(adapter.dataSet, 'Invoices')
  const items = useBindingSource(invoices, 'InvoiceItems')
  return (
    <div className="stack">
      <BindingNavigator source={invoices} adapter={adapter} />
      <DataForm source={invoices} fields={['Number', 'Status', 'Day']} />
      <DataGrid
        dataSource={items}
        caption="Items"
        height={200}
        columns={[
          { mappingName: 'Text', flex: 1 },
          { mappingName: 'Unit' },
          { mappingName: 'Amount', format: 'N2' },
        ]}
      />
    </div>
  )
}
