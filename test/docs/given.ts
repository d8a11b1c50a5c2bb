// What the manual's fragments take for granted. Each may use these names without declaring them.
import type { ComponentType, Ref } from 'react'
import type { Kysely } from 'kysely'
import { defineSchema } from 'rowbind'
import type { BindingSource, Conflict, DataSet, FieldState, RestAdapter, ShapeOf, Values } from 'rowbind'
import type { Grants } from 'rowbind/server'

const key = { type: 'int32', autoIncrement: { seed: -1, step: -1 } } as const
const int = { type: 'int32' } as const
const text = { type: 'string' } as const
const money = { type: 'decimal', scale: 2 } as const

const relation = <const Parent extends string, const Child extends string, const Column extends string>(
  parent: Parent,
  child: Child,
  column: Column,
) => ({ parent: { table: parent, columns: [column] }, child: { table: child, columns: [column] } }) as const

export const shop = defineSchema({
  tables: {
    Customers: { columns: { CustomerID: text, Name: text }, primaryKey: ['CustomerID'] },
    Employees: { columns: { EmployeeID: key, Name: text }, primaryKey: ['EmployeeID'] },
    Products: {
      columns: { ProductID: key, Name: text, UnitPrice: money, Cost: money },
      primaryKey: ['ProductID'],
    },
    Orders: {
      columns: {
        OrderID: key,
        CustomerID: text,
        EmployeeID: int,
        OrderDate: { type: 'date' },
        ShippedDate: { type: 'date' },
        ChangedAt: { type: 'dateTimeOffset' },
        ShipName: text,
        Service: text,
        Notes: text,
        Freight: money,
        Rating: int,
        Approved: { type: 'boolean' },
        Total: { type: 'decimal', expression: 'Sum(Child(OrderLines).LineTotal)' },
      },
      primaryKey: ['OrderID'],
    },
    Lines: {
      columns: {
        OrderID: int,
        ProductID: int,
        UnitPrice: money,
        Quantity: { type: 'int16', defaultValue: 1 },
        LineTotal: { type: 'decimal', expression: 'UnitPrice * Quantity' },
      },
      primaryKey: ['OrderID', 'ProductID'],
    },
    Tags: { columns: { TagID: key, Name: text }, primaryKey: ['TagID'] },
    OrderTags: { columns: { OrderID: int, TagID: int }, primaryKey: ['OrderID', 'TagID'] },
  },
  relations: {
    CustomerOrders: relation('Customers', 'Orders', 'CustomerID'),
    OrderLines: relation('Orders', 'Lines', 'OrderID'),
    ProductLines: relation('Products', 'Lines', 'ProductID'),
    OrderLinks: relation('Orders', 'OrderTags', 'OrderID'),
    TagLinks: relation('Tags', 'OrderTags', 'TagID'),
  },
})

export const blog = defineSchema({
  tables: { Posts: { columns: { id: key, Title: text } }, Comments: { columns: { id: key, postId: int } } },
})

type Shop = typeof shop
type Item = { id: number; name: string }

// In the page
export declare const ds: DataSet<Shop>
export declare const adapter: RestAdapter<Shop>
export declare const customers: BindingSource<ShapeOf<Shop, 'Customers'>>
export declare const orders: BindingSource<ShapeOf<Shop, 'Orders'>>
export declare const lines: BindingSource<ShapeOf<Shop, 'Lines'>>
export declare const conflict: Conflict

// From the user
export declare const user: { id: number; isAdmin: boolean }
export declare const id: string
export declare const typed: string
export declare const since: Date
export declare const field: string
export declare const savedFilter: string
export declare const file: File
export declare const xsd: string

// The application's own
export declare const input: HTMLInputElement
export declare const knownProducts: Item[]
export declare function findProducts(text: string, signal: AbortSignal): Promise<Item[]>
export declare function render(state: FieldState): void
export declare function showOrder(id: number): void
export declare function ship(orders: readonly Values<ShapeOf<Shop, 'Orders'>>[]): Promise<void>
export declare const Stars: ComponentType<{
  ref: Ref<HTMLElement>
  value: number | null
  onChange: (value: number) => void
  disabled: boolean
}>

// On the server
export declare const db: Kysely<Record<string, Record<string, unknown>>>
export declare function handle(request: Request): Promise<Response>
export declare function authorize(request: Request): Promise<Grants<Shop> | null>
export declare function userOf(request: Request): Promise<typeof user | null>
