import { useState } from 'react'
import { EditDialog, DataForm, Label, useBindingSource } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/EditDialog', component: EditDialog }

function OrderDialog({ orders }: Sample) {
  const [open, setOpen] = useState(false)
  return (
    <>
      <button className="rb-button" onClick={() => setOpen(true)}>
        Edit order
      </button>
      <EditDialog source={orders} title="Order" open={open} onClose={() => setOpen(false)}>
        <DataForm source={orders} fields={['ShipName', 'CityID', 'OrderDate', 'Freight']} />
      </EditDialog>
    </>
  )
}

function LineDialog({ orders }: Sample) {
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

const states = statesOf('ShipName', (sample) => <OrderDialog {...sample} />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const LiveTotals = { render: () => <Sample>{(sample) => <LineDialog {...sample} />}</Sample> }
