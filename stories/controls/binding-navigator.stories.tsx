import { useState } from 'react'
import { BindingNavigator, DataForm, useLeaveGuard } from 'rowbind/react'
import { state } from './arg-types.js'
import { pretendAdapter } from './pretend-adapter.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/BindingNavigator',
  component: BindingNavigator,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 960 },
  args: { state: 'normal' },
  argTypes: { state },
}

/** Ctrl+S saves from anywhere. In an application, `adapter` is a `RestAdapter`. */
export function Basic() {
  const { ds, orders } = useSample()
  const [adapter] = useState(() => pretendAdapter(ds))
  useLeaveGuard(ds)
  return (
    <div className="stack">
      <BindingNavigator source={orders} adapter={adapter} />
      <DataForm
        source={orders}
        fields={['OrderID', 'ShipName', 'CityID', 'OrderDate', 'Freight', 'Insured']}
        overrides={{ Freight: { format: 'C' } }}
      />
    </div>
  )
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** Fields are read-only until Edit or Add. */
export const ExplicitEdit = { args: { state: 'explicitEdit' } }

/** Change something and save. The edit stays, and the navigator says why it was not saved. */
export function SaveFails() {
  const { ds, orders } = useSample()
  const [adapter] = useState(() => pretendAdapter(ds, 'The server cannot be reached.'))
  useLeaveGuard(ds)
  return (
    <div className="stack">
      <BindingNavigator source={orders} adapter={adapter} />
      <DataForm source={orders} fields={['ShipName', 'OrderDate', 'Freight']} />
    </div>
  )
}

/** `buttons` chooses and orders them. A function draws a button of your own for any of the navigator's actions. */
export function OwnButtons() {
  const { ds, orders } = useSample()
  const [adapter] = useState(() => pretendAdapter(ds))
  return (
    <div className="stack">
      <BindingNavigator
        source={orders}
        adapter={adapter}
        buttons={[
          ({ add }) => (
            <button className="rb-button" disabled={add.disabled} onClick={add.run}>
              New order
            </button>
          ),
          'cancel',
          '|',
          'previous',
          'next',
          'save',
        ]}
      />
      <DataForm source={orders} fields={['ShipName', 'OrderDate', 'Freight']} />
    </div>
  )
}
