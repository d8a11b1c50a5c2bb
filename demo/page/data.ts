import {
  type BindingSource,
  type DataRow,
  DataSet,
  RestAdapter,
  RowbindError,
  type RowSnapshot,
  type ShapeOf,
  type TableName,
  UndoHistory,
} from 'rowbind'
import { schema } from '../schema.js'
import { type User, USER_HEADER, USERS } from '../users.js'
import { translated } from './language.js'

type Name = TableName<typeof schema>
export type Shape<Table extends Name> = ShapeOf<typeof schema, Table>
export type Source<Table extends Name> = BindingSource<Shape<Table>>

/** It is in the address, so that two tabs can be two users. */
export const user =
  (Object.keys(USERS) as User[]).find((name) => name === new URLSearchParams(location.search).get('user')) ??
  'guest'
export const dataSet = new DataSet(translated(schema))
export const adapter = new RestAdapter(dataSet, { url: '/api', headers: { [USER_HEADER]: user } })
export const history = new UndoHistory(dataSet)
export const { Customers, Employees, Shippers, Categories, Suppliers, Products, Orders, OrderDetails } =
  dataSet.tables

export const fullName = ({ FirstName, LastName }: RowSnapshot<Shape<'Employees'>>): string =>
  `${FirstName} ${LastName}`

/** With more orders than this, the page leaves their totals to the server. */
const MOST_ORDERS = 5_000

/** What `loadLists` has learnt. */
export const server = { mayShip: false, hasManyOrders: false }

/** The lists that lookups choose from. Each screen loads the orders that it needs. */
export async function loadLists(): Promise<void> {
  const [{ commands }, orderCount] = await Promise.all([
    adapter.loadGrants(),
    adapter.count('Orders'),
    adapter.fill('Customers', { sort: 'CompanyName' }),
    adapter.fill('Employees', { sort: 'FirstName, LastName' }),
    adapter.fill('Shippers', { sort: 'CompanyName' }),
    adapter.fill('Categories', { sort: 'CategoryName' }),
    adapter.fill('Suppliers', { sort: 'CompanyName' }),
    adapter.fill('Products', { sort: 'ProductName' }),
  ])
  server.mayShip = commands.includes('Ship')
  server.hasManyOrders = orderCount > MOST_ORDERS
}

let sales: Promise<unknown> | undefined
let employeeSales: Promise<unknown> | undefined
let unitsSold: Promise<unknown> | undefined

/** For the sales of every customer. */
export function loadSales(): void {
  // The navigator shows a failure, and offers to try again.
  sales ??= (
    server.hasManyOrders
      ? adapter.fill('Customers', { computed: ['Sales'] })
      : adapter.fill('Orders', { include: ['OrderLines'] })
  ).catch(() => {})
}

export function loadEmployeeSales(): void {
  employeeSales ??= adapter.fill('Employees', { computed: ['Sales'] }).catch(() => {})
}

export function loadUnitsSold(): void {
  unitsSold ??= adapter.fill('Products', { computed: ['UnitsSold'] }).catch(() => {})
}

/** Saves an order with its lines, and no other change, and has the server ship it. The navigator shows a failure. */
export async function ship(order: DataRow<Shape<'Orders'>>): Promise<void> {
  try {
    await adapter.save({ rows: [order] })
    await adapter.run('Ship', { order: order.OrderID })
    await adapter.fill('Orders', { keys: [[order.OrderID]] })
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
  }
}

/** A lock goes by what is saved, so the order is saved at once. */
export function reopen(order: DataRow<Shape<'Orders'>>): void {
  order.ShippedDate = null
  adapter.save({ rows: [order] }).catch(() => {})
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
