import type { ColumnSchema, ForeignKeySchema, RelationSchema, Schema, TableSchema } from '../schema.js'

export const JSON_FORMAT = 'rowbind.dataset'
export const JSON_VERSION = 1

type WithName<T> = T & { name: string }

/** A row. Each version lists the values of the columns that are not computed, in column order. */
export interface RowJson {
  state: 'unchanged' | 'added' | 'modified' | 'deleted'
  /** Only for a modified or deleted row. */
  original?: unknown[]
  current?: unknown[]
  proposed?: unknown[]
  /** The columns that were left out when the row was filled. Their nulls stand for unknown values. */
  unloaded?: string[]
  rowError?: string
  columnErrors?: [column: string, text: string][]
}

export type ColumnJson = WithName<Omit<ColumnSchema, 'validate' | 'defaultValue'>> & {
  defaultValue?: unknown
  /** The next number of an autoIncrement column, as text. */
  next?: string
}

export interface TableJson extends WithName<Omit<TableSchema, 'columns' | 'validate'>> {
  columns: ColumnJson[]
  rows: RowJson[]
  /** The foreign keys through which some rows have parents that are on a server and not loaded. */
  unloadedParents?: string[]
}

/** A data set as `toJSON` writes it. */
export interface DataSetJson extends Omit<Schema, 'tables' | 'relations' | 'foreignKeys'> {
  format: string
  version: number
  enforceConstraints: boolean
  tables: TableJson[]
  foreignKeys: WithName<ForeignKeySchema>[]
  relations: WithName<RelationSchema>[]
}
