import { useState } from 'react'
import { DataSet, type RowHistoryEntry, RestAdapter, type Transport } from 'rowbind'
import { BindingNavigator, NumberBox, RowHistory, TextBox, useBindingSource } from 'rowbind/react'
import { loadShop, shop } from '../controls/sample.js'

export default { title: 'Tools/RowHistory', component: RowHistory, parameters: { width: 640 } }

/** Stands in for a handler with `audit: true`. */
function openAdapter() {
  const ds = new DataSet(shop)
  loadShop(ds)
  const { OrderID, Freight, ShipName } = ds.tables.Orders.rows.at(0)!
  const earlier = { table: 'Orders', key: { OrderID } }
  const entries: RowHistoryEntry[] = [
    {
      ...{ ...earlier, op: 'update', caller: 'Dispatch', time: '2026-03-03T14:05:00+00:00' },
      changes: [{ column: 'Freight', before: '12', after: Freight }],
    },
    {
      ...{ ...earlier, op: 'insert', caller: 'Sales desk', time: '2026-03-02T09:30:00+00:00' },
      changes: [
        { column: 'ShipName', before: undefined, after: ShipName },
        { column: 'Freight', before: undefined, after: '12' },
      ],
    },
  ]
  const transport: Transport = {
    fetch: async () => ({ rows: [] }),
    save: async ({ changes }) =>
      changes.map(({ table, op, original, current, write }) => {
        entries.unshift({
          ...{ table, op, key: { ...original, ...current }, caller: 'You', time: new Date().toISOString() },
          changes: write.map((column) => ({ column, before: original[column], after: current[column] })),
        })
        return { status: 'saved' }
      }),
    history: async ({ table, key }) => ({
      entries: entries.filter((entry) => entry.table === table && entry.key.OrderID === key.OrderID),
      hasMore: false,
    }),
  }
  return new RestAdapter(ds, { transport })
}

/** It follows the current row. Change a field and save, and the change joins the list. */
export function Basic(args: object) {
  const [adapter] = useState(openAdapter)
  const orders = useBindingSource(adapter.dataSet, 'Orders')
  return (
    <div className="stack">
      <BindingNavigator source={orders} adapter={adapter} />
      <TextBox source={orders} field="ShipName" />
      <NumberBox source={orders} field="Freight" format="C" />
      <RowHistory source={orders} adapter={adapter} {...args} />
    </div>
  )
}
Basic.args = { children: '' }
