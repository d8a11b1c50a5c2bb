import { TABLE } from '../data/bulk.js'
import type { DataRow, Shape, TableCore } from '../data/contract.js'

export type ChangeElsewhere = 'changed' | 'deleted'

/** Live updates write it, and then wake subscribers with `log.touch`. */
export function marksOn(table: TableCore): Map<object, ChangeElsewhere> {
  return table.attachment(marksOn, () => new Map())
}

/**
 * What someone else has done to a row that live updates left alone because it is being edited here. The data set's
 * subscribers hear when the answer changes.
 */
export function changedElsewhere<T extends Shape>(row: DataRow<T>): ChangeElsewhere | undefined {
  return marksOn(row[TABLE]).get(row)
}
