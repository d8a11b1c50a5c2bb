import { TextBox } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/TextBox', component: TextBox }

const states = statesOf('ShipName', ({ orders }) => <TextBox source={orders} field="ShipName" />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const Multiline = {
  render: () => <Sample>{({ orders }) => <TextBox source={orders} field="Notes" multiline />}</Sample>,
}
