import {
  Binding,
  BindingContext,
  BindingList,
  BindingSource,
  type DataRow,
  DataSet,
  type DataTable,
  DataView,
  DataViewManager,
  defineSchema,
  type ShapeOf,
} from 'rowbind'
import { expectTypeOf } from 'vitest'
import { openShop, shop } from '../../test/shop.js'

// Nothing here runs. src/types.test.ts has the compiler check it, and each expected error must occur.

const ds = openShop()
const { Orders, Lines } = ds.tables
const order = Orders.find(1)!
const line = Lines.add({ OrderID: 7, ProductID: 1, UnitPrice: 4.5 })

// Values and nullability
expectTypeOf(order.OrderID).toEqualTypeOf<number>()
expectTypeOf(order.ShipName).toEqualTypeOf<string>()
expectTypeOf(order.Total).toEqualTypeOf<string | null>()
expectTypeOf(line.get('Quantity', 'original')).toEqualTypeOf<number | null>()
expectTypeOf(line.getParentRow('OrderLines')!.ShipName).toEqualTypeOf<string>()
expectTypeOf(order.getChildRows('OrderLines')[0]!.getParentRow('ProductLines')!.Name).toEqualTypeOf<
  string | null
>()
expectTypeOf(order).toEqualTypeOf<DataRow<ShapeOf<typeof shop, 'Orders'>>>()
order.set('OrderDate', new Date())
line.set('Quantity', '3')
Orders.select((values) => values.ShipName.startsWith('N'))

// @ts-expect-error a misspelt table
void ds.tables.Order
// @ts-expect-error a misspelt column
void order.ShipNam
// @ts-expect-error a misspelt column
order.get('ShipNam')
// @ts-expect-error a misspelt column
Orders.add({ ShipName: 'Acme', Freigth: 1 })
// @ts-expect-error a misspelt column
Orders.load([{ OrderId: 1 }])
// @ts-expect-error a misspelt column
Orders.select((values) => values.Ship === 'N')
// @ts-expect-error a misspelt relation
order.getChildRows('OrderLine')
// @ts-expect-error a relation in the wrong direction
order.getParentRow('OrderLines')
// @ts-expect-error a wrong type
line.Quantity = '3'
// @ts-expect-error a wrong type
line.set('Quantity', 'three')
// @ts-expect-error a property takes only what it gives
line.UnitPrice = 4.5
// @ts-expect-error a null in a required column
order.ShipName = null
// @ts-expect-error a null in a key
line.set('ProductID', null)
// @ts-expect-error a required column left out
Orders.add({ Freight: 1 })
// @ts-expect-error a computed column
line.LineTotal = '1'
// @ts-expect-error a computed column
line.set('LineTotal', '1')
// @ts-expect-error a computed column
Lines.add({ OrderID: 1, ProductID: 1, LineTotal: '1' })
// @ts-expect-error half a key
Lines.find(7)
// @ts-expect-error a key of the wrong type
Lines.find(7, true)

// Schemas
defineSchema({
  tables: {
    Stays: {
      columns: {
        From: { type: 'date', allowNull: false },
        Nights: { type: 'int32', validate: (nights) => (nights > 0 ? null : 'No') },
      },
      validate: (row) => {
        expectTypeOf(row.From).toEqualTypeOf<string>()
        expectTypeOf(row.Nights).toEqualTypeOf<number | null>()
      },
    },
  },
})
// @ts-expect-error a key that names no column
defineSchema({ tables: { A: { columns: { Id: { type: 'int32' } }, primaryKey: ['ID'] } } })
// @ts-expect-error an unknown type
defineSchema({ tables: { A: { columns: { Id: { type: 'int' } } } } })
// @ts-expect-error a default of the wrong type
defineSchema({ tables: { A: { columns: { Id: { type: 'int32', defaultValue: true } } } } })
defineSchema({
  tables: { A: { columns: { Id: { type: 'int32' }, Up: { type: 'int32' } } } },
  // @ts-expect-error a relation that names no column
  relations: { Tree: { parent: { table: 'A', columns: ['Id'] }, child: { table: 'A', columns: ['Down'] } } },
})

// A column that is named like a member is reached by get and set.
const odd = new DataSet(
  defineSchema({ tables: { T: { columns: { delete: { type: 'int32' } } } } }),
).tables.T.add({})
expectTypeOf(odd.delete).toEqualTypeOf<() => void>()
expectTypeOf(odd.get('delete')).toEqualTypeOf<number | null>()

// Without a schema any name goes, and typed things pass for untyped ones.
const loose = new DataSet().addTable('T')
loose.add({ anything: 1 }).other = 2
expectTypeOf(loose.find(1, 'a')!.anything).toBeUnknown()
new BindingSource(new BindingSource(new DataSet(), 'T'), 'Any.Path').addNew().set('x', 1)
export const untyped: [DataSet, DataTable, DataRow, DataView] = [ds, Orders, order, new DataView(Orders)]

// Views and binding sources
expectTypeOf(new DataView(Lines).at(0)!.UnitPrice).toEqualTypeOf<string | null>()
expectTypeOf(new DataView(Orders).at(0)!.createChildView('OrderLines').at(0)!.ProductID).toBeNumber()
const orders = new BindingSource(ds, 'Orders', { filter: (values) => values.OrderID > 0 })
export const anySource: BindingSource = orders
expectTypeOf(orders.current!.ShipName).toBeString()
expectTypeOf(new BindingSource(orders, 'OrderLines').current!.ProductID).toBeNumber()
expectTypeOf(new BindingSource(orders, 'CustomerOrders').current!.Name).toBeString()
expectTypeOf(new BindingSource(ds, 'Customers.CustomerOrders.OrderLines').current!.ProductID).toBeNumber()
expectTypeOf(
  new BindingSource(orders, { through: 'OrderLines', to: 'ProductLines' }).current!.Name,
).toEqualTypeOf<string | null>()
expectTypeOf(new BindingSource(shop, 'Lines').current!.OrderID).toBeNumber()
expectTypeOf(new BindingSource(new DataViewManager(ds), 'Lines').current!.OrderID).toBeNumber()
expectTypeOf(new BindingSource(Lines).current!.OrderID).toBeNumber()
expectTypeOf(new BindingSource(new DataView(Lines)).current!.OrderID).toBeNumber()
expectTypeOf(new BindingContext().get(ds, 'Orders.OrderLines').current!.OrderID).toBeNumber()
expectTypeOf(new BindingSource(['a', 'b']).current!.value).toBeString()
const people = new BindingSource([{ name: 'Ann', born: new Date(), pets: [{ legs: 4 }] }])
expectTypeOf(people.current!.born).toBeString()
expectTypeOf(new BindingSource(people, 'pets').current!.legs).toBeNumber()
expectTypeOf(new BindingSource(new BindingList([{ age: 3 }])).current!.age).toBeNumber()
expectTypeOf(new Binding(orders, 'OrderID').value).toEqualTypeOf<number | null>()
// @ts-expect-error a misspelt table
new BindingSource(ds, 'Order')
// @ts-expect-error a misspelt relation
new BindingSource(orders, 'OrderLine')
// @ts-expect-error a misspelt step of a path
new BindingSource(ds, 'Orders.OrderLine')
// @ts-expect-error a misspelt field
new Binding(orders, 'Ship')
// @ts-expect-error a computed column
orders.current!.Total = '1'
