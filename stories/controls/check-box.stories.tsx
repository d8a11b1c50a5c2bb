import { CheckBox, type CheckBoxProps } from 'rowbind/react'
import { oneOf, state } from './arg-types.js'
import { type Order, useSample, withSample } from './sample.js'

export default {
  title: 'Controls/CheckBox',
  component: CheckBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'Insured' },
  argTypes: { state, field: oneOf('Insured', 'Approved') },
}

export function Basic(args: Omit<CheckBoxProps<Order>, 'source'>) {
  const { orders } = useSample()
  return <CheckBox source={orders} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** Where the column allows null, a click goes from false to true to null. */
export const ThreeStates = { args: { field: 'Approved' } }
