import { type ReactElement, useState } from 'react'
import {
  ComboBox,
  DataGrid,
  EditDialog,
  Label,
  NumberBox,
  useBindingSource,
  useSourceState,
} from 'rowbind/react'
import { Products, type Source } from './data.js'

const PERCENT = '0.##%'

export const lineColumns = [
  {
    mappingName: 'ProductID',
    width: 200,
    flex: 1,
    lookup: { dataSource: Products, displayMember: 'ProductName' },
  },
  { mappingName: 'UnitPrice', width: 115, format: 'C' },
  { mappingName: 'Quantity', width: 105 },
  { mappingName: 'Discount', width: 105, format: PERCENT },
  { mappingName: 'LineTotal', width: 125, format: 'C' },
] as const

export function OrderLines({ orders }: { orders: Source<'Orders'> }): ReactElement {
  const lines = useBindingSource(orders, 'OrderLines', { sort: 'ProductID' })
  const hasLine = useSourceState(lines, ({ count }) => count > 0)
  const [editing, setEditing] = useState(false)

  return (
    <section className="card lines">
      <header>
        <h2>Order lines</h2>
        <button className="rb-button" disabled={!hasLine} onClick={() => setEditing(true)}>
          Edit line
        </button>
      </header>
      <DataGrid
        dataSource={lines}
        aria-label="Order lines"
        height={250}
        columns={lineColumns}
        commands={[{ label: 'Edit line', run: () => setEditing(true), isDefault: true }]}
      />
      <Label source={orders} field="Total" label="Order total" format="C" className="total" />

      <EditDialog source={lines} title="Edit line" open={editing} onClose={() => setEditing(false)}>
        <ComboBox source={lines} field="ProductID" dataSource={Products} displayMember="ProductName" />
        <div className="fields">
          <NumberBox source={lines} field="UnitPrice" format="C" />
          <NumberBox source={lines} field="Quantity" />
          <NumberBox source={lines} field="Discount" format={PERCENT} />
          <Label source={lines} field="LineTotal" format="C" />
          <Label source={orders} field="Total" label="Order total" format="C" />
        </div>
      </EditDialog>
    </section>
  )
}
