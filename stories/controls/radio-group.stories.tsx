import { RadioGroup } from 'rowbind/react'
import { services, statesOf } from './sample.js'

export default { title: 'Controls/RadioGroup', component: RadioGroup }

const states = statesOf(
  'Service',
  ({ orders }) => <RadioGroup source={orders} field="Service" dataSource={services} />,
  400,
)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly
