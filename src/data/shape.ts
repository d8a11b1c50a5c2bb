import type { ColumnType, InputOf, ValueTypes } from '../values/contract.js'
import type { Schema } from './schema.js'

/**
 * What the types know of a table. Rows, tables, views and binding sources all take one, and on its own it
 * stands for a table that is known only at run time.
 */
export interface Shape {
  /** What each column gives when read. */
  values: object
  /** What each column that can be written takes. */
  inputs: object
  /** The columns that a new row must be given. */
  required: PropertyKey
  /** The primary key's values, as a tuple. */
  key: readonly unknown[]
  /** The shapes at the far end of each relation. */
  children: object
  /** The shape of each parent table, by relation. */
  parents: object
  /** The definitions of the server's queries that give rows of this table, by name. */
  queries?: object
}

type Loose<Known, Unknown> = [keyof Known] extends [never] ? Unknown : Known
type IsUntyped<T extends Shape> = [keyof T['values']] extends [never] ? true : false

/** A table's values by column name. */
export type Values<T extends Shape = Shape> = Loose<T['values'], Record<string, unknown>>
/** What a table's writable columns take, by name. */
export type Inputs<T extends Shape = Shape> =
  IsUntyped<T> extends true ? Record<string, unknown> : T['inputs']
/** The name of one of a table's columns. */
export type ColumnName<T extends Shape = Shape> = keyof Values<T> & string
/** The name of a column that is not computed. */
export type WritableName<T extends Shape = Shape> = keyof Inputs<T> & string
export type Children<T extends Shape> = IsUntyped<T> extends true ? Record<string, Shape> : T['children']
export type Parents<T extends Shape> = IsUntyped<T> extends true ? Record<string, Shape> : T['parents']
export type ChildRelationName<T extends Shape> = keyof Children<T> & string
export type ParentRelationName<T extends Shape> = keyof Parents<T> & string
export type ChildShape<T extends Shape, R extends ChildRelationName<T>> = AsShape<Children<T>[R]>
export type ParentShape<T extends Shape, R extends ParentRelationName<T>> = AsShape<Parents<T>[R]>
type AsShape<T> = T extends Shape ? T : never

/** The values for a new row: those that it cannot do without, and any others. */
export type NewValues<T extends Shape = Shape> =
  IsUntyped<T> extends true
    ? Readonly<Record<string, unknown>>
    : Partial<T['inputs']> & Pick<T['inputs'], T['required'] & keyof T['inputs']>

/** The name of one of a schema's tables. */
export type TableName<S extends Schema> = keyof S['tables'] & string

type KeyNames<Table> = Table extends { primaryKey: infer Names extends readonly string[] } ? Names : never
export type TypeOf<Column> = Column extends { type: infer T extends ColumnType } ? T : never
type NullOf<Column, Name, Key> = Column extends { allowNull: false } ? never : Name extends Key ? never : null

type ChoiceValue<Given> = Given extends { value: infer Value } ? Value : Given
/** A decimal or a date may be written in another form than it is read in, so only plain choices narrow a type. */
type Narrowed<Column, Otherwise> = Column extends {
  type: 'string' | 'char' | 'boolean' | `${string}int${string}` | `${string}byte`
  choices: readonly (infer Given)[]
}
  ? [ChoiceValue<Given>] extends [ValueTypes[TypeOf<Column>]]
    ? ChoiceValue<Given>
    : Otherwise
  : Otherwise
/** Outside a key, what the database is to supply is null until then. */
type NotYet<Column, Name, Key> = Column extends { generated: true }
  ? Name extends Key
    ? never
    : null
  : never

// With `& {}` a type is shown and emitted spelt out, and not by a name that users cannot import.
export type ColumnValues<Columns, Key = never> = {
  -readonly [C in keyof Columns]:
    | Narrowed<Columns[C], ValueTypes[TypeOf<Columns[C]>]>
    | NullOf<Columns[C], C, Key>
    | NotYet<Columns[C], C, Key>
} & {}

type ColumnInputs<Columns, Key> = {
  -readonly [C in keyof Columns as Columns[C] extends { expression: string } ? never : C]:
    Narrowed<Columns[C], InputOf<TypeOf<Columns[C]>>> | NullOf<Columns[C], C, Key>
}

type Supplied =
  | { expression: string }
  | { defaultValue: NonNullable<unknown> }
  | { autoIncrement: object }
  | { generated: true }
type RequiredColumns<Columns, Key> = {
  [C in keyof Columns]: Columns[C] extends Supplied
    ? never
    : null extends NullOf<Columns[C], C, Key>
      ? never
      : C
}[keyof Columns]

type KeyTuple<Columns, Names extends readonly string[]> = {
  -readonly [I in keyof Names]: Names[I] extends keyof Columns ? InputOf<TypeOf<Columns[Names[I]]>> : unknown
}

type Related<S extends Schema, Name, Near extends 'parent' | 'child', Far extends 'parent' | 'child'> = {
  [
    R in keyof S['relations'] as S['relations'][R] extends Record<Near, { table: Name }> ? R : never
  ]: S['relations'][R] extends Record<Far, { table: infer Other extends TableName<S> }>
    ? TableShape<S, Other>
    : never
}

/** An interface, so that relations can lead round in a circle and are worked out only when used. */
export interface TableShape<S extends Schema, Name extends TableName<S>> extends Shape {
  values: ColumnValues<S['tables'][Name]['columns'], KeyNames<S['tables'][Name]>[number]>
  inputs: ColumnInputs<S['tables'][Name]['columns'], KeyNames<S['tables'][Name]>[number]>
  required: RequiredColumns<S['tables'][Name]['columns'], KeyNames<S['tables'][Name]>[number]>
  key: KeyTuple<S['tables'][Name]['columns'], KeyNames<S['tables'][Name]>>
  children: Related<S, Name, 'parent', 'child'>
  parents: Related<S, Name, 'child', 'parent'>
  queries?: {
    [Q in keyof S['queries'] as S['queries'][Q] extends { table: Name } ? Q : never]: S['queries'][Q]
  }
}

/** The shape of one of a schema's tables: `DataRow<ShapeOf<typeof shop, 'Orders'>>`. */
export type ShapeOf<S extends Schema, Name extends TableName<S>> =
  string extends TableName<S> ? Shape : TableShape<S, Name>
