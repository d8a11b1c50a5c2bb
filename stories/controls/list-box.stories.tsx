import { ListBox, Label } from 'rowbind/react'
import { cityChoice, withoutControls } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/ListBox',
  component: ListBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'CityID', displayMember: 'Name' },
  argTypes: { ...cityChoice },
}

export function Basic(args: { field: 'CityID' }) {
  const { ds, orders } = useSample()
  return <ListBox source={orders} dataSource={ds.tables.Cities} valueMember="CityID" {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

/** With `movesPosition`, the choice is the source's current row. */
export function MovesPosition() {
  const { orders } = useSample()
  return (
    <>
      <ListBox label="Orders" dataSource={orders} displayMember="ShipName" movesPosition />
      <Label source={orders} field="OrderDate" format="D" />
    </>
  )
}
MovesPosition.parameters = withoutControls
