import type { ReactElement, Ref } from 'react'
import { ComboBox, DateBox, NumberBox, TextBox, useCurrentRow } from 'rowbind/react'
import { Employees, fullName, Shippers, type Source } from '../data.js'
import { t } from '../language.js'
import { OrderActions } from './order-actions.js'

export function OrderForm({
  orders,
  ref,
}: {
  orders: Source<'Orders'>
  ref: Ref<HTMLInputElement>
}): ReactElement {
  const id = useCurrentRow(orders, (order) => order?.OrderID)
  const isShipped = useCurrentRow(orders, (order) => Boolean(order?.ShippedDate))

  return (
    <section className="card order">
      <header>
        <h2>{id === undefined ? t('No order') : id < 0 ? t('New order') : t('Order {}', id)}</h2>
        {id !== undefined && (
          <span className={isShipped ? 'badge' : 'badge warning'}>
            {t(isShipped ? 'Shipped' : 'To ship')}
          </span>
        )}
        <OrderActions orders={orders} />
      </header>
      <div className="fields">
        <ComboBox
          ref={ref}
          source={orders}
          field="EmployeeID"
          dataSource={Employees}
          displayMember={fullName}
        />
        <ComboBox source={orders} field="ShipVia" dataSource={Shippers} displayMember="CompanyName" />
        <NumberBox source={orders} field="Freight" format="C" />
        <DateBox source={orders} field="OrderDate" />
        <DateBox source={orders} field="RequiredDate" />
        <DateBox source={orders} field="ShippedDate" />
      </div>
      <fieldset className="fields">
        <legend>{t('Ship to')}</legend>
        <TextBox source={orders} field="ShipName" />
        <TextBox source={orders} field="ShipAddress" />
        <TextBox source={orders} field="ShipCity" />
        <TextBox source={orders} field="ShipRegion" />
        <TextBox source={orders} field="ShipPostalCode" />
        <TextBox source={orders} field="ShipCountry" />
      </fieldset>
    </section>
  )
}
