import { useState } from 'react'
import { DataGrid, NumberBox, TextBox, useBindingSource } from 'rowbind/react'

export function Parts() {
  // Edits reach these very objects, so they must outlive a render.
  const [items] = useState([
    { name: 'Hex bolt', stock: 420, metric: true },
    { name: 'Wing nut', stock: 35, metric: false },
    { name: 'Washer', stock: 1200, metric: true },
  ])
  const parts = useBindingSource(items)
  const [json, setJson] = useState('')
  const show = () => setJson(JSON.stringify(items, null, 2))
  return (
    <div className="stack">
      <DataGrid dataSource={parts} aria-label="Parts" />
      <div className="row">
        <TextBox source={parts} field="name" label="Name" />
        <NumberBox source={parts} field="stock" label="In stock" format="N0" />
      </div>
      <p>
        <button className="rb-button" onClick={show}>
          Show the array
        </button>
      </p>
      {json && <pre dir="ltr">{json}</pre>}
    </div>
  )
}
