import { type ReactElement, useEffect, useLayoutEffect, useState } from 'react'
import { ComboBox, useCurrentRow } from 'rowbind/react'
import { Customers, type Source } from './data.js'

/** Moves the customers source, and keeps `?customer=` in the address in step with it. */
export function CustomerPicker({ customers }: { customers: Source<'Customers'> }): ReactElement {
  const [asked] = useState(() => new URLSearchParams(location.search).get('customer'))
  const [unknown, setUnknown] = useState(asked && !Customers.find(asked))
  const customer = useCurrentRow(customers)

  useLayoutEffect(() => {
    if (asked) customers.moveTo(Math.max(0, customers.find('CustomerID', asked)))
  }, [customers, asked])
  useEffect(
    () =>
      customers.on('currentChanged', ({ current }) => {
        history.replaceState(null, '', `?${new URLSearchParams({ customer: current?.CustomerID ?? '' })}`)
        setUnknown(false)
      }),
    [customers],
  )

  return (
    <section className="customer">
      <ComboBox label="Customer" dataSource={customers} displayMember="CompanyName" movesPosition />
      <p>
        <strong>{customer?.CustomerID}</strong>
        {[customer?.ContactName, customer?.City, customer?.Country, customer?.Phone]
          .filter(Boolean)
          .join(' · ')}
      </p>
      {unknown && (
        <p role="alert" className="notice">
          There is no customer “{asked}”, so this shows the first one.
        </p>
      )}
    </section>
  )
}
