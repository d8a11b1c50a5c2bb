import { StrictMode, useEffect, useState } from 'react'
import { BindingNavigator, DataGrid, RowbindProvider, TextBox, useBindingSource } from 'rowbind/react'
import { orderColumns, useExposed, useShop } from './shop.js'

export default { title: 'Grid/Editing' }

function OrderGrid({
  count,
  ...allowed
}: {
  count?: number
  allowNew?: boolean
  allowEdit?: boolean
  allowRemove?: boolean
}) {
  const shop = useShop(count)
  const orders = useBindingSource(shop, 'Orders', allowed)
  useExposed({ orders })
  return (
    <div style={{ display: 'grid', gap: 12 }}>
      <BindingNavigator source={orders} />
      <DataGrid
        dataSource={orders}
        aria-label="Orders"
        height={560}
        rowHeight={35}
        columns={orderColumns(shop)}
      />
      <TextBox source={orders} field="ShipTo" label="Destination" style={{ maxWidth: 320 }} />
    </div>
  )
}

/** Type over a cell, or press F2. Esc takes back the cell, and then the row. */
export const Basic = () => (
  <StrictMode>
    <OrderGrid />
  </StrictMode>
)
export const Long = () => <OrderGrid count={500} />
export const NothingAllowed = () => <OrderGrid allowNew={false} allowEdit={false} allowRemove={false} />
export const NoNewRows = () => <OrderGrid allowNew={false} />

/** Select cells and copy them to a spreadsheet, paste a block back, press Ctrl+D, or drag the fill handle. */
export const Ranges = () => (
  <RowbindProvider locale="de-DE">
    <OrderGrid />
  </RowbindProvider>
)

/** The parent renders twenty times a second with new `columns`, and the grid does not mind. */
export function InlineColumns() {
  const shop = useShop()
  const [ticks, setTicks] = useState(0)
  useEffect(() => {
    const timer = setInterval(() => setTicks((before) => before + 1), 50)
    return () => clearInterval(timer)
  }, [])
  return (
    <DataGrid
      dataSource={shop.tables.Orders}
      aria-label="Orders"
      data-ticks={ticks}
      columns={[
        { mappingName: 'OrderID', cell: ({ value }) => <b>{value}</b> },
        {
          mappingName: 'CustomerID',
          lookup: { dataSource: shop.tables.Customers, displayMember: (customer) => customer.Name },
        },
        { mappingName: 'ShipTo', editor: (props) => <TextBox {...props} /> },
        { mappingName: 'Freight', format: { style: 'currency', currency: 'EUR' } },
      ]}
    />
  )
}
InlineColumns.tags = ['!autodocs']

/** Notes in `window.rendered` which rows have rendered. */
export function CountedRenders() {
  const shop = useShop()
  const [rendered] = useState<number[]>([])
  useExposed({ rendered })
  return (
    <DataGrid
      dataSource={shop.tables.Orders}
      aria-label="Orders"
      columns={[
        { mappingName: 'OrderID', className: ({ value }) => void rendered.push(value) },
        { mappingName: 'Freight', total: 'sum' },
      ]}
    />
  )
}
CountedRenders.tags = ['!autodocs', '!dev']
