import type { ColumnSchema, ForeignKeySchema, RelationSchema, Schema, TableSchema } from '../schema.js'

export const JSON_FORMAT = 'rowbind.dataset'
export const JSON_VERSION = 1

type WithName<T> = T & { name: string }

/** A row. Each version lists the values of the columns that are not computed, in column order. */
export interface RowJson {
  /** The row's state. */
  state: 'unchanged' | 'added' | 'modified' | 'deleted'
  /** Only for a modified or deleted row. */
  original?: unknown[]
  /** The current values, in column order. */
  current?: unknown[]
  /** The values of an open edit, in column order. */
  proposed?: unknown[]
  /** The columns that were left out when the row was filled. Their nulls stand for unknown values. */
  unloaded?: string[]
  /** The generated keys whose values, in this added row, are temporary. */
  temporary?: string[]
  /** The relations through which all of its children have been loaded from a server. */
  childrenLoaded?: string[]
  /** The row's error text. */
  rowError?: string
  /** Each column's error text. */
  columnErrors?: [column: string, text: string][]
}

export type ColumnJson = WithName<Omit<ColumnSchema, 'validate' | 'defaultValue' | 'choices'>> & {
  choices?: readonly unknown[]
  defaultValue?: unknown
  /** The next number of an autoIncrement column, as text. */
  next?: string
}

/** How a table's rows stand to a server's. */
export interface ServedJson {
  /** Whether they are `all` of the server's, or only `some`. */
  extent: 'some' | 'all'
  /** The latest fills, for a refresh to repeat. */
  fills?: unknown[]
  /** For each expression that the server has worked out, its values by the index of their row. */
  computed?: [expression: string, values: [row: number, value: unknown][]][]
  /** Where live updates must start from. */
  position?: number
}

export interface TableJson extends WithName<Omit<TableSchema, 'columns' | 'validate'>> {
  /** The columns in order. */
  columns: ColumnJson[]
  /** The rows in order, deleted ones included. */
  rows: RowJson[]
  /** The foreign keys through which some rows have parents that are on a server and not loaded. */
  unloadedParents?: string[]
  /** Set if rows came from a server. */
  served?: ServedJson
}

/** A data set as `toJSON` writes it. */
export interface DataSetJson extends Omit<Schema, 'tables' | 'relations' | 'foreignKeys'> {
  /** Marks the document as a data set. */
  format: string
  /** The format's version. */
  version: number
  /** Whether constraints were being checked. */
  enforceConstraints: boolean
  /** The tables, with their rows. */
  tables: TableJson[]
  /** The foreign keys. */
  foreignKeys: WithName<ForeignKeySchema>[]
  /** The relations. */
  relations: WithName<RelationSchema>[]
}
