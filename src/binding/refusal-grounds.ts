import { TABLE } from '../data/core/row-objects.js'
import type { TableCore } from '../data/core/table-core.js'
import type { DataRow } from '../data/data-row.js'

/** The reasons that controls have words for. */
export type RefusalReason =
  | 'required'
  | 'tooLong'
  | 'invalid'
  | 'readOnly'
  | 'duplicate'
  | 'missingParent'
  | 'inUse'
  | 'changedByOther'
  | 'deletedByOther'

/** Why a save refused a row, in a form that can be put in the user's language. */
export interface Grounds {
  /** Without one, or with one that rowbind does not know, the message is shown as it is. */
  readonly reason?: RefusalReason | (string & {})
  /** With `inUse`: the table whose rows refer to this one. */
  readonly usedBy?: string
}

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

/** The reason for what `DataColumn.faultIn` finds. */
export function reasonForFault({ code }: { code: string }): RefusalReason {
  return code === 'NoNullAllowed' ? 'required' : 'tooLong'
}
