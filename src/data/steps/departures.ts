import type { DataRow } from '../core/faces.js'
import { SLOT } from '../core/row-objects.js'
import type { RowChange } from '../core/table-core.js'

interface Departure {
  readonly index: number
  readonly sequence: number
  readonly place: number
  /** The row that stood before it. */
  readonly previous: DataRow | undefined
  readonly leftAt: number
  returnedAt?: number
}

/** Where rows stood when they left their tables, so that they can come back there. */
export class Departures {
  private readonly byRow = new WeakMap<DataRow, Departure>()
  private clock = 0

  /** Rows that joined in the same step leave when this one returns, so they cannot mark its place. */
  note(
    row: DataRow,
    { table, slot, index, sequence }: RowChange,
    isNewcomer: (row: DataRow) => boolean,
  ): void {
    const { rows, objects } = table
    let previous: DataRow | undefined
    for (let i = index - 1; i >= 0 && !previous; i--) {
      const other = objects.rowAt(rows.order.at(i))
      if (!isNewcomer(other)) previous = other
    }
    this.byRow.set(row, { index, sequence, place: rows.placeOf(slot), previous, leftAt: ++this.clock })
  }

  /** Rows that return together do so in the reverse of the order in which they left. */
  leftAt(row: DataRow): number {
    return this.byRow.get(row)?.leftAt ?? 0
  }

  /** The index and the sequence number with which a row comes back. */
  takePlace(row: DataRow): [index?: number, sequence?: number] {
    const departure = this.byRow.get(row)
    if (!departure) return []
    const { rows, objects } = row.table.core
    const { sequence, place, leftAt } = departure
    departure.returnedAt = ++this.clock
    if (rows.inSequence) return [rows.order.search((other) => rows.sequence[other]! - sequence), sequence]

    let mark: Departure | undefined = departure
    while (mark?.previous?.rowState === 'detached') mark = this.byRow.get(mark.previous)
    if (!mark) return [departure.index, sequence]
    let index = mark.previous ? rows.indexOf(mark.previous[SLOT]) + 1 : 0
    // A save removes rows in an order of its own, so a neighbour that left first may be back first.
    for (; index < rows.order.length; index++) {
      const other = this.byRow.get(objects.rowAt(rows.order.at(index)))
      if (!other || other.leftAt > leftAt || other.returnedAt! < leftAt || other.place > place) break
    }
    return [index, sequence]
  }
}
