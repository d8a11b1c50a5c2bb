import { ListBox, Label } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/ListBox', component: ListBox }

const states = statesOf('CityID', ({ ds, orders }) => (
  <ListBox source={orders} field="CityID" dataSource={ds.tables.Cities} />
))

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

export const MovesPosition = {
  render: () => (
    <Sample>
      {({ orders }) => (
        <>
          <ListBox label="Orders" dataSource={orders} displayMember="ShipName" movesPosition />
          <Label source={orders} field="OrderDate" format="D" />
        </>
      )}
    </Sample>
  ),
}
