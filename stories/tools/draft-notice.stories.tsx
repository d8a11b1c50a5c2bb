import { useState } from 'react'
import { DataSet } from 'rowbind'
import { BindingNavigator, DataForm, DataGrid, DraftNotice, useBindingSource, useDrafts } from 'rowbind/react'
import { restarting, storyArg } from '../controls/arg-types.js'
import { loadShop, shop } from '../controls/sample.js'
import { connect } from './pretend-server.js'

export default {
  title: 'Tools/DraftNotice',
  component: DraftNotice,
  render: Basic,
  decorators: [restarting],
  parameters: { width: 960 },
  args: { hasGiftNote: false },
  argTypes: {
    hasGiftNote: storyArg('Adds a column, as an earlier version of the application had.', {
      control: 'boolean',
    }),
  },
}

function openAdapter(hasGiftNote: boolean) {
  const ds = new DataSet(shop)
  loadShop(ds)
  if (hasGiftNote) ds.tables.Orders.addColumn('GiftNote', { type: 'string', caption: 'Gift note' })
  return connect(ds).adapter
}

export function Basic({ hasGiftNote }: { hasGiftNote: boolean }) {
  const [adapter] = useState(() => openAdapter(hasGiftNote))
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  const lines = useBindingSource(orders, 'OrderLines')
  const drafts = useDrafts(adapter, 'stories/ann')
  return (
    <div className="stack">
      <p>Change something, and reload the page without saving.</p>
      <DraftNotice drafts={drafts} />
      <BindingNavigator source={orders} adapter={adapter} />
      <DataForm
        source={orders}
        fields={['ShipName', 'OrderDate', 'Freight', ...(hasGiftNote ? ['GiftNote' as never] : [])]}
      />
      <DataGrid
        dataSource={lines}
        aria-label="Lines"
        height={220}
        columns={[{ mappingName: 'Product' }, { mappingName: 'UnitPrice' }, { mappingName: 'Quantity' }]}
      />
    </div>
  )
}

/** Type a gift note here and then open Basic, whose schema has no such column. */
export const EarlierSchema = { args: { hasGiftNote: true }, tags: ['!autodocs'] }
