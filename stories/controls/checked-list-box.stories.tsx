import { CheckedListBox, useBindingSource } from 'rowbind/react'
import { type Sample, statesOf } from './sample.js'

export default { title: 'Controls/CheckedListBox', component: CheckedListBox }

function Handling({ ds, orders }: Sample) {
  const tags = useBindingSource(orders, { through: 'OrderLinks', to: 'TagLinks' })
  return <CheckedListBox source={tags} dataSource={ds.tables.Tags} />
}

const states = statesOf('ShipName', (sample) => <Handling {...sample} />)

export const Basic = states.basic
export const Empty = states.empty
export const WithError = {
  render: () => (
    <CheckedListBox
      label="Days"
      style={{ maxWidth: 320 }}
      dataSource={['Monday', 'Tuesday', 'Wednesday']}
      error="Tick at least one day"
    />
  ),
}
export const ReadOnly = states.readOnly
