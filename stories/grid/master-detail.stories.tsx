import { useState } from 'react'
import { DataGrid, RowbindProvider, useBindingSource } from 'rowbind/react'
import { lineColumns, orderColumns, useExposed, useShop } from './shop.js'

export default { title: 'Grid/Master-detail' }

export function TwoGrids() {
  const shop = useShop(4)
  const orders = useBindingSource(shop, 'Orders')
  const lines = useBindingSource(orders, 'OrderLines')
  useExposed({ orders, lines })
  return (
    <div style={{ display: 'grid', gap: 24 }}>
      <DataGrid dataSource={orders} caption="Orders" columns={orderColumns(shop)} />
      <DataGrid dataSource={lines} caption="Order lines" height={260} columns={lineColumns(shop)} />
    </div>
  )
}

export function NestedGrids() {
  const shop = useShop()
  return (
    <DataGrid
      dataSource={shop}
      dataMember="Customers"
      caption="Customers"
      details="expand"
      height={760}
      tableStyles={[
        {
          mappingName: 'Orders',
          columns: orderColumns(shop).filter(({ mappingName }) => mappingName !== 'CustomerID'),
        },
        { mappingName: 'Lines', columns: lineColumns(shop) },
      ]}
    />
  )
}

/** Each table has its own commands in the context menu: right-click a row, or press Shift+F10. */
export function DrillDownWithMenus() {
  const shop = useShop(400)
  const [opened, setOpened] = useState('')
  return (
    <RowbindProvider onError={console.warn}>
      <DataGrid
        dataSource={shop}
        dataMember="Customers"
        caption="Customers"
        details="drillDown"
        height={420}
        tableStyles={[
          {
            mappingName: 'Customers',
            commands: [
              { label: 'Open customer', isDefault: true, run: ({ row }) => setOpened(`Opened ${row.Name}`) },
              {
                label: 'Check credit',
                run: () => Promise.reject(new Error('The credit agency did not answer')),
              },
            ],
          },
          {
            mappingName: 'Orders',
            columns: orderColumns(shop).filter(({ mappingName }) => mappingName !== 'CustomerID'),
            commands: [
              {
                label: 'Mark as paid',
                disabled: ({ rows }) => rows.every((order) => order.Paid),
                run: ({ rows }) => rows.forEach((order) => order.set('Paid', true)),
              },
            ],
          },
          { mappingName: 'Lines', columns: lineColumns(shop) },
        ]}
      />
      <p role="status">{opened}</p>
    </RowbindProvider>
  )
}
