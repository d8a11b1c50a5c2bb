import type { DataRow, Grounds } from '../../data/contract.js'
import { type ErrorCode, RowbindError } from '../../values/contract.js'
import type { Conflict } from './conflict.js'

/** How many rows a save wrote. */
export interface SaveResult {
  /** How many rows were inserted. */
  readonly inserted: number
  /** How many rows were updated. */
  readonly updated: number
  /** How many rows were deleted. */
  readonly deleted: number
}

/** Why one row was not saved. */
export interface SaveIssue extends Grounds {
  /** The row that was refused. */
  readonly row: DataRow
  /** The column at fault, where that is known. */
  readonly column?: string
  /** The kind of fault. */
  readonly code: ErrorCode
  /** What is wrong, in words for a person. */
  readonly message: string
}

/** Some rows were not saved. They keep their edits, and are marked with their errors. */
export class SaveError extends RowbindError {
  override readonly name: string = 'SaveError'
  /** The rows that were refused, and why. */
  readonly issues!: readonly SaveIssue[]
  /** The rows that someone else has changed or deleted. */
  readonly conflicts!: readonly Conflict[]
  /** What was saved all the same, which with one transaction for each save is nothing. */
  readonly saved: SaveResult

  /** @internal */
  constructor(issues: readonly SaveIssue[], conflicts: readonly Conflict[], saved: SaveResult) {
    const { code, message, row, column } = issues.find((issue) => issue.code === 'Concurrency') ?? issues[0]!
    const others = new Set(issues.map((issue) => issue.row)).size - 1
    const more = others === 0 ? '' : ` ${others} more ${others === 1 ? 'row has' : 'rows have'} a problem.`
    super(code, message + more, { table: row.table.name, row, column })
    this.saved = saved
    // Loggers walk enumerable properties, and a row leads to its whole data set.
    Object.defineProperties(this, {
      issues: { value: issues, enumerable: false },
      conflicts: { value: conflicts, enumerable: false },
    })
  }
}
