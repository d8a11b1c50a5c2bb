import { ErrorSummary, NumberBox, TextBox } from 'rowbind/react'
import { statesOf } from './sample.js'

export default { title: 'Controls/ErrorSummary', component: ErrorSummary }

const states = statesOf(
  'ShipName',
  ({ orders }) => (
    <>
      <TextBox source={orders} field="ShipName" />
      <NumberBox source={orders} field="Freight" />
      <ErrorSummary source={orders} />
    </>
  ),
  420,
)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly
