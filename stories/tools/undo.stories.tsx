import { useState } from 'react'
import { UndoHistory } from 'rowbind'
import { BindingNavigator, DataGrid, EditDialog, TextBox, useBindingSource } from 'rowbind/react'
import { lineColumns, orderColumns, useShop } from '../grid/shop.js'

export default { title: 'Tools/Undo' }

/** Edit in either grid, the box or the dialog. Ctrl+Z takes each change back, and goes to its row. */
export function Orders() {
  const shop = useShop(4)
  const [history] = useState(() => new UndoHistory(shop))
  const [open, setOpen] = useState(false)
  const orders = useBindingSource(shop, 'Orders')
  const lines = useBindingSource(orders, 'OrderLines')
  return (
    <div className="stack">
      <BindingNavigator source={orders} history={history}>
        <button type="button" className="rb-button" onClick={() => setOpen(true)}>
          Open
        </button>
      </BindingNavigator>
      <DataGrid dataSource={orders} caption="Orders" height={290} columns={orderColumns(shop)} />
      <TextBox source={orders} field="ShipTo" label="Destination" />
      <DataGrid dataSource={lines} caption="Order lines" height={230} columns={lineColumns(shop)} />
      <EditDialog source={orders} open={open} onClose={() => setOpen(false)} />
    </div>
  )
}
