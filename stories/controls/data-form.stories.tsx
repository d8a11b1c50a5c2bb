import { ComboBox, DataForm } from 'rowbind/react'
import { state } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/DataForm',
  component: DataForm,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 960 },
  args: { state: 'normal' },
  argTypes: {
    state,
    fields: {
      control: 'check',
      options: [
        'OrderID',
        'ShipName',
        'CityID',
        'OrderDate',
        'Freight',
        'Service',
        'Insured',
        'Notes',
        'Total',
      ],
    },
  },
}

export function Basic(args: object) {
  const { orders } = useSample()
  return (
    <DataForm
      source={orders}
      overrides={{
        Freight: { format: 'C' },
        PickUp: { format: 'g' },
        Total: { format: 'C' },
        Service: (
          <ComboBox source={orders} field="Service" dataSource={['Standard', 'Express', 'Overnight']} />
        ),
      }}
      {...args}
    />
  )
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }
