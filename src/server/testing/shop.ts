import { defineSchema } from 'rowbind'

const id = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const
const link = (parent, parentColumns, child, childColumns, rules = {}) => ({
  parent: { table: parent, columns: parentColumns },
  child: { table: child, columns: childColumns },
  ...rules,
})

export const shop = defineSchema({
  name: 'Shop',
  tables: {
    Customers: {
      columns: {
        Code: { type: 'string', maxLength: 8 },
        Name: { type: 'string', maxLength: 20, allowNull: false },
        Credit: { type: 'decimal', scale: 2, defaultValue: 100 },
        Since: { type: 'date', readOnly: true },
      },
      primaryKey: ['Code'],
    },
    Staff: { columns: { ID: id, Name: { type: 'string' }, Boss: { type: 'int32' } }, primaryKey: ['ID'] },
    Products: { columns: { ID: id, Name: { type: 'string', unique: true } }, primaryKey: ['ID'] },
    Orders: {
      columns: {
        ID: id,
        Customer: { type: 'string', maxLength: 8 },
        Seller: { type: 'int32' },
        Freight: { type: 'decimal', scale: 2 },
        Placed: { type: 'date' },
        Shipped: { type: 'date' },
        Version: { type: 'int32' },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['ID'],
      validate: ({ Placed, Shipped }) =>
        Placed && Shipped && Shipped < Placed
          ? { column: 'Shipped', message: 'An order cannot ship before it is placed.' }
          : undefined,
    },
    Lines: {
      columns: {
        Order: { type: 'int32' },
        Product: { type: 'int32' },
        Price: { type: 'decimal', scale: 2 },
        Quantity: {
          type: 'int16',
          defaultValue: 1,
          validate: (n) => (n > 0 ? undefined : 'Order at least one.'),
        },
        LineTotal: { type: 'decimal', expression: 'Price * Quantity' },
      },
      primaryKey: ['Order', 'Product'],
    },
    Notes: {
      columns: {
        Order: { type: 'int32' },
        Product: { type: 'int32' },
        Number: { type: 'int16' },
        Text: { type: 'string' },
      },
      primaryKey: ['Order', 'Product', 'Number'],
    },
  },
  relations: {
    CustomerOrders: link('Customers', ['Code'], 'Orders', ['Customer']),
    Sales: link('Staff', ['ID'], 'Orders', ['Seller'], { onDelete: 'setNull' }),
    Reports: link('Staff', ['ID'], 'Staff', ['Boss']),
    OrderLines: link('Orders', ['ID'], 'Lines', ['Order']),
    ProductLines: link('Products', ['ID'], 'Lines', ['Product'], { onDelete: 'none' }),
    LineNotes: link('Lines', ['Order', 'Product'], 'Notes', ['Order', 'Product']),
  },
})

export const shopRows = {
  Customers: [
    { Code: 'ACME', Name: 'Acme', Credit: '500' },
    { Code: 'BOLT', Name: 'bolt', Credit: '20' },
    { Code: 'CORE', Name: 'Core', Credit: null },
  ],
  Staff: [
    { ID: 1, Name: 'One', Boss: null },
    { ID: 2, Name: 'Two', Boss: 1 },
  ],
  Products: [
    { ID: 1, Name: 'Tea' },
    { ID: 2, Name: 'Jam' },
    { ID: 3, Name: 'Oil' },
  ],
  Orders: [
    { ID: 1, Customer: 'ACME', Seller: 1, Freight: '10', Placed: '2026-03-01', Version: 1 },
    { ID: 2, Customer: 'ACME', Seller: 2, Freight: '0', Placed: '2026-03-02', Version: 1 },
    { ID: 3, Customer: 'BOLT', Seller: 2, Freight: null, Placed: '2026-03-03', Version: 1 },
  ],
  Lines: [
    { Order: 1, Product: 1, Price: '4.5', Quantity: 2 },
    { Order: 1, Product: 2, Price: '3', Quantity: 1 },
    { Order: 2, Product: 1, Price: '5', Quantity: 10 },
  ],
  Notes: [{ Order: 1, Product: 1, Number: 1, Text: 'Loose' }],
}
