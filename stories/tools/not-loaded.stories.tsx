import { useEffect, useState } from 'react'
import { DataSet } from 'rowbind'
import { CheckBox, Label, NumberBox, useAggregate, useBindingSource } from 'rowbind/react'
import { shop } from '../controls/sample.js'
import { connect } from './pretend-server.js'

export default { title: 'Tools/Not loaded' }

/** A total over rows that have not arrived, or a column that was not filled, says so. */
export function Basic() {
  const [{ adapter }] = useState(() => connect(new DataSet(shop)))
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  const quantity = useAggregate(useBindingSource(orders, 'OrderLines'), 'Sum(Quantity)')
  useEffect(() => void adapter.fill('Orders', { columns: ['OrderID', 'ShipName'] }), [adapter])
  return (
    <div style={{ maxWidth: 320 }}>
      <Label source={orders} field="Total" format="C" />
      <NumberBox source={orders} field="Total" label="Amount due" format="C" />
      <CheckBox source={orders} field="Approved" />
      <p>Items: {quantity === undefined ? 'not loaded' : String(quantity ?? 0)}</p>
      <button className="rb-button" onClick={() => void adapter.fill('Lines')}>
        Load the lines
      </button>
    </div>
  )
}
