import { useState } from 'react'
import { DataSet } from 'rowbind'
import { BindingNavigator, ConflictDialog, DataForm, useBindingSource } from 'rowbind/react'
import { loadShop, type Shop, shop } from '../controls/sample.js'
import { connect } from './pretend-server.js'

export default { title: 'Tools/ConflictDialog', component: ConflictDialog }

type Edits = (mine: Shop['tables'], theirs: Shop['tables']) => void

function Orders({ edit }: { edit: Edits }) {
  const [adapter] = useState(() => {
    const ds = new DataSet(shop)
    loadShop(ds)
    const { server, adapter } = connect(ds)
    edit(ds.tables, server.tables)
    server.acceptChanges()
    return adapter
  })
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  return (
    <div style={{ display: 'grid', gap: 16, maxWidth: 960 }}>
      <p>Someone else has saved since these orders were loaded. Press Save.</p>
      <BindingNavigator source={orders} adapter={adapter} />
      <DataForm
        source={orders}
        fields={['ShipName', 'CityID', 'OrderDate', 'Freight', 'Service']}
        overrides={{ Freight: { format: 'C' } }}
      />
      <ConflictDialog adapter={adapter} />
    </div>
  )
}

const story = (edit: Edits) => ({ render: () => <Orders edit={edit} /> })

const bothChange: Edits = (mine, theirs) => {
  Object.assign(mine.Orders.find(1001)!, { CityID: 3, Freight: '40', ShipName: 'Harbour Deli & Bar' })
  Object.assign(theirs.Orders.find(1001)!, { CityID: 12, Freight: '35.5', OrderDate: '2021-08-29' })
}

export const Basic = story(bothChange)

export const Several = story((mine, theirs) => {
  bothChange(mine, theirs)
  mine.Orders.find(1002)!.Service = 'Overnight'
  theirs.Orders.find(1002)!.delete()
  mine.Orders.find(1003)!.delete()
  theirs.Orders.find(1003)!.Freight = '70'
})

export const Many = story((mine, theirs) => {
  for (const city of mine.Cities.select()) city.Name += ' North'
  for (const city of theirs.Cities.select()) city.Name += ' South'
})
