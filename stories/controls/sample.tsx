import { type ReactNode, useEffect } from 'react'
import { type BindingSource, type ColumnName, type DataSet, defineSchema, type ShapeOf } from 'rowbind'
import { useBindingSource, useDataSet } from 'rowbind/react'

export const shop = defineSchema({
  name: 'Shop',
  tables: {
    Orders: {
      columns: {
        OrderID: { type: 'int32', caption: 'Order', autoIncrement: { seed: -1, step: -1 } },
        ShipName: { type: 'string', caption: 'Ship name', maxLength: 40, allowNull: false },
        CityID: { type: 'int32', caption: 'City' },
        OrderDate: { type: 'date', caption: 'Order date' },
        PickUp: { type: 'dateTime', caption: 'Pick-up' },
        Freight: { type: 'decimal', scale: 4 },
        Service: { type: 'string' },
        Insured: { type: 'boolean', allowNull: false, defaultValue: false },
        Approved: { type: 'boolean' },
        Notes: { type: 'string', maxLength: 2000 },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        LineID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        OrderID: { type: 'int32' },
        Product: { type: 'string', allowNull: false },
        UnitPrice: { type: 'decimal', caption: 'Price', scale: 2 },
        Quantity: {
          type: 'int16',
          defaultValue: 1,
          validate: (count) => (count > 0 ? null : 'Order at least one'),
        },
        LineTotal: { type: 'decimal', caption: 'Line total', expression: 'UnitPrice * Quantity' },
      },
      primaryKey: ['LineID'],
    },
    Cities: { columns: { CityID: { type: 'int32' }, Name: { type: 'string' } }, primaryKey: ['CityID'] },
    Tags: {
      caption: 'Handling',
      columns: { TagID: { type: 'int32' }, Name: { type: 'string' } },
      primaryKey: ['TagID'],
    },
    OrderTags: {
      columns: { OrderID: { type: 'int32' }, TagID: { type: 'int32' } },
      primaryKey: ['OrderID', 'TagID'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
    CityOrders: {
      parent: { table: 'Cities', columns: ['CityID'] },
      child: { table: 'Orders', columns: ['CityID'] },
      onDelete: 'none',
    },
    OrderLinks: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'OrderTags', columns: ['OrderID'] },
    },
    TagLinks: {
      parent: { table: 'Tags', columns: ['TagID'] },
      child: { table: 'OrderTags', columns: ['TagID'] },
    },
  },
})

export type Shop = DataSet<typeof shop>
export type Order = ShapeOf<typeof shop, 'Orders'>

export const services = ['Standard', 'Express', 'Overnight']
const cities = [
  'Århus',
  'Berlin',
  'Bern',
  'Kraków',
  'Lisboa',
  'Łódź',
  'Lyon',
  'Malmö',
  'Montréal',
  'München',
  'São Paulo',
  'Zürich',
]
const tags = [
  'Fragile',
  'Keep cold',
  'Keep dry',
  'Oversize',
  'Signature needed',
  'This side up',
  'Weekend delivery',
]

export function loadShop({ tables }: Shop): void {
  tables.Cities.load(cities.map((Name, i) => ({ CityID: i + 1, Name })))
  tables.Tags.load(tags.map((Name, i) => ({ TagID: i + 1, Name })))
  tables.Orders.load([
    {
      OrderID: 1001,
      ShipName: 'Harbour Deli',
      CityID: 8,
      OrderDate: '2021-08-27',
      PickUp: '2021-08-30T09:30:00',
      Freight: '32.385',
      Service: 'Express',
      Insured: true,
      Notes: 'Ring at the side door.',
    },
    { OrderID: 1002, ShipName: 'Linden Market', CityID: 2, OrderDate: '2021-09-03', Freight: '11.6' },
    { OrderID: 1003, ShipName: 'Old Mill Bakery', CityID: 7, OrderDate: '2021-09-14', Freight: '65' },
  ])
  tables.Lines.load([
    { LineID: 1, OrderID: 1001, Product: 'Smoked tea', UnitPrice: '4.5', Quantity: 2 },
    { LineID: 2, OrderID: 1001, Product: 'Wild rice', UnitPrice: '10', Quantity: 1 },
  ])
  tables.OrderTags.load([
    { OrderID: 1001, TagID: 1 },
    { OrderID: 1001, TagID: 3 },
  ])
}

export interface Sample {
  ds: Shop
  orders: BindingSource<Order>
}

export interface SampleProps {
  /** `empty` has no current row, and `error` has a server's error on `field`. */
  state?: 'empty' | 'error' | 'readOnly' | 'explicit'
  field?: ColumnName<Order>
  width?: number
  children: (sample: Sample) => ReactNode
}

/** Gives a story a small data set of its own, and a source on its orders. */
export function Sample({ state, field = 'ShipName', width = 320, children }: SampleProps) {
  const ds = useDataSet(shop, loadShop)
  const orders = useBindingSource(ds, 'Orders', {
    filter: state === 'empty' ? 'OrderID = 0' : '',
    allowNew: state !== 'readOnly',
    allowEdit: state !== 'readOnly',
    allowRemove: state !== 'readOnly',
    explicitEdit: state === 'explicit',
  })
  useEffect(() => {
    if (state === 'error') orders.current?.row.setColumnError(field, 'The carrier does not accept this')
  }, [orders, state, field])
  return <div style={{ maxWidth: width }}>{children({ ds, orders })}</div>
}

/** A control's stories for its four states. */
export function statesOf(field: ColumnName<Order>, render: SampleProps['children'], width?: number) {
  const story = (state?: SampleProps['state']) => ({
    render: () => <Sample {...{ state, field, width }}>{render}</Sample>,
  })
  return { basic: story(), empty: story('empty'), error: story('error'), readOnly: story('readOnly') }
}
