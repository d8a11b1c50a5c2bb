// Each export's type is inferred, so it can be written down only if the package exports every name in it.
import { Binding, BindingSource, DataSet, DataView, defineSchema, RestAdapter, where } from 'rowbind'
import { useCurrentRow, useField, useRows, useSourceState } from 'rowbind/react'

export const schema = defineSchema({
  tables: {
    Orders: { columns: { ID: { type: 'int32' }, Freight: { type: 'decimal' } }, primaryKey: ['ID'] },
    Lines: { columns: { OrderID: { type: 'int32' }, Day: { type: 'date' } } },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['ID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
  },
})
export const ds = new DataSet(schema)
export const { tables } = ds
export const { rows } = tables.Orders
export const children = tables.Orders.add({ ID: 1 }).getChildRows('OrderLines')
export const item = new DataView(tables.Orders).at(0)
export const orders = new BindingSource(ds, 'Orders')
export const lines = new BindingSource(orders, 'OrderLines')
export const people = new BindingSource([{ name: 'A' }])
export const { store } = orders
export const binding = new Binding(orders, 'Freight')
export const page = new RestAdapter(ds, { url: '/api' }).fetchPage('Orders')
export const part = where.contains('a')
export const useOrder = () => [useCurrentRow(orders), useRows(orders), useSourceState(orders)] as const
export const useDay = () => useField(lines, 'Day')
