import { NumberBox, type NumberBoxProps } from 'rowbind/react'
import { currency, locale, numberFormat, oneOf, state } from './arg-types.js'
import { type Order, useSample, withSample } from './sample.js'

export default {
  title: 'Controls/NumberBox',
  component: NumberBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'Freight', format: 'C' },
  argTypes: { state, field: oneOf('Freight', 'CityID', 'Total'), format: numberFormat, locale, currency },
}

/** With the focus, it shows the digits that its format hides. Text that is no number stays, with a message. */
export function Basic(args: Omit<NumberBoxProps<Order>, 'source'>) {
  const { orders } = useSample()
  return <NumberBox source={orders} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** Type `1.234,5`, and then `1.5`, which is refused and not read as 15. */
export const German = { args: { label: 'Fracht', locale: 'de-DE' } }
