import { CheckBox } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/CheckBox', component: CheckBox }

const states = statesOf('Insured', ({ orders }) => <CheckBox source={orders} field="Insured" />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const ThreeStates = {
  render: () => <Sample>{({ orders }) => <CheckBox source={orders} field="Approved" />}</Sample>,
}
