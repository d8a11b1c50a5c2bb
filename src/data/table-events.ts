import type { DataColumn } from './data-column.js'
import type { DataRow } from './data-row.js'
import type { Shape } from './shape.js'

/** What is being done to a row. `commit` accepts and `rollback` rejects; the last three come from `load`. */
export type RowAction =
  | 'add'
  | 'change'
  | 'delete'
  | 'commit'
  | 'rollback'
  | 'changeOriginal'
  | 'changeCurrentAndOriginal'
  | 'nothing'

/** An event that comes before its change. */
export interface Vetoable {
  /** Refuses the change, which then fails with the code `Vetoed` and this reason. Throwing refuses it too. */
  veto(reason?: string): void
}

export interface RowEvent<T extends Shape = Shape> {
  readonly row: DataRow<T>
  readonly action: RowAction
}

export interface ColumnEvent<T extends Shape = Shape> {
  readonly row: DataRow<T>
  readonly column: DataColumn
  /** The value being assigned. A `columnChanging` listener may replace it. */
  value: unknown
}

/** A table's events, by name. */
export interface TableEvents<T extends Shape = Shape> {
  columnChanging: ColumnEvent<T> & Vetoable
  columnChanged: Readonly<ColumnEvent<T>>
  rowChanging: RowEvent<T> & Vetoable
  rowChanged: RowEvent<T>
  rowDeleting: RowEvent<T> & Vetoable
  rowDeleted: RowEvent<T>
  /** A detached row has been made by `newRow` or `addNew`, and can be given defaults. */
  tableNewRow: { readonly row: DataRow<T> }
  tableClearing: Vetoable
  tableCleared: undefined
}

export const TABLE_EVENTS: readonly (keyof TableEvents)[] = [
  'columnChanging',
  'columnChanged',
  'rowChanging',
  'rowChanged',
  'rowDeleting',
  'rowDeleted',
  'tableNewRow',
  'tableClearing',
  'tableCleared',
]
