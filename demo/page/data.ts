import {
  type BindingSource,
  DataSet,
  RestAdapter,
  type RowSnapshot,
  type ShapeOf,
  type TableName,
  UndoHistory,
} from 'rowbind'
import { schema } from '../schema.js'

type Name = TableName<typeof schema>
export type Shape<Table extends Name> = ShapeOf<typeof schema, Table>
export type Source<Table extends Name> = BindingSource<Shape<Table>>

export const dataSet = new DataSet(schema)
export const adapter = new RestAdapter(dataSet, { url: '/api' })
export const history = new UndoHistory(dataSet)
export const { Customers, Employees, Shippers, Categories, Suppliers, Products, Orders, OrderDetails } =
  dataSet.tables

export const fullName = ({ FirstName, LastName }: RowSnapshot<Shape<'Employees'>>): string =>
  `${FirstName} ${LastName}`

/** The lists that lookups choose from. Each screen loads the orders that it needs. */
export async function loadLists(): Promise<void> {
  await Promise.all([
    adapter.fill('Customers', { sort: 'CompanyName' }),
    adapter.fill('Employees', { sort: 'FirstName, LastName' }),
    adapter.fill('Shippers', { sort: 'CompanyName' }),
    adapter.fill('Categories', { sort: 'CategoryName' }),
    adapter.fill('Suppliers', { sort: 'CompanyName' }),
    adapter.fill('Products', { sort: 'ProductName' }),
  ])
}

let allOrders: Promise<unknown> | undefined

/** For the sales of every customer. For more than a browser should hold, use `adapter.aggregate`. */
export function loadAllOrders(): void {
  // The navigator shows a failure, and offers to try again.
  allOrders ??= adapter.fill('Orders', { include: ['OrderLines'] }).catch(() => {})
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
