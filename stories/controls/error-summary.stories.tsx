import { ErrorSummary, NumberBox, TextBox } from 'rowbind/react'
import { state } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/ErrorSummary',
  component: ErrorSummary,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 420 },
  args: { state: 'normal' },
  argTypes: { state },
}

/** Clear the name, or type letters for the freight, and leave the field. */
export function Basic() {
  const { orders } = useSample()
  return (
    <>
      <TextBox source={orders} field="ShipName" />
      <NumberBox source={orders} field="Freight" />
      <ErrorSummary source={orders} />
    </>
  )
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }
