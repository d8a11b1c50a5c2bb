import { SLOT, TABLE } from './core/row-objects.js'
import type { TableCore } from './core/table-core.js'
import type { DataRow } from './data-row.js'
import type { Shape } from './shape.js'

/** Where `index` points in a list of this length, counting back from the end if negative. -1 if outside it. */
export function resolveIndex(index: number, length: number): number {
  const resolved = Math.trunc(index) + (index < 0 ? length : 0)
  return resolved >= 0 && resolved < length ? resolved : -1
}

/** A table's rows in order, deleted ones included. It is live, and safe to change while it is being iterated. */
export class RowCollection<T extends Shape = Shape> implements Iterable<DataRow<T>> {
  /** @internal */
  private readonly table: TableCore

  /** @internal */
  constructor(table: TableCore) {
    this.table = table
  }

  /** The number of rows, deleted ones included. */
  get count(): number {
    return this.table.rows.order.length
  }

  /** Works as an array's `at` does. */
  at(index: number): DataRow<T> | undefined {
    const resolved = resolveIndex(index, this.count)
    return resolved < 0
      ? undefined
      : (this.table.objects.rowAt(this.table.rows.order.at(resolved)) as DataRow<T>)
  }

  /** -1 for a row that is not in this table. */
  indexOf(row: DataRow<T>): number {
    const { rows } = this.table
    return row?.[TABLE] === this.table && rows.inTable(row[SLOT]) ? rows.indexOf(row[SLOT]) : -1
  }

  /** Goes over the rows in order. */
  *[Symbol.iterator](): Iterator<DataRow<T>> {
    const { rows, objects } = this.table
    const start = rows.nextSequence()
    for (const slot of rows.order.toArray())
      if (rows.heldSince(slot, start)) yield objects.rowAt(slot) as DataRow<T>
  }
}
