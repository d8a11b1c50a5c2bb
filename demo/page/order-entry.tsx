import { type ReactElement, useEffect } from 'react'
import { BindingNavigator, ConflictDialog, DataGrid, useBindingSource, useLeaveGuard } from 'rowbind/react'
import { CustomerPicker } from './customer-picker.js'
import { adapter, dataSet } from './data.js'
import { OrderForm } from './order-form.js'
import { lineColumns, OrderLines } from './order-lines.js'

export function OrderEntry(): ReactElement {
  const customers = useBindingSource(dataSet, 'Customers', { sort: 'CompanyName' })
  const orders = useBindingSource(customers, 'CustomerOrders', { sort: 'OrderID' })
  useEffect(() => adapter.loadDetails(orders, { include: ['OrderLines'] }), [orders])
  useLeaveGuard(dataSet)

  return (
    <>
      <CustomerPicker customers={customers} />
      <BindingNavigator source={orders} adapter={adapter} />
      <div className="order-entry">
        <section className="card orders">
          <h2>Orders</h2>
          <DataGrid
            dataSource={orders}
            aria-label="Orders"
            height="100%"
            readOnly
            columns={[
              { mappingName: 'OrderID', width: 80, format: '0;New' },
              { mappingName: 'OrderDate', headerText: 'Ordered', width: 105, flex: 1 },
              { mappingName: 'Total', width: 115, format: 'C' },
            ]}
          />
        </section>
        <OrderForm orders={orders} />
        <OrderLines orders={orders} />
      </div>
      <ConflictDialog adapter={adapter} columns={{ OrderDetails: lineColumns }} />
    </>
  )
}
