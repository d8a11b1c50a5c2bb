import type { DataColumn } from './data-column.js'
import type { DataRow } from './data-row.js'
import type { RowAction, Vetoable } from './row-state.js'
import type { Shape } from './shape.js'

export interface RowEvent<T extends Shape = Shape> {
  /** The row concerned. */
  readonly row: DataRow<T>
  /** What is being done to it. */
  readonly action: RowAction
}

export interface ColumnEvent<T extends Shape = Shape> {
  /** The row that is written to. */
  readonly row: DataRow<T>
  /** The column that is written to. */
  readonly column: DataColumn
  /** The value being assigned. A `columnChanging` listener may replace it. */
  value: unknown
}

/** A table's events, by name. */
export interface TableEvents<T extends Shape = Shape> {
  /** Before a value is assigned. A listener may replace the value or veto it. */
  columnChanging: ColumnEvent<T> & Vetoable
  /** After a value is assigned, which may be before its row commits. */
  columnChanged: Readonly<ColumnEvent<T>>
  /** Before a row's change is committed. A listener may veto it. */
  rowChanging: RowEvent<T> & Vetoable
  /** After a row's change is committed. */
  rowChanged: RowEvent<T>
  /** Before a row is deleted. A listener may veto it. */
  rowDeleting: RowEvent<T> & Vetoable
  /** After a row is deleted. */
  rowDeleted: RowEvent<T>
  /** A detached row has been made by `newRow` or `addNew`, and can be given defaults. */
  tableNewRow: { readonly row: DataRow<T> }
  /** Before `clear`. A listener may veto it. */
  tableClearing: Vetoable
  /** After `clear`. */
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

declare module './core/faces.js' {
  interface Faces {
    events: import('./table-events.js').TableEvents
  }
}
