import { type ReactElement, useEffect } from 'react'
import {
  BindingNavigator,
  ConflictDialog,
  DataGrid,
  DraftNotice,
  useDrafts,
  useBindingSource,
  useLeaveGuard,
  useLiveUpdates,
} from 'rowbind/react'
import { CustomerPicker } from './customer-picker.js'
import { adapter, dataSet, history } from './data.js'
import { OrderForm } from './order-form.js'
import { lineColumns, OrderLines } from './order-lines.js'

export function OrderEntry(): ReactElement {
  const customers = useBindingSource(dataSet, 'Customers', { sort: 'CompanyName' })
  const orders = useBindingSource(customers, 'CustomerOrders', { sort: 'OrderID' })
  useEffect(() => adapter.loadDetails(orders, { include: ['OrderLines'] }), [orders])
  useLeaveGuard(dataSet)
  // The demo has no sign-in. An application puts its user's id in the key.
  const drafts = useDrafts(adapter, 'order-entry/guest')
  useLiveUpdates(adapter)

  return (
    <>
      <DraftNotice drafts={drafts} />
      <CustomerPicker customers={customers} />
      <BindingNavigator source={orders} adapter={adapter} history={history} />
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
