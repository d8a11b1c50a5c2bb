import { useState } from 'react'
import { DataSet } from 'rowbind'
import { BindingNavigator, DataForm, DataGrid, DraftNotice, useBindingSource, useDrafts } from 'rowbind/react'
import { loadShop, shop } from '../controls/sample.js'
import { connect } from '../tools/pretend-server.js'

export default { title: 'Drafts/DraftNotice', component: DraftNotice }

function Orders({ hasGiftNote = false }: { hasGiftNote?: boolean }) {
  const [adapter] = useState(() => {
    const ds = new DataSet(shop)
    loadShop(ds)
    if (hasGiftNote) ds.tables.Orders.addColumn('GiftNote', { type: 'string', caption: 'Gift note' })
    return connect(ds).adapter
  })
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  const lines = useBindingSource(orders, 'OrderLines')
  const drafts = useDrafts(adapter, 'stories/ann')
  return (
    <div style={{ display: 'grid', gap: 16, maxWidth: 960, gridTemplateColumns: 'minmax(0, 1fr)' }}>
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

export const Basic = { render: () => <Orders /> }

/** Type a gift note here and then open Basic, whose schema has no such column. */
export const EarlierSchema = { render: () => <Orders hasGiftNote /> }
