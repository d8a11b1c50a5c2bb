import { DataGrid, useBindingSource } from 'rowbind/react'
import { orderColumns, useExposed, useShop } from './shop.js'

export default { title: 'Grid/Finding' }

/** The source's own filter leaves out the last order. The grid's filters apply beside it. */
export function FiltersAndSearch() {
  const shop = useShop()
  const orders = useBindingSource(shop, 'Orders', { filter: 'OrderID < 1012' })
  useExposed({ orders })
  return (
    <DataGrid
      dataSource={orders}
      caption="Orders"
      height={540}
      filterRow
      quickSearch
      columns={orderColumns(shop)}
    />
  )
}

export function Groups() {
  const shop = useShop()
  const orders = useBindingSource(shop, 'Orders')
  useExposed({ orders })
  return (
    <DataGrid
      dataSource={orders}
      caption="Orders by customer"
      height={760}
      groupBy={['CustomerID']}
      columns={orderColumns(shop)}
    />
  )
}
