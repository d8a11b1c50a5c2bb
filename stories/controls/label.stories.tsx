import { Label, type LabelProps } from 'rowbind/react'
import { currency, locale, numberFormat, oneOf, state } from './arg-types.js'
import { type Order, useSample, withSample } from './sample.js'

export default {
  title: 'Controls/Label',
  component: Label,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'Total', format: 'C' },
  argTypes: {
    state,
    field: oneOf('Total', 'Freight', 'ShipName', 'Approved'),
    format: numberFormat,
    locale,
    currency,
  },
}

/** To try `nullText`, set `field` to Approved. */
export function Basic(args: Omit<LabelProps<Order>, 'source'>) {
  const { orders } = useSample()
  return <Label source={orders} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }
