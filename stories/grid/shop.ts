import { useEffect, useState } from 'react'
import { DataSet, defineSchema, type ShapeOf } from 'rowbind'

const schema = defineSchema({
  name: 'Shop',
  tables: {
    Customers: {
      columns: {
        CustomerID: { type: 'int32', autoIncrement: { seed: -1, step: -1 }, caption: 'No.' },
        Name: { type: 'string', allowNull: false, maxLength: 40, caption: 'Company' },
        Country: { type: 'string' },
      },
      primaryKey: ['CustomerID'],
    },
    Orders: {
      columns: {
        OrderID: { type: 'int32', autoIncrement: { seed: -1, step: -1 }, caption: 'Order' },
        CustomerID: { type: 'int32', caption: 'Customer' },
        ShipTo: { type: 'string', allowNull: false, maxLength: 30, caption: 'Ship to' },
        Ordered: { type: 'date' },
        Freight: { type: 'decimal', scale: 2 },
        Paid: { type: 'boolean', allowNull: false, defaultValue: false },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      caption: 'Order lines',
      columns: {
        OrderID: { type: 'int32', caption: 'Order' },
        ProductID: { type: 'int32', caption: 'Product' },
        UnitPrice: { type: 'decimal', scale: 2, allowNull: false, caption: 'Price' },
        Quantity: {
          type: 'int16',
          defaultValue: 1,
          validate: (value) => (value > 0 ? null : 'Order at least one'),
        },
        LineTotal: { type: 'decimal', expression: 'UnitPrice * Quantity', caption: 'Line total' },
      },
      primaryKey: ['OrderID', 'ProductID'],
    },
    Products: {
      columns: {
        ProductID: { type: 'int32' },
        Name: { type: 'string' },
        Price: { type: 'decimal', scale: 2 },
      },
      primaryKey: ['ProductID'],
    },
  },
  relations: {
    CustomerOrders: {
      parent: { table: 'Customers', columns: ['CustomerID'] },
      child: { table: 'Orders', columns: ['CustomerID'] },
      onDelete: 'none',
    },
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
    ProductLines: {
      parent: { table: 'Products', columns: ['ProductID'] },
      child: { table: 'Lines', columns: ['ProductID'] },
      onDelete: 'none',
    },
  },
})

export type Shop = DataSet<typeof schema>
export type Order = ShapeOf<typeof schema, 'Orders'>

const CUSTOMERS = [
  ['Windmill Foods', 'Netherlands'],
  ['Épicerie du Port', 'France'],
  ['Alder & Oak', 'Ireland'],
  ['Köhler Feinkost', 'Germany'],
  ['Bodega Norte', 'Spain'],
] as const
const PLACES = ['Utrecht', 'Lyon', 'Galway', 'Köln', 'Bilbao', 'Aarhus', 'Porto']
const PRODUCTS = [
  ['Smoked paprika', '4.5'],
  ['Arborio rice', '3.2'],
  ['Olive oil', '12.9'],
  ['Crème fraîche', '2.75'],
  ['Green tea', '6'],
  ['Green olives', '5.4'],
] as const

/** Five customers, and orders from 1001 up with two lines each. Picking a line's product fills in its price. */
function openShop(orderCount = 12): Shop {
  const shop = new DataSet(schema)
  const { Customers, Orders, Lines, Products } = shop.tables
  const indexes = Array.from({ length: orderCount }, (_, i) => i)
  Customers.load(CUSTOMERS.map(([Name, Country], i) => ({ CustomerID: i + 1, Name, Country })))
  Products.load(PRODUCTS.map(([Name, Price], i) => ({ ProductID: i + 1, Name, Price })))
  Orders.load(
    indexes.map((i) => ({
      OrderID: 1001 + i,
      CustomerID: (i % 4) + 1,
      ShipTo: PLACES[i % PLACES.length]!,
      Ordered: `2026-0${(i % 3) + 1}-${10 + (i % 18)}`,
      Freight: i % 12 === 5 ? null : `${((i * 37) % 110) + 9}.${(i % 4) * 25}`,
      Paid: i % 3 === 0,
    })),
  )
  Lines.load(
    indexes.flatMap((i) =>
      [i % 6, (i + 1) % 6].map((product, n) => ({
        OrderID: 1001 + i,
        ProductID: product + 1,
        UnitPrice: PRODUCTS[product]![1],
        Quantity: 2 + ((i + n * 8) % 20),
      })),
    ),
  )
  Lines.on('columnChanged', ({ row, column }) => {
    const product = column.name === 'ProductID' && row.getParentRow('ProductLines')
    if (product) row.UnitPrice = product.Price!
  })
  return shop
}

export function useShop(orderCount?: number): Shop {
  const [shop] = useState(() => openShop(orderCount))
  useExposed({ shop })
  return shop
}

/** Puts a story's data on `window`, to change from the console or from a browser test. */
export function useExposed(values: object): void {
  useEffect(() => void Object.assign(window, values))
}

export function orderColumns({ tables }: Shop) {
  return [
    { mappingName: 'OrderID', width: 90 },
    {
      mappingName: 'CustomerID',
      flex: 1,
      lookup: { dataSource: tables.Customers, displayMember: 'Name', valueMember: 'CustomerID' },
    },
    { mappingName: 'ShipTo', flex: 1 },
    { mappingName: 'Ordered', format: 'd' },
    { mappingName: 'Freight', format: 'C', total: 'sum' },
    { mappingName: 'Paid' },
    { mappingName: 'Total', format: 'C', width: 130, total: 'sum' },
  ] as const
}

export function lineColumns({ tables }: Shop) {
  return [
    {
      mappingName: 'ProductID',
      flex: 1,
      lookup: { dataSource: tables.Products, displayMember: 'Name', valueMember: 'ProductID' },
    },
    { mappingName: 'UnitPrice', format: 'C' },
    { mappingName: 'Quantity', total: 'sum' },
    { mappingName: 'LineTotal', format: 'C', total: 'sum' },
  ] as const
}
