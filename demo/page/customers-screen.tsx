import { type ReactElement, useEffect, useState } from 'react'
import type { BindingSource } from 'rowbind'
import {
  BindingNavigator,
  DataForm,
  DataGrid,
  useBindingSource,
  useCurrentRow,
  useErrorReporter,
} from 'rowbind/react'
import { customerColumns, lineColumns, orderColumns } from './columns.js'
import { adapter, dataSet, history } from './data.js'
import { Figure } from './shell/figure.js'
import { addressOf, useCommitOnLeave } from './shell/router.js'

export function CustomersScreen(): ReactElement {
  const customers = useBindingSource(dataSet, 'Customers', { sort: 'CompanyName' })
  const customer = useCurrentRow(customers)
  // The navigator works on whichever list the grid has drilled down to.
  const [drilled, setDrilled] = useState<BindingSource[]>([])
  const [hasOrders, setHasOrders] = useState(false)
  const reportError = useErrorReporter()
  useCommitOnLeave(customers)
  // The sales column adds up every order. For more than a browser should hold, use adapter.aggregate.
  useEffect(() => {
    if (!hasOrders)
      adapter.fill('Orders', { include: ['OrderLines'] }).then(() => setHasOrders(true), reportError)
  }, [hasOrders, reportError])

  return (
    <>
      <header className="heading">
        <h1>Customers</h1>
        <dl className="figures">
          <Figure label="Customers" list={customers} of="Count(CustomerID)" />
          <Figure label="Average sales" list={customers} of="Avg(Sales)" format="C0" />
          <Figure label="Total sales" list={customers} of="Sum(Sales)" format="C0" />
        </dl>
      </header>
      <BindingNavigator source={drilled.at(-1) ?? customers} adapter={adapter} history={history} />
      <div className="customers">
        <DataGrid
          dataSource={customers}
          caption="All customers"
          height="100%"
          quickSearch
          columns={customerColumns}
          details="drillDown"
          tableStyles={[
            { mappingName: 'Orders', columns: orderColumns },
            { mappingName: 'OrderDetails', columns: lineColumns },
          ]}
          onDetailsOpen={(details) => {
            setDrilled((lists) => [...lists, details])
            return () => setDrilled((lists) => lists.filter((list) => list !== details))
          }}
        />
        <section className="card">
          <header>
            <h2>{customer ? (customer.CompanyName ?? 'New customer') : 'No customer'}</h2>
            {customer?.CustomerID && <a href={addressOf('orders', customer.CustomerID)}>Enter orders</a>}
          </header>
          <DataForm
            source={customers}
            fields={[
              'CompanyName',
              'CustomerID',
              'Phone',
              'ContactName',
              'ContactTitle',
              'Address',
              'City',
              'Region',
              'PostalCode',
              'Country',
            ]}
          />
        </section>
      </div>
    </>
  )
}
