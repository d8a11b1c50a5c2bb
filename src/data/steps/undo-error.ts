import { RowbindError } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'

const MESSAGES = {
  editing: 'an edit is still open. Finish or cancel it first',
  changed: 'its row has been changed from elsewhere since',
  gone: 'its row has been deleted from elsewhere, or is no longer loaded',
  notLoaded: 'it needs values that were never loaded',
  childrenNotLoaded:
    'the delete has been saved, and any children that were not loaded cannot come back. Undo again to bring back the rest',
  outcomeUnknown:
    'its new row may have been saved already, and would stay on the server. Undo again to drop it here all the same',
  constraint: 'it no longer fits the other rows',
}

/** Why a step could not be undone or redone. */
export type UndoRefusal = keyof typeof MESSAGES

/** A step could not be undone or redone, and nothing was changed. */
export class UndoError extends RowbindError {
  override readonly name = 'UndoError'

  /** With `childrenNotLoaded`, the names of the tables whose rows cannot come back. */
  readonly lostTables: readonly string[]

  /** @internal */
  constructor(
    readonly reason: UndoRefusal,
    row?: DataRow,
    details: { column?: string; cause?: unknown; lostTables?: readonly string[] } = {},
  ) {
    const table = row?.table.name
    const place = table === undefined ? '' : ` in ${table}${details.column ? `.${details.column}` : ''}`
    const cause = details.cause instanceof Error ? ` ${details.cause.message}` : ''
    super('InvalidOperation', `The step${place} cannot be applied, because ${MESSAGES[reason]}.${cause}`, {
      ...details,
      table,
      row,
    })
    this.lostTables = details.lostTables ?? []
  }
}
