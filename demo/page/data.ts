import { type BindingSource, DataSet, RestAdapter, type ShapeOf, UndoHistory } from 'rowbind'
import { schema } from '../schema.js'

export type Source<Table extends keyof typeof schema.tables> = BindingSource<ShapeOf<typeof schema, Table>>

export const dataSet = new DataSet(schema)
export const adapter = new RestAdapter(dataSet, { url: '/api' })
export const history = new UndoHistory(dataSet)
export const { Customers, Employees, Shippers, Products, Orders, OrderDetails } = dataSet.tables

/** The lists that lookups choose from. Orders come later, one customer at a time. */
export async function loadLists(): Promise<void> {
  await Promise.all([
    adapter.fill('Customers', { sort: 'CompanyName' }),
    adapter.fill('Employees', { sort: 'FirstName, LastName' }),
    adapter.fill('Shippers', { sort: 'CompanyName' }),
    adapter.fill('Products', { sort: 'ProductName' }),
  ])
}

// A new order is dated today, and ships to its customer.
Orders.on('tableNewRow', ({ row }) => {
  const customer = row.getParentRow('CustomerOrders')
  row.set('OrderDate', new Date())
  if (!customer) return
  row.ShipName = customer.CompanyName
  for (const part of ['Address', 'City', 'Region', 'PostalCode', 'Country'] as const)
    row[`Ship${part}`] = customer[part]
})

// Picking a product fills in its price.
OrderDetails.on('columnChanged', ({ row, column }) => {
  const price = column.name === 'ProductID' && row.getParentRow('ProductLines')?.UnitPrice
  if (price) row.UnitPrice = price
})
