import { useState } from 'react'
import { UndoHistory } from 'rowbind'
import {
  BindingNavigator,
  ComboBox,
  DataGrid,
  Label,
  NumberBox,
  runningTotal,
  TextBox,
  useErrorReporter,
} from 'rowbind/react'
import { useStock } from './stock.js'

export default { title: 'Entry/Codes and copies' }

const stack = { display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 12 }

/** Type part of a name or a code, or the barcode 400123450004 and Enter. Text that matches nothing can be added. */
export function Lookups() {
  const { ds, lines } = useStock()
  const lookup = {
    dataSource: ds.tables.Items,
    columns: ['Code', 'Name', 'Stock'],
    searchMembers: ['Code', 'Barcode'],
    onCreate: async (Name: string) => ds.tables.Items.add({ Name }),
  } as const
  return (
    <div style={stack}>
      <ComboBox source={lines} field="ItemID" {...lookup} style={{ maxWidth: 320 }} />
      <DataGrid
        dataSource={lines}
        aria-label="Lines"
        columns={[{ mappingName: 'ItemID', flex: 1, lookup }, { mappingName: 'Quantity' }]}
      />
    </div>
  )
}

/** The dash types itself. Edit in the middle, or paste `nut0010`. */
export function Mask() {
  const { items } = useStock()
  return (
    <div style={{ maxWidth: 320 }}>
      <TextBox source={items} field="Code" mask=">LLL-0000" />
      <Label source={items} field="Code" label="Stored" />
    </div>
  )
}

/** Type `many` and leave the field. The button's value then replaces that text and its message. */
export function ValueFromCode() {
  const { lines } = useStock()
  return (
    <div style={{ maxWidth: 320 }}>
      <NumberBox source={lines} field="Quantity" />
      <button className="rb-button" onClick={() => lines.current?.set('Quantity', 12)}>
        A dozen
      </button>
    </div>
  )
}

/** One undo takes back the copy with all its lines. */
export function Duplicate() {
  const { ds, receipts, lines } = useStock()
  const [history] = useState(() => new UndoHistory(ds))
  const report = useErrorReporter()
  return (
    <div style={stack}>
      <BindingNavigator source={receipts} history={history}>
        <button
          className="rb-button"
          onClick={() => receipts.duplicate({ include: ['ReceiptLines'] }).catch(report)}
        >
          Duplicate
        </button>
      </BindingNavigator>
      <TextBox source={receipts} field="Supplier" style={{ maxWidth: 320 }} />
      <DataGrid dataSource={lines} aria-label="Lines" />
    </div>
  )
}

/** Sort by any column, or filter: each line keeps the total that it has by date. */
export function RunningTotal() {
  const { ds } = useStock()
  return (
    <DataGrid
      dataSource={ds.tables.Lines}
      aria-label="Purchases"
      height={420}
      filterRow
      columns={[
        { mappingName: 'Day' },
        { mappingName: 'ItemID', flex: 1, lookup: { dataSource: ds.tables.Items } },
        { mappingName: 'Quantity' },
        { mappingName: 'Amount', format: 'C' },
        runningTotal({ column: 'Amount', sort: 'Day, ID', headerText: 'Spent so far', format: 'C' }),
      ]}
    />
  )
}
