import { SLOT, TABLE } from './core/row-objects.js'
import type { DataColumn } from './data-column.js'
import type { ColumnReference, DataRow } from './data-row.js'
import type { ChangeElsewhere } from './journal/held-news.js'
import { unloadedAt } from './rows/cells.js'
import { cellIsComplete } from './rows/completeness.js'
import type { Shape } from './shape.js'
import { NONE } from './storage/row-store.js'

/**
 * False for a value that is not the whole truth: a column that was not filled, or one computed from rows that are
 * not all loaded. Without an adapter it is always true. The data set's subscribers hear when the answer changes.
 */
export function isComplete<T extends Shape>(row: DataRow<T>, column: NoInfer<ColumnReference<T>>): boolean {
  const table = row[TABLE]
  const target = table.column(column)
  const record = row[SLOT] === NONE ? NONE : table.rows.latestOf(row[SLOT])
  return record === NONE || cellIsComplete(record, target)
}

/** The same for a stored column in the row's original version. */
export function savedIsComplete(row: DataRow, column: DataColumn): boolean {
  return !unloadedAt(row[TABLE], row[SLOT])?.has(column)
}

/**
 * What someone else has done to a row that live updates left alone because it is being edited here. The data set's
 * subscribers hear when the answer changes.
 */
export function changedElsewhere<T extends Shape>(row: DataRow<T>): ChangeElsewhere | undefined {
  const { held } = row[TABLE].set.journal
  return held.isShown ? held.changeTo(row as DataRow) : undefined
}
