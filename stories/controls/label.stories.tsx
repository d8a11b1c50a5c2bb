import { Label } from 'rowbind/react'
import { statesOf } from './sample.js'

export default { title: 'Controls/Label', component: Label }

const states = statesOf('Total', ({ orders }) => <Label source={orders} field="Total" format="C" />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly
