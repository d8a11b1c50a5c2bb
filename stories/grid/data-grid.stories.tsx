import { DataGrid, useBindingSource } from 'rowbind/react'
import { noControl, oneOf } from '../controls/arg-types.js'
import { useShop } from './shop.js'

export default {
  title: 'Grid/DataGrid',
  component: DataGrid,
  args: { caption: 'Orders', height: 360 },
  argTypes: {
    dataMember: noControl,
    empty: noControl,
    height: { control: { type: 'range', min: 160, max: 800, step: 20 } },
    rowHeight: { control: { type: 'range', min: 24, max: 64 } },
    headerHeight: { control: { type: 'range', min: 24, max: 64 } },
    alternatingRows: { control: 'boolean' },
    groupBy: { control: 'check', options: ['CustomerID', 'ShipTo', 'Paid'] },
    details: oneOf('expand', 'drillDown'),
    error: { control: 'text' },
  },
}

/** Type over a cell, click a header to sort, and right-click for more. */
export function Basic(args: object) {
  const shop = useShop()
  const orders = useBindingSource(shop, 'Orders')
  return (
    <DataGrid
      dataSource={orders}
      columns={[
        { mappingName: 'OrderID', width: 90 },
        { mappingName: 'CustomerID', width: 150, flex: 1, lookup: { dataSource: shop.tables.Customers } },
        { mappingName: 'ShipTo', width: 110, flex: 1 },
        { mappingName: 'Ordered', format: 'd' },
        { mappingName: 'Paid' },
        { mappingName: 'Total', format: 'C', total: 'sum' },
      ]}
      {...args}
    />
  )
}
