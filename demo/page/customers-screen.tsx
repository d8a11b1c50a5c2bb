import { type ReactElement, useEffect, useState } from 'react'
import type { BindingSource } from 'rowbind'
import { DataForm, DataGrid, useBindingSource, useCurrentRow } from 'rowbind/react'
import { customerColumns, lineColumns, orderColumns } from './columns.js'
import { adapter, dataSet, loadSales, server } from './data.js'
import { t } from './language.js'
import { Figure } from './shell/figure.js'
import { addressOf, useCommitOnLeave, useRoute } from './shell/router.js'
import { Toolbar } from './shell/toolbar.js'

export function CustomersScreen(): ReactElement {
  const customers = useBindingSource(dataSet, 'Customers', { sort: 'CompanyName' })
  const customer = useCurrentRow(customers)
  // The navigator works on whichever list the grid has drilled down to.
  const [drilled, setDrilled] = useState<BindingSource[]>([])
  const { at, goTo } = useRoute()
  useCommitOnLeave(customers)
  useEffect(loadSales, [])

  return (
    <>
      <header className="heading">
        <h1>{t('Customers')}</h1>
        <dl className="figures">
          <Figure label={t('Customers')} list={customers} of="Count(CustomerID)" />
          <Figure label={t('Average sales')} list={customers} of="Avg(Sales)" format="C0" />
          <Figure label={t('Total sales')} list={customers} of="Sum(Sales)" format="C0" />
        </dl>
      </header>
      <Toolbar source={drilled.at(-1) ?? customers} />
      <div className="customers">
        <DataGrid
          dataSource={customers}
          caption={t('All customers')}
          height="100%"
          quickSearch
          columns={customerColumns}
          details="drillDown"
          path={at.customers}
          onPathChange={goTo}
          tableStyles={[
            { mappingName: 'Orders', columns: orderColumns },
            { mappingName: 'OrderDetails', columns: lineColumns, deleteButtons: true },
          ]}
          onDetailsOpen={(details) => {
            setDrilled((lists) => [...lists, details])
            const include = details.table.name === 'Orders' ? ['OrderLines'] : []
            const stop = server.hasManyOrders ? adapter.loadDetails(details, { include }) : undefined
            return () => {
              stop?.()
              setDrilled((lists) => lists.filter((list) => list !== details))
            }
          }}
        />
        <section className="card">
          <header>
            <h2>{customer ? (customer.CompanyName ?? t('New customer')) : t('No customer')}</h2>
            {customer?.CustomerID && (
              <a href={addressOf('orders', customer.CustomerID)}>{t('Enter orders')}</a>
            )}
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
