import { type ReactElement, type Ref, useEffect, useLayoutEffect } from 'react'
import { ComboBox, useCurrentRow } from 'rowbind/react'
import { Customers, type Source } from '../data.js'
import { useRoute } from '../shell/router.js'

/** Moves the customers source, and keeps the customer in the address in step with it. */
export function CustomerPicker({
  customers,
  ref,
}: {
  customers: Source<'Customers'>
  ref: Ref<HTMLInputElement>
}): ReactElement {
  const { customer: asked, setCustomer } = useRoute()
  const customer = useCurrentRow(customers)

  useLayoutEffect(() => {
    if (!asked) setCustomer(customers.current?.CustomerID)
    else if (Customers.find(asked)) customers.moveTo(customers.find('CustomerID', asked))
  }, [customers, asked, setCustomer])
  useEffect(
    () => customers.on('currentChanged', ({ current }) => setCustomer(current?.CustomerID)),
    [customers, setCustomer],
  )

  return (
    <div className="customer">
      <ComboBox
        ref={ref}
        label="Customer"
        aria-keyshortcuts="F3"
        dataSource={customers}
        displayMember="CompanyName"
        movesPosition
      />
      {asked && !Customers.find(asked) ? (
        <p role="alert" className="notice">
          There is no customer “{asked}”.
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
