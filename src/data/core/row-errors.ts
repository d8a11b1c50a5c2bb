import type { DataColumn } from '../data-column.js'
import { ERRORS, type RowInternals, SLOT, TABLE } from './row-objects.js'

/** The error texts of one row. It is replaced and never changed. */
export interface RowErrors {
  readonly row: string
  readonly columns: ReadonlyMap<DataColumn, string>
  readonly any: boolean
}

const NO_ERRORS: RowErrors = { row: '', columns: new Map(), any: false }

export function setRowError(row: RowInternals, text: string): void {
  if (row[ERRORS]?.row !== text) replaceErrors(row, text, row[ERRORS]?.columns ?? new Map())
}

export function setColumnError(row: RowInternals, column: DataColumn, text: string): void {
  // As in ADO.NET, the row has a record of errors from here on, which decides what later calls announce.
  const errors = (row[ERRORS] ??= NO_ERRORS)
  if ((errors.columns.get(column) ?? '') === text) return
  const columns = new Map(errors.columns)
  if (text === '') columns.delete(column)
  else columns.set(column, text)
  replaceErrors(row, errors.row, columns)
}

export function clearErrors(row: RowInternals): void {
  if (row[ERRORS]) replaceErrors(row, '', new Map())
}

/** Adds the errors of a row in another table, matching columns by name. */
export function copyErrors(from: RowInternals, to: RowInternals): void {
  const errors = from[ERRORS]
  if (!errors?.any) return
  const existing = to[ERRORS]?.row
  setRowError(to, existing ? `${existing} ]:[ ${errors.row}` : errors.row)
  for (const [{ name }, text] of errors.columns) {
    const column = to[TABLE].columns.find(name)
    if (column) setColumnError(to, column, text)
  }
}

function replaceErrors(row: RowInternals, text: string, columns: RowErrors['columns']): void {
  const table = row[TABLE]
  const assign = (errors: RowErrors | undefined): void => {
    row[ERRORS] = errors
    const slot = row[SLOT]
    if (!table.rows.inTable(slot)) return
    if (errors?.any) table.withErrors.add(slot)
    else table.withErrors.delete(slot)
    table.observers.each((observer) => observer.errorsChanged?.(slot))
  }
  const previous = row[ERRORS]
  table.log.operation(() => {
    const any = text !== '' || columns.size > 0
    assign(any || previous ? { row: text, columns, any } : undefined)
    table.log.record(() => assign(previous))
  })
}
