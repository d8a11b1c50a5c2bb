import { useState } from 'react'
import { ComboBox, Label } from 'rowbind/react'
import { Sample, statesOf } from './sample.js'

export default { title: 'Controls/ComboBox', component: ComboBox }

const states = statesOf('CityID', ({ ds, orders }) => (
  <ComboBox
    source={orders}
    field="CityID"
    dataSource={ds.tables.Cities}
    displayMember="Name"
    valueMember="CityID"
  />
))

export const Basic = states.basic
export const Empty = states.empty
export const WithError = states.error
export const ReadOnly = states.readOnly

const parts = () => Array.from({ length: 50_000 }, (_, i) => ({ id: i + 1, name: `Part ${i + 1}` }))

export const FiftyThousandItems = {
  render: function FiftyThousandItems() {
    const [items] = useState(parts)
    const [id, setId] = useState<number | null>(25_000)
    return (
      <ComboBox
        label="Part"
        style={{ maxWidth: 320 }}
        dataSource={items}
        valueMember="id"
        value={id}
        onChange={setId}
      />
    )
  },
}

export const SearchesAServer = {
  render: function SearchesAServer() {
    const [onServer] = useState(parts)
    const search = async (text: string) => {
      await new Promise((resume) => setTimeout(resume, 200))
      return onServer.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase())).slice(0, 20)
    }
    return (
      <ComboBox
        label="Part"
        style={{ maxWidth: 320 }}
        dataSource={onServer.slice(0, 0)}
        valueMember="id"
        onSearch={search}
      />
    )
  },
}

export const MovesPosition = {
  render: () => (
    <Sample>
      {({ orders }) => (
        <>
          <ComboBox label="Go to" dataSource={orders} displayMember="ShipName" movesPosition />
          <Label source={orders} field="OrderDate" format="D" />
        </>
      )}
    </Sample>
  ),
}
