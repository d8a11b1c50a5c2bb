import { DateBox, type DateBoxProps } from 'rowbind/react'
import { locale, noControl, oneOf, state } from './arg-types.js'
import { type Order, useSample, withSample } from './sample.js'

export default {
  title: 'Controls/DateBox',
  component: DateBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'OrderDate' },
  argTypes: {
    state,
    field: oneOf('OrderDate', 'PickUp'),
    format: oneOf('d', 'D', 'g', 'yyyy-MM-dd', 'MMM d, yyyy'),
    locale,
    currency: noControl,
  },
}

/** Alt+Down or F4 opens the calendar. */
export function Basic(args: Omit<DateBoxProps<Order>, 'source'>) {
  const { orders } = useSample()
  return <DateBox source={orders} {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** Picking a day keeps the time. */
export const WithTime = { args: { field: 'PickUp', format: 'g' } }
