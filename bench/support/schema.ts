import { defineSchema } from 'rowbind'

const Lines = {
  columns: {
    ID: { type: 'int32' },
    OrderID: { type: 'int32', allowNull: false },
    Product: { type: 'string', allowNull: false, maxLength: 40 },
    Customer: { type: 'string' },
    Region: { type: 'string' },
    Quantity: { type: 'int32' },
    Price: { type: 'decimal', scale: 2 },
    Weight: { type: 'double' },
    Shipped: { type: 'boolean' },
    Day: { type: 'date' },
  },
  primaryKey: ['ID'],
} as const

export const linesAlone = defineSchema({ tables: { Lines } })

/** The lines under their orders, with a foreign key and a total. */
export const shop = defineSchema({
  tables: {
    Orders: {
      columns: {
        OrderID: { type: 'int32' },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).Price)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines,
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['OrderID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
  },
})
