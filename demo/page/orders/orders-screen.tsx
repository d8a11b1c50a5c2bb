import { type ReactElement, useEffect } from 'react'
import { DataGrid, useBindingSource } from 'rowbind/react'
import { ORDER_NUMBER } from '../columns.js'
import { adapter, dataSet } from '../data.js'
import { t } from '../language.js'
import { Figure } from '../shell/figure.js'
import { useCommitOnLeave } from '../shell/router.js'
import { Toolbar } from '../shell/toolbar.js'
import { CustomerPicker } from './customer-picker.js'
import { OrderForm } from './order-form.js'
import { OrderLines } from './order-lines.js'
import { useOrderKeys } from './use-order-keys.js'

export function OrdersScreen(): ReactElement {
  const customers = useBindingSource(dataSet, 'Customers', { sort: 'CompanyName' })
  const orders = useBindingSource(customers, 'CustomerOrders', { sort: 'OrderID' })
  useEffect(() => adapter.loadDetails(orders, { include: ['OrderLines'] }), [orders])
  useCommitOnLeave(customers)
  const { customerRef, formRef, linesRef } = useOrderKeys(orders)

  return (
    <>
      <header className="heading">
        <h1 className="rb-hidden">{t('Orders')}</h1>
        <CustomerPicker ref={customerRef} customers={customers} />
        <dl className="figures">
          <Figure label={t('Orders')} list={orders} of="Count(OrderID)" />
          <Figure label={t('To ship')} list={orders} of="Sum(ToShip)" />
          <Figure label={t('Sales')} list={orders} of="Sum(Total)" format="C0" />
        </dl>
      </header>
      <Toolbar source={orders}>
        <span className="hints">
          <kbd>F3</kbd> {t('Customer')} <kbd>F8</kbd> {t('New order')} <kbd>F9</kbd> {t('Lines')}
        </span>
      </Toolbar>
      <div className="order-entry">
        <DataGrid
          dataSource={orders}
          caption={t('Orders')}
          className="orders"
          height="100%"
          readOnly
          columns={[
            { mappingName: 'OrderID', width: 74, format: ORDER_NUMBER },
            { mappingName: 'OrderDate', headerText: t('Ordered'), width: 106, flex: 1 },
            { mappingName: 'Total', width: 112, format: 'C' },
          ]}
        />
        <OrderForm ref={formRef} orders={orders} />
        <OrderLines ref={linesRef} orders={orders} />
      </div>
    </>
  )
}
