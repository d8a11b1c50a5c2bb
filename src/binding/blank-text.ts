import type { DataColumn } from '../data/contract.js'

/** A column such as SQL's `text not null default ''` is optional, and holds empty text in place of null. */
export const takesEmptyText = (column: DataColumn): boolean =>
  !column.allowNull && column.type === 'string' && column.defaultValue === ''

/** What a column gets for a value that a person has entered, where a blank field gives null. */
export const enteredValue = (column: DataColumn, value: unknown): unknown =>
  value === null && takesEmptyText(column) ? '' : value
