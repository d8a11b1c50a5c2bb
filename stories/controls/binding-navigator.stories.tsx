import { useState } from 'react'
import { BindingNavigator, DataForm, useLeaveGuard } from 'rowbind/react'
import { pretendAdapter } from './pretend-adapter.js'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/BindingNavigator', component: BindingNavigator }

function Orders({ ds, orders, refusal }: Sample & { refusal?: string }) {
  const [adapter] = useState(() => pretendAdapter(ds, refusal))
  useLeaveGuard(ds)
  return (
    <div style={{ display: 'grid', gap: 16 }}>
      <BindingNavigator source={orders} adapter={adapter} />
      <DataForm
        source={orders}
        fields={['OrderID', 'ShipName', 'CityID', 'OrderDate', 'Freight', 'Insured']}
        overrides={{ Freight: { format: 'C' } }}
      />
    </div>
  )
}

const states = statesOf('ShipName', (sample) => <Orders {...sample} />, 960)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const ExplicitEdit = {
  render: () => (
    <Sample state="explicit" width={960}>
      {(sample) => <Orders {...sample} />}
    </Sample>
  ),
}

export const SaveFails = {
  render: () => (
    <Sample width={960}>{(sample) => <Orders {...sample} refusal="The server cannot be reached." />}</Sample>
  ),
}
