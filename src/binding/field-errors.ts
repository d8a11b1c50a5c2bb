import {
  type DataColumn,
  type DataRow,
  explain,
  type Grounds,
  groundsOf,
  judgeField,
  LockError,
  lockOf,
  refusalError,
  type RuleRefusal,
  ValidationError,
} from '../data/contract.js'
import { type ErrorCode, RowbindError } from '../values/contract.js'

/** Something wrong with the current row. Without a column it is about the whole row. */
export interface FieldError extends Grounds {
  /** The kind of fault. */
  readonly code: ErrorCode
  /** What is wrong, in words for a person. */
  readonly message: string
  /** The column's name. Without one the error is the whole row's. */
  readonly column?: string
}

/** What a commit would find wrong with one value by itself. */
export function checkValue(column: DataColumn, value: unknown): FieldError[] {
  if (column.isComputed || !column.core.set.enforceConstraints) return []
  return value === null && column.generated && !column.counter ? [] : judgeField(column, value).map(faultOf)
}

function faultOf(refusal: RuleRefusal): FieldError {
  return refusal.reason === 'notAChoice' ? { ...explain(refusal), reason: 'invalid' } : explain(refusal)
}

/** Why a lock keeps a column of a row from being changed or, with no column, the row from being deleted. */
export function lockOn(row: DataRow, column?: DataColumn): FieldError | undefined {
  const refusal = lockOf(row, column)
  return refusal && toFieldErrors(refusalError(row.table.core, refusal), row)[0]
}

/** Tells whether a column takes a value. */
export function acceptorOf(column: DataColumn | undefined): (value: unknown) => boolean {
  return (value) => !column || checkValue(column, value).length === 0
}

export function toFieldErrors(error: unknown, row: DataRow): FieldError[] {
  if (!(error instanceof RowbindError)) {
    return [{ code: 'Data', message: error instanceof Error ? error.message : String(error) }]
  }
  const { code, message, column } = error
  const grounds = error instanceof LockError && { reason: error.reason }
  // A cascade can fail in another row, whose columns are not this one's.
  if (error.row && error.row !== row) return [{ code, message, ...grounds }]
  return error instanceof ValidationError
    ? error.issues.map((issue) => ({ code, ...issue }))
    : [{ code, message, column, ...grounds }]
}

/** A commit stops at its first fault. This adds the other fields' faults, so that all can be mended in one go. */
export function explainRefusal(error: unknown, row: DataRow): FieldError[] {
  const first = toFieldErrors(error, row)
  if (!row.hasVersion('proposed')) return first
  const { columns } = row.table.core
  const others = columns.items.filter(
    (column) =>
      !first.some((fault) => fault.column === column.name) &&
      (!row.hasVersion('current') || row.get(column) !== row.get(column, 'current')),
  )
  return [...first, ...others.flatMap((column) => checkValue(column, row.get(column)))]
}

/** The errors that the application or a server has set on a row. */
export function markedErrors(row: DataRow | undefined): FieldError[] {
  if (!row?.hasErrors) return []
  const columns = row.getColumnsInError().flatMap((column) => markedError(row, column) ?? [])
  const message = row.rowError
  if (!message || columns.some((error) => error.message === message)) return columns
  return [{ code: 'Data', message, ...groundsOf(row, message, undefined) }, ...columns]
}

export function markedError(row: DataRow, column: DataColumn): FieldError | undefined {
  const message = row.getColumnError(column)
  if (!message) return undefined
  return { code: 'Data', message, column: column.name, ...groundsOf(row, message, column.name) }
}
