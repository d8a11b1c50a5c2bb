import { type ChangeElsewhere, marksOn, sourcesOn } from '../binding/contract.js'
import { NONE, SLOT } from '../data/bulk.js'
import type { DataRow, TableCore } from '../data/contract.js'
import {
  type Cells,
  cellsOf,
  type Connection,
  entryOf,
  type HeldRowWatcher,
  openEdits,
  sameCell,
  unsavedEditsTest,
} from '../adapters/contract.js'
import type { Backlog } from './backlog.js'

interface Hold {
  readonly change: ChangeElsewhere
  readonly original: Cells
  /** The row was part of a save with no outcome yet, so the change may be that save's own. */
  readonly wasSent: boolean
}

/** The rows that were left alone for their edits. It marks them, and tells when they can be read again. */
export class HeldRows implements HeldRowWatcher {
  private readonly holds = new Map<DataRow, Hold>()

  constructor(private readonly connection: Connection) {}

  get isEmpty(): boolean {
    return this.holds.size === 0
  }

  held(table: TableCore, slot: number, change: ChangeElsewhere): void {
    const row = table.objects.rowAt(slot)
    const wasSent = this.connection.traffic.sent?.has(row) ?? false
    this.holds.set(row, { change, wasSent, original: cellsOf(table, table.rows.original[slot]!) })
    if (wasSent || marksOn(table).get(row) === change) return
    marksOn(table).set(row, change)
    table.log.touch()
  }

  agrees(table: TableCore, slot: number): void {
    const row = this.holds.size === 0 ? undefined : table.objects.existing(slot)
    if (row) this.forget(row)
  }

  /** Adds to the backlog each row whose edits have been given up, saved or resolved. */
  release(backlog: Backlog): void {
    if (this.holds.size === 0) return
    const { sent } = this.connection.traffic
    const holdsUnsaved = unsavedEditsTest(sent)
    const edits = new Map<TableCore, ReturnType<typeof openEdits>>()
    const isEdited = (table: TableCore, row: DataRow): boolean =>
      table.changed.has(row[SLOT]) ||
      entryOf(edits, table, openEdits).has(row[SLOT]) ||
      [...sourcesOn(table)].some(({ edit, tracker }) => edit?.item.row === row && tracker.hasEdit)
    this.connection.set.log.batch(() => {
      for (const [row, { change, original, wasSent }] of this.holds) {
        const table = row.table.core
        const record = row[SLOT] === NONE ? NONE : table.rows.original[row[SLOT]]!
        if (record !== NONE) {
          const isRebased = table.columns.items.some(
            (column) =>
              !column.isComputed && !sameCell(column, column.store.get(record), original[column.ordinal]),
          )
          const isBusy = wasSent
            ? sent?.has(row)
            : isEdited(table, row) || (change === 'deleted' && holdsUnsaved(table, row[SLOT]))
          if (isBusy && !isRebased) continue
          backlog.add(table, [table.primaryKey!.key.values(record)])
        }
        this.forget(row)
      }
    })
  }

  clear(): void {
    this.connection.set.log.batch(() => this.holds.forEach((_, row) => this.forget(row)))
  }

  private forget(row: DataRow): void {
    const table = row.table.core
    if (this.holds.delete(row) && marksOn(table).delete(row)) table.log.touch()
  }
}
