import { useState } from 'react'
import { DataSet } from 'rowbind'
import { DataGrid, UnsavedChanges, useBindingSource } from 'rowbind/react'
import { loadShop, shop } from '../controls/sample.js'
import { connect } from './pretend-server.js'

export default { title: 'Tools/UnsavedChanges', component: UnsavedChanges, parameters: { width: 820 } }

function openAdapter() {
  const ds = new DataSet(shop)
  loadShop(ds)
  const [first, second] = ds.tables.Orders.rows
  first!.set('Freight', '99.5')
  first!.setColumnError('Freight', 'The carrier takes at most $80')
  second!.delete()
  return connect(ds).adapter
}

/** Put back takes back one change with all that followed from it, such as the lines of a deleted order. */
export function Basic(args: object) {
  const [adapter] = useState(openAdapter)
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  return (
    <div className="stack">
      <DataGrid
        dataSource={orders}
        aria-label="Orders"
        height={220}
        columns={[
          { mappingName: 'OrderID' },
          { mappingName: 'ShipName', flex: 1 },
          { mappingName: 'Freight', format: 'C' },
        ]}
      />
      <UnsavedChanges adapter={adapter} {...args} />
    </div>
  )
}
Basic.args = { children: '' }
