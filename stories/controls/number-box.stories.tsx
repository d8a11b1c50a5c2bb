import { NumberBox } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/NumberBox', component: NumberBox }

const states = statesOf('Freight', ({ orders }) => <NumberBox source={orders} field="Freight" format="C" />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const German = {
  render: () => (
    <Sample>
      {({ orders }) => <NumberBox source={orders} field="Freight" label="Fracht" format="C" locale="de-DE" />}
    </Sample>
  ),
}
