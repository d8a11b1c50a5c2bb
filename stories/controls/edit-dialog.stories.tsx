import { useState } from 'react'
import { DataForm, EditDialog, Label, useBindingSource } from 'rowbind/react'
import { noControl, state, withoutControls } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/EditDialog',
  component: EditDialog,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', title: 'Order' },
  argTypes: { state, open: noControl, children: noControl },
}

export function Basic(args: object) {
  const { orders } = useSample()
  const [open, setOpen] = useState(false)
  return (
    <>
      <button className="rb-button" onClick={() => setOpen(true)}>
        Edit order
      </button>
      <EditDialog source={orders} open={open} onClose={() => setOpen(false)} {...args}>
        <DataForm source={orders} fields={['ShipName', 'CityID', 'OrderDate', 'Freight']} />
      </EditDialog>
    </>
  )
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** The total on the page follows what is typed in the dialog, and Cancel takes it back. */
export function LiveTotals() {
  const { orders } = useSample()
  const lines = useBindingSource(orders, 'OrderLines')
  const [open, setOpen] = useState(false)
  return (
    <>
      <Label source={orders} field="Total" label="Order total" format="C" />
      <button className="rb-button" onClick={() => setOpen(true)}>
        Edit line
      </button>
      <EditDialog source={lines} title="Order line" open={open} onClose={() => setOpen(false)}>
        <DataForm
          source={lines}
          overrides={{ LineID: false, UnitPrice: { format: 'C' }, LineTotal: { format: 'C' } }}
        />
      </EditDialog>
    </>
  )
}
LiveTotals.parameters = withoutControls
