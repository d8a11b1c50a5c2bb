import type { Cells, StoredTable } from '../sql/stored-table.js'
import type { Effect } from './cascades.js'
import { identityOf, type SaveScope, type Step, type WrittenRow } from './step.js'

/** Knows where each row of a save is, while its statements and their cascades change keys and delete rows. */
export class RowTracker {
  /** The steps, and then the rows that a cascade reaches, if their new version must be checked or they are reported. */
  readonly written: WrittenRow[]
  private readonly byPlace = new Map<StoredTable, Map<string, WrittenRow>>()

  constructor(
    steps: readonly Step[],
    private readonly scope: SaveScope,
  ) {
    this.written = [...steps]
    this.move(steps.map((step) => [step, step.place]))
  }

  tracks(table: StoredTable): boolean {
    return this.rowsOf(table).size > 0
  }

  rowAt(table: StoredTable, place: Cells): WrittenRow | undefined {
    return this.rowsOf(table).get(identityOf(place, table.key))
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
    const { access, reportsCascades } = this.scope
    const moves = new Map<WrittenRow, Cells | undefined>()
    for (const { cause, table, place, values } of effects) {
      let row = this.rowAt(table, place)
      if (!row && (reportsCascades || (values && access.rows(table.name, 'update') !== true))) {
        row = { index: cause.index, op: 'update', table, place, cause, values: new Map(), before: place }
        this.written.push(row)
        this.move([[row, place]])
      }
      if (!row) continue
      if (row.cause && values) row.values = new Map([...row.values, ...values])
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
