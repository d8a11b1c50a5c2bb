import { DataForm, ComboBox } from 'rowbind/react'
import { services, statesOf } from './sample.js'

export default { title: 'Controls/DataForm', component: DataForm }

const states = statesOf(
  'ShipName',
  ({ orders }) => (
    <DataForm
      source={orders}
      overrides={{
        Freight: { format: 'C' },
        PickUp: { format: 'g' },
        Total: { format: 'C' },
        Service: <ComboBox source={orders} field="Service" dataSource={services} />,
      }}
    />
  ),
  960,
)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly
