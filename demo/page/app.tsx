import { type ReactElement, useEffect, useState } from 'react'
import {
  ConflictDialog,
  DraftNotice,
  RowbindProvider,
  useDrafts,
  useLeaveGuard,
  useLiveUpdates,
} from 'rowbind/react'
import { customerColumns, lineColumns, orderColumns, productColumns } from './columns.js'
import { CustomersScreen } from './customers-screen.js'
import { adapter, dataSet, loadLists, user } from './data.js'
import { EmployeesScreen } from './employees-screen.js'
import { direction, locale, strings, t } from './language.js'
import { OrdersScreen } from './orders/orders-screen.js'
import { ProductsScreen } from './products-screen.js'
import { ReportsScreen } from './reports-screen.js'
import { Banner } from './shell/banner.js'
import { Route, Router } from './shell/router.js'

export function App(): ReactElement {
  const [status, setStatus] = useState<'loading' | 'ready' | Error>('loading')
  useEffect(() => {
    if (status === 'loading') loadLists().then(() => setStatus('ready'), setStatus)
  }, [status])

  return (
    // Prices are in dollars in every locale, which changes only how they are written.
    <RowbindProvider {...{ locale, strings, direction }} currency="USD">
      <Router>
        <Banner />
        <main>
          {status === 'ready' && <Screens />}
          {status === 'loading' && <p role="status">{t('Loading…')}</p>}
          {status instanceof Error && (
            <p role="alert" className="notice">
              {t('The customers and products could not be loaded.')}
              <button className="rb-button" onClick={() => setStatus('loading')}>
                {t('Try again')}
              </button>
            </p>
          )}
        </main>
      </Router>
    </RowbindProvider>
  )
}

/** The screens share one data set, so one save, one undo history and one draft cover them all. */
function Screens(): ReactElement {
  useLeaveGuard(dataSet)
  useLiveUpdates(adapter)
  const drafts = useDrafts(adapter, `order-entry/${user}`)

  return (
    <>
      <DraftNotice drafts={drafts} />
      <Route screen="orders">
        <OrdersScreen />
      </Route>
      <Route screen="customers">
        <CustomersScreen />
      </Route>
      <Route screen="employees">
        <EmployeesScreen />
      </Route>
      <Route screen="products">
        <ProductsScreen />
      </Route>
      <Route screen="reports">
        <ReportsScreen />
      </Route>
      <ConflictDialog
        adapter={adapter}
        columns={{
          Customers: customerColumns,
          Orders: orderColumns,
          OrderDetails: lineColumns,
          Products: productColumns,
        }}
      />
    </>
  )
}
