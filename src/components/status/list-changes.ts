import { markedErrors, type RowEdit, sourcesOn } from '../../binding/contract.js'
import {
  causeOf,
  changedRows,
  type DataColumn,
  type DataRow,
  firstCauseOf,
  isChanged,
  putBack,
  sameCell,
  savedIsComplete,
  type SetCore,
  storedColumns,
} from '../../data/contract.js'
import { rowErrorText } from '../../react/contract.js'
import type { Wording } from '../grid/columns/grid-column.js'
import type { ColumnLook } from '../parts/column-look.js'
import { rowName } from '../parts/row-name.js'

/** One unsaved row, in words. */
export interface Change {
  readonly row: DataRow
  readonly name: string
  readonly kind: 'Added' | 'Modified' | 'Deleted'
  readonly values: readonly { readonly caption: string; readonly was?: string; readonly is?: string }[]
  /** The row whose delete or new key this change follows from. */
  readonly cause: string | undefined
  readonly refusals: readonly string[]
}

function openEditsOf(row: DataRow): RowEdit[] {
  return sourcesOn(row.table.core)
    .flatMap(({ tracker }) => tracker.edits)
    .filter(({ item, isDirty }) => item.row === row && isDirty)
}

/** The rows that a save would send, those with errors first. */
export function unsavedInOrder(set: SetCore): DataRow[] {
  const rows = set.tables.items.flatMap((table) => {
    const edits = sourcesOn(table).flatMap(({ tracker }) => tracker.edits)
    const typedInto = edits.flatMap(({ item, isDirty }) => (isDirty && !isChanged(item.row) ? item.row : []))
    return [...new Set(typedInto), ...changedRows(table)]
  })
  return [...rows.filter((row) => row.hasErrors), ...rows.filter((row) => !row.hasErrors)]
}

export function describeChange(
  row: DataRow,
  wording: Wording,
  lookOf: (column: DataColumn) => ColumnLook,
): Change {
  const { strings } = wording
  const edits = openEditsOf(row)
  const [isOld, isThere] = [row.hasVersion('original'), row.hasVersion('default')]
  const values = storedColumns(row.table.core).flatMap((column) => {
    const [was, is] = [isOld ? row.get(column, 'original') : null, isThere ? row.get(column) : null]
    const typed = edits.map(({ texts }) => texts.get(column)).find((each) => each?.text !== each?.start.text)
    // The row's name stands for its key.
    const isNamed = isOld !== isThere && row.table.primaryKey.includes(column)
    if (!typed && (isNamed || sameCell(column, was, is))) return []
    const look = lookOf(column)
    const textOf = (value: unknown): string => (value === null ? '' : look.textOf(value)) || strings.gridBlank
    return {
      caption: look.caption,
      was: isOld ? (savedIsComplete(row, column) ? textOf(was) : strings.notLoaded) : undefined,
      is: isThere ? (typed?.text ?? textOf(is)) : undefined,
    }
  })
  const errors = [...edits.flatMap((edit) => edit.errors), ...markedErrors(row)]
  const cause = causeOf(row)?.row
  return {
    ...{ row, values, name: rowName(row, wording) },
    kind: !isOld ? 'Added' : isThere ? 'Modified' : 'Deleted',
    cause: cause && rowName(cause, wording),
    refusals: [...new Set(errors.map((error) => rowErrorText(error, row, strings)))],
  }
}

/** Takes back a row's change, or the delete that it follows from, with all that followed. It is one undo step. */
export function takeBack(given: DataRow): void {
  const row = firstCauseOf(given)
  const { core } = row.table
  for (const source of sourcesOn(core).filter(({ edit }) => edit?.item.row === row && edit.isDirty)) {
    try {
      // Once committed, what was typed can come back by an undo.
      source.endEdit()
    } catch {
      source.cancelEdit()
    }
  }
  core.log.batch(() => {
    for (const edit of openEditsOf(row)) edit.cancel()
    if (isChanged(row)) putBack(row)
    row.clearErrors()
  })
}
