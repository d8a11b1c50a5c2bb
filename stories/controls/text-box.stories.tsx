import { TextBox, type TextBoxProps } from 'rowbind/react'
import { currency, locale, numberFormat, oneOf, state } from './arg-types.js'
import { type Order, useSample, withSample } from './sample.js'

export default {
  title: 'Controls/TextBox',
  component: TextBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'ShipName' },
  argTypes: {
    state,
    field: oneOf('ShipName', 'Service', 'Notes', 'Freight'),
    format: numberFormat,
    locale,
    currency,
  },
}

/**
 * The label, the required mark and the greatest length come from the schema. To try `format`, `locale` and
 * `currency`, set `field` to Freight. To see `nullText`, clear the box.
 */
export function Basic(args: Omit<TextBoxProps<Order>, 'source'>) {
  const { orders } = useSample()
  return <TextBox source={orders} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

export const Multiline = { args: { field: 'Notes', multiline: true } }
