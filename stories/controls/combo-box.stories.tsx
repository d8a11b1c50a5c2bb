import { useState } from 'react'
import { ComboBox, Label } from 'rowbind/react'
import { cityChoice, withoutControls } from './arg-types.js'
import { useSample, withSample } from './sample.js'

export default {
  title: 'Controls/ComboBox',
  component: ComboBox,
  render: Basic,
  decorators: [withSample],
  parameters: { width: 320 },
  args: { state: 'normal', field: 'CityID', displayMember: 'Name' },
  argTypes: { ...cityChoice },
}

/** It searches as you type, ignoring case and accents: try `sao`. */
export function Basic(args: { field: 'CityID' }) {
  const { ds, orders } = useSample()
  return <ComboBox source={orders} dataSource={ds.tables.Cities} valueMember="CityID" {...args} />
}

/** With no current row, there is nothing to edit. */
export const Empty = { args: { state: 'empty' } }

/** An error that a server has set on the row. */
export const WithError = { args: { state: 'error' } }

/** The source allows no changes. */
export const ReadOnly = { args: { state: 'readOnly' } }

const parts = () => Array.from({ length: 50_000 }, (_, i) => ({ id: i + 1, name: `Part ${i + 1}` }))

/** Only the options near the scroll position are drawn. This one is unbound, with `value` and `onChange`. */
export function FiftyThousandItems() {
  const [items] = useState(parts)
  const [id, setId] = useState<number | null>(25_000)
  return <ComboBox label="Part" dataSource={items} valueMember="id" value={id} onChange={setId} />
}
FiftyThousandItems.parameters = withoutControls

/** `onSearch` is asked once typing pauses. */
export function SearchesAServer() {
  const [onServer] = useState(parts)
  const search = async (text: string) => {
    await new Promise((resume) => setTimeout(resume, 200))
    return onServer.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase())).slice(0, 20)
  }
  return <ComboBox label="Part" dataSource={onServer.slice(0, 0)} valueMember="id" onSearch={search} />
}
SearchesAServer.parameters = withoutControls

/** With `movesPosition`, the choice is the source's current row. */
export function MovesPosition() {
  const { orders } = useSample()
  return (
    <>
      <ComboBox label="Go to" dataSource={orders} displayMember="ShipName" movesPosition />
      <Label source={orders} field="OrderDate" format="D" />
    </>
  )
}
MovesPosition.parameters = withoutControls
