import { DateBox } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/DateBox', component: DateBox }

const states = statesOf('OrderDate', ({ orders }) => <DateBox source={orders} field="OrderDate" />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const WithTime = {
  render: () => <Sample>{({ orders }) => <DateBox source={orders} field="PickUp" format="g" />}</Sample>,
}
