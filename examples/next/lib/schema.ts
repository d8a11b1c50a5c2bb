import { defineSchema } from 'rowbind'

const key = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const

export const shop = defineSchema({
  tables: {
    Employees: { columns: { ID: key, Name: { type: 'string', allowNull: false } }, primaryKey: ['ID'] },
    Products: {
      columns: {
        ID: key,
        Name: { type: 'string', maxLength: 40, allowNull: false },
        Price: { type: 'decimal', scale: 2, allowNull: false },
      },
      primaryKey: ['ID'],
      displayMember: 'Name',
    },
    Orders: {
      columns: {
        ID: { ...key, caption: 'Order' },
        EmployeeID: { type: 'int32', allowNull: false },
        Customer: { type: 'string', maxLength: 40, allowNull: false },
        Day: { type: 'date' },
        Total: { type: 'decimal', expression: 'IsNull(Sum(Child(OrderLines).Amount), 0)' },
      },
      primaryKey: ['ID'],
      displayMember: 'Customer',
    },
    Lines: {
      columns: {
        ID: key,
        OrderID: { type: 'int32', allowNull: false },
        ProductID: { type: 'int32', allowNull: false, caption: 'Product' },
        Quantity: { type: 'int32', allowNull: false, defaultValue: 1 },
        Amount: { type: 'decimal', expression: 'Parent(ProductLines).Price * Quantity' },
      },
      primaryKey: ['ID'],
    },
    // No grant names this table, so no browser can read it.
    Sessions: {
      columns: { Token: { type: 'guid' }, EmployeeID: { type: 'int32', allowNull: false } },
      primaryKey: ['Token'],
    },
  },
  relations: {
    OrderLines: {
      parent: { table: 'Orders', columns: ['ID'] },
      child: { table: 'Lines', columns: ['OrderID'] },
    },
    ProductLines: {
      parent: { table: 'Products', columns: ['ID'] },
      child: { table: 'Lines', columns: ['ProductID'] },
      onDelete: 'none',
    },
  },
})
