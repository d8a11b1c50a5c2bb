import { DataSet, defineSchema } from 'rowbind'

export const shop = defineSchema({
  name: 'Shop',
  tables: {
    Customers: {
      columns: {
        CustomerID: { type: 'string', maxLength: 5 },
        Name: { type: 'string', allowNull: false, caption: 'Company' },
        Spent: { type: 'decimal', expression: 'Sum(Child(CustomerOrders).Total)' },
      },
      primaryKey: ['CustomerID'],
    },
    Orders: {
      columns: {
        OrderID: { type: 'int32', autoIncrement: { seed: -1, step: -1 } },
        CustomerID: { type: 'string' },
        ShipName: { type: 'string', maxLength: 40, allowNull: false },
        OrderDate: { type: 'date' },
        Freight: { type: 'decimal' },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        OrderID: { type: 'int32' },
        ProductID: { type: 'int32' },
        UnitPrice: { type: 'decimal', scale: 2 },
        Quantity: {
          type: 'int16',
          defaultValue: 1,
          validate: (value) => (value > 0 ? null : 'Order at least one'),
        },
        LineTotal: { type: 'decimal', expression: 'UnitPrice * Quantity' },
      },
      primaryKey: ['OrderID', 'ProductID'],
    },
    Products: {
      columns: { ProductID: { type: 'int32' }, Name: { type: 'string' } },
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

/** Two customers, three orders (totals 19, 30 and none) and three lines, all unchanged. */
export function openShop() {
  const ds = new DataSet(shop)
  ds.tables.Customers.load([
    { CustomerID: 'ACME', Name: 'Acme' },
    { CustomerID: 'BOLT', Name: 'Bolt' },
  ])
  ds.tables.Products.load([
    { ProductID: 1, Name: 'Tea' },
    { ProductID: 2, Name: 'Rice' },
    { ProductID: 3, Name: 'Salt' },
  ])
  ds.tables.Orders.load([
    { OrderID: 1, CustomerID: 'ACME', ShipName: 'North', OrderDate: '2021-08-27', Freight: '1.005' },
    { OrderID: 2, CustomerID: 'ACME', ShipName: 'South', Freight: '20' },
    { OrderID: 3, CustomerID: 'BOLT', ShipName: 'East' },
  ])
  ds.tables.Lines.load([
    { OrderID: 1, ProductID: 1, UnitPrice: '4.50', Quantity: 2 },
    { OrderID: 1, ProductID: 2, UnitPrice: '10', Quantity: 1 },
    { OrderID: 2, ProductID: 1, UnitPrice: '3', Quantity: 10 },
  ])
  return ds
}

/** The error that `action` throws. */
export function thrownBy(action: () => unknown) {
  try {
    action()
  } catch (error) {
    return error as import('rowbind').RowbindError
  }
  throw new Error('Nothing was thrown.')
}
