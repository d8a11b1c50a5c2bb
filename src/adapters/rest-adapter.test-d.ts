import { BindingSource, DataSet, isComplete, RestAdapter } from 'rowbind'
import { expectTypeOf } from 'vitest'
import { shop } from '../../test/shop.js'

const ds = new DataSet(shop)
const adapter = new RestAdapter(ds, {
  url: '/api',
  tables: { Orders: { columns: { ShipName: 'ship_name' } } },
})
const lines = new BindingSource(new BindingSource(ds, 'Orders'), 'OrderLines')

void adapter.fill('Orders', {
  columns: ['ShipName'],
  keys: [[7]],
  include: ['CustomerOrders', { relation: 'OrderLines', include: ['ProductLines'] }],
})
void adapter.refresh()
adapter.loadDetails(lines, { include: ['ProductLines'] })
expectTypeOf((await adapter.fetchPage('Orders')).rows[0]!.ShipName).toEqualTypeOf<string>()
expectTypeOf(adapter.dataSet).toEqualTypeOf(ds)
void new RestAdapter(new DataSet(), { url: '', fetch }).fill('Any', { columns: ['thing'], include: ['goes'] })

// @ts-expect-error a misspelt table
void adapter.fill('Order')
// @ts-expect-error a misspelt column
void adapter.fill('Orders', { columns: ['Shipname'] })
// @ts-expect-error a relation of another table
void adapter.fill('Orders', { include: ['ProductLines'] })
// @ts-expect-error a relation of another table, one level down
void adapter.fill('Orders', { include: [{ relation: 'OrderLines', include: ['CustomerOrders'] }] })
// @ts-expect-error half a key
void adapter.fill('Lines', { keys: [[7]] })
// @ts-expect-error a misspelt column
void adapter.aggregate('Orders', [{ aggregate: 'sum', column: 'Fright' }])
// @ts-expect-error a misspelt column
isComplete(ds.tables.Orders.find(1)!, 'Totl')
// @ts-expect-error a misspelt table
new RestAdapter(ds, { url: '', resources: { Order: 'orders' } })
