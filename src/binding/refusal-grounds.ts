import { TABLE } from '../data/bulk.js'
import type { DataRow, Grounds, TableCore } from '../data/contract.js'

type Mark = Grounds & { readonly message: string; readonly column?: string }

function marksOn(table: TableCore): WeakMap<DataRow, readonly Mark[]> {
  return table.attachment(marksOn, () => new WeakMap())
}

/** A row's errors are only text, so their grounds are kept beside it. */
export function noteGrounds(row: DataRow, mark: Mark): void {
  const marks = marksOn(row[TABLE])
  marks.set(row, [...(marks.get(row) ?? []).filter(({ column }) => column !== mark.column), mark])
}

/** The grounds of an error on a row. An error that the application has set since has other text, and none. */
export function groundsOf(row: DataRow, message: string, column: string | undefined): Grounds {
  const marks = marksOn(row[TABLE]).get(row)
  const { reason, usedBy } = marks?.find((mark) => mark.column === column && mark.message === message) ?? {}
  return { ...(reason && { reason }), ...(usedBy && { usedBy }) }
}
