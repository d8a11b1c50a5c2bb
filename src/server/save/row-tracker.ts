import type { Access } from '../access.js'
import type { Cells, StoredTable } from '../sql/stored-table.js'
import type { Effect } from './cascades.js'
import { identityOf, type Step, type WrittenRow } from './step.js'

/** Knows where each row of a save is, while its statements and their cascades change keys and delete rows. */
export class RowTracker {
  /** The steps, and then the rows whose new version must be checked because a cascade changed them. */
  readonly written: WrittenRow[]
  private readonly byPlace = new Map<StoredTable, Map<string, WrittenRow>>()

  constructor(
    steps: readonly Step[],
    private readonly access: Access,
  ) {
    this.written = [...steps]
    this.move(steps.map((step) => [step, step.place]))
  }

  tracks(table: StoredTable): boolean {
    return this.rowsOf(table).size > 0
  }

  /** All leave before any arrives, since one row may take the key of another. */
  move(moves: readonly (readonly [WrittenRow, Cells | undefined])[]): void {
    for (const [{ table, place }] of moves) if (place) this.rowsOf(table).delete(identityOf(place, table.key))
    for (const [row, place] of moves) {
      row.place = place
      if (place && row.table.key.length > 0) this.rowsOf(row.table).set(identityOf(place, row.table.key), row)
    }
  }

  /** Where cascades take the rows that are tracked. A row may be reached by several foreign keys. */
  movesFrom(effects: readonly Effect[]): Map<WrittenRow, Cells | undefined> {
    const moves = new Map<WrittenRow, Cells | undefined>()
    for (const { cause, table, place, values } of effects) {
      let row = this.rowsOf(table).get(identityOf(place, table.key))
      if (!row && values && this.access.rows(table.name, 'update') !== true) {
        this.written.push((row = { index: cause.index, op: 'update', table, place, cause }))
        this.move([[row, place]])
      }
      if (!row) continue
      const sofar = moves.has(row) ? moves.get(row) : place
      moves.set(row, sofar && values && new Map([...sofar, ...values]))
    }
    return moves
  }

  private rowsOf(table: StoredTable): Map<string, WrittenRow> {
    if (!this.byPlace.has(table)) this.byPlace.set(table, new Map())
    return this.byPlace.get(table)!
  }
}
