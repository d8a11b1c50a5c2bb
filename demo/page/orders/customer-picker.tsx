import { type ReactElement, type Ref, useEffect, useLayoutEffect } from 'react'
import { ComboBox, useCurrentRow } from 'rowbind/react'
import { Customers, type Source } from '../data.js'
import { t } from '../language.js'
import { useRoute } from '../shell/router.js'

/** Moves the customers source, and keeps the customer in the address in step with it. */
export function CustomerPicker({
  customers,
  ref,
}: {
  customers: Source<'Customers'>
  ref: Ref<HTMLInputElement>
}): ReactElement {
  const { at, goTo } = useRoute()
  const asked = at.orders
  const customer = useCurrentRow(customers)

  useLayoutEffect(() => {
    if (!asked) goTo(customers.current?.CustomerID, { replace: true })
    else if (Customers.find(asked)) customers.moveTo(customers.find('CustomerID', asked))
  }, [customers, asked, goTo])
  useEffect(
    () => customers.on('currentChanged', ({ current }) => goTo(current?.CustomerID, { replace: true })),
    [customers, goTo],
  )

  return (
    <div className="customer">
      <ComboBox
        ref={ref}
        label={t('Customer')}
        aria-keyshortcuts="F3"
        dataSource={customers}
        displayMember="CompanyName"
        movesPosition
      />
      {asked && !Customers.find(asked) ? (
        <p role="alert" className="notice">
          {t('There is no customer “{}”.', asked)}
        </p>
      ) : (
        <p>
          <strong>{[customer?.ContactName, customer?.Phone].filter(Boolean).join(' · ')}</strong>
          {[customer?.Address, customer?.City, customer?.Country].filter(Boolean).join(', ')}
        </p>
      )}
    </div>
  )
}
