import type {
  ChildRelationName,
  ChildShape,
  ColumnName,
  DataSet,
  DataTable,
  ParentRelationName,
  ParentShape,
  Schema,
  Shape,
  ShapeOf,
  TableName,
  Values,
} from '../data/contract.js'
import type { DataView, DataViewManager } from '../views/contract.js'
import type { BindingList } from './binding-list.js'
import type { CurrencyManager } from './currency-manager.js'

/** Anything that a BindingSource can show. */
export type DataSource =
  | Iterable<unknown>
  | AsyncIterable<unknown>
  | Schema
  | { readonly dataSet?: unknown; readonly tables?: unknown }
  | null
  | undefined

/** The one row that a master's current row points at. It is needed only for a relation of a table to itself. */
export interface ParentMember<Relation extends string = string> {
  /** The relation that leads to the parent. */
  readonly parent: Relation
}

/** A many-to-many list: `through` leads from the master to the link table, and `to` from there to the rows. */
export interface LinkMember<Through extends string = string, To extends string = string> {
  /** The relation from the master to the link table. */
  readonly through: Through
  /** The relation from the link table to the rows that are listed. */
  readonly to: To
}

/** Which list of a data source to show: a table, a relation, or a path of them such as `Customers.CustomerOrders`. */
export type DataMember = string | ParentMember | LinkMember

type CellOf<Value> = Value extends Date ? string : Value extends undefined ? null : Value
type Properties<Item> = {
  [K in keyof Item as Item[K] extends (...parameters: never[]) => unknown ? never : K]: Item[K]
}
type Fields<Item> = [NonNullable<Item>] extends [Date]
  ? { value: Item }
  : [NonNullable<Item>] extends [object]
    ? [Item] extends [object]
      ? Properties<Item>
      : Partial<Properties<NonNullable<Item>>>
    : { value: Item }

/** The shape of a list of objects. A list of primitives has one column, `value`. */
export interface ItemShape<Item> extends Shape {
  values: { -readonly [K in keyof Fields<Item>]-?: CellOf<Fields<Item>[K]> }
  inputs: {
    -readonly [K in keyof Fields<Item>]-?: Exclude<Fields<Item>[K], undefined> | CellOf<Fields<Item>[K]>
  }
  required: never
}

/** An object that is no list and holds none, and so is shown as a list of one. */
export type LoneItem<Item> = Item extends
  | Iterable<unknown>
  | AsyncIterable<unknown>
  | PromiseLike<unknown>
  | { readonly tables: unknown }
  | { readonly dataSet: unknown }
  ? never
  : Item

type SchemaOf<Source> =
  Source extends DataSet<infer S>
    ? S
    : Source extends DataViewManager<infer S>
      ? S
      : Source extends Schema
        ? Source
        : never

/** The shape of the rows in a list: a table, a view, a binding source, a binding list or any iterable. */
export type ListShape<Source> =
  Source extends CurrencyManager<infer T>
    ? T
    : Source extends DataTable<infer T>
      ? T
      : Source extends DataView<infer T>
        ? T
        : Source extends BindingList<infer Item> | Iterable<infer Item> | AsyncIterable<infer Item>
          ? unknown extends Item
            ? Shape
            : ItemShape<Item>
          : never

type Step<T extends Shape, Name> =
  Name extends ChildRelationName<T>
    ? ChildShape<T, Name>
    : Name extends ParentRelationName<T>
      ? ParentShape<T, Name>
      : Name extends ColumnName<T>
        ? Values<T>[Name] extends readonly (infer Item)[] | null
          ? ItemShape<Item>
          : never
        : never

type Walk<T, Path> = T extends Shape
  ? [Step<T, Path>] extends [never]
    ? Path extends `${infer First}.${infer Rest}`
      ? Walk<Step<T, First>, Rest>
      : never
    : Step<T, Path>
  : never

type FromList<T, Member> = T extends Shape
  ? Member extends '' | undefined
    ? T
    : Member extends ParentMember<infer Relation extends ParentRelationName<T>>
      ? ParentShape<T, Relation>
      : Member extends LinkMember<infer Through extends ChildRelationName<T>, infer To>
        ? FromList<ChildShape<T, Through>, ParentMember<To>>
        : Walk<T, Member>
  : never

type FromSchema<S extends Schema, Member> =
  Member extends TableName<S>
    ? ShapeOf<S, Member>
    : Member extends `${infer Table extends TableName<S>}.${infer Rest}`
      ? Walk<ShapeOf<S, Table>, Rest>
      : never

/** The shape of the rows that a data source and member lead to. It is `never` where they lead nowhere. */
export type SourceShape<Source, Member = undefined> = [NonNullable<Source>] extends [never]
  ? Shape
  : [SchemaOf<Source>] extends [never]
    ? FromList<ListShape<NonNullable<Source>>, Member>
    : FromSchema<SchemaOf<Source>, Member>

type FirstMembers<Source> = [SchemaOf<Source>] extends [never]
  ? ListShape<Source> extends infer T extends Shape
    ? ChildRelationName<T> | ParentRelationName<T>
    : never
  : TableName<SchemaOf<Source>>

/** `Member` if it leads somewhere, and otherwise the names that would, for the compiler's message. */
export type CheckedMember<Source, Member> = [SourceShape<Source, Member>] extends [never]
  ? FirstMembers<Source>
  : Member
