import { useState } from 'react'
import { DataSet } from 'rowbind'
import { BindingNavigator, ConflictDialog, DataForm, useBindingSource } from 'rowbind/react'
import { oneOf, restarting, storyArg } from '../controls/arg-types.js'
import { loadShop, type Shop, shop } from '../controls/sample.js'
import { connect } from './pretend-server.js'

type Edits = (mine: Shop['tables'], theirs: Shop['tables']) => void

const oneRow: Edits = (mine, theirs) => {
  Object.assign(mine.Orders.find(1001)!, { CityID: 3, Freight: '40', ShipName: 'Harbour Deli & Bar' })
  Object.assign(theirs.Orders.find(1001)!, { CityID: 12, Freight: '35.5', OrderDate: '2021-08-29' })
}

const deletions: Edits = (mine, theirs) => {
  oneRow(mine, theirs)
  mine.Orders.find(1002)!.Service = 'Overnight'
  theirs.Orders.find(1002)!.delete()
  mine.Orders.find(1003)!.delete()
  theirs.Orders.find(1003)!.Freight = '70'
}

const manyRows: Edits = (mine, theirs) => {
  for (const city of mine.Cities.select()) city.Name += ' North'
  for (const city of theirs.Cities.select()) city.Name += ' South'
}

const clashes = { oneRow, deletions, manyRows }
type Args = { clash: keyof typeof clashes }

function adapterAfter(clash: Args['clash']) {
  const ds = new DataSet(shop)
  loadShop(ds)
  const { server, adapter } = connect(ds)
  clashes[clash](ds.tables, server.tables)
  server.acceptChanges()
  return adapter
}

export default {
  title: 'Tools/ConflictDialog',
  component: ConflictDialog,
  render: Basic,
  decorators: [restarting],
  parameters: { width: 960 },
  args: { clash: 'oneRow' },
  argTypes: { clash: storyArg('What both sides have changed.', oneOf(...Object.keys(clashes))) },
}

export function Basic({ clash }: Args) {
  const [adapter] = useState(() => adapterAfter(clash))
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  return (
    <div className="stack">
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

/** Each side has also deleted a row that the other has changed. */
export const Several = { args: { clash: 'deletions' } }

/** Conflicts are shown ten to a page. */
export const Many = { args: { clash: 'manyRows' } }
