import { NONE } from '../storage/row-store.js'
import type { RowChange } from './table-core.js'

/**
 * Rows that joined the end of a table unchanged, with slots and records that each follow on from the last.
 * The log keeps a whole load as one of these, where a million changes would keep the garbage collector busy.
 */
export class AppendedRows {
  constructor(
    readonly first: RowChange,
    public count = 1,
  ) {}

  /** Undefined for any other kind of change. The change must not have been applied yet. */
  static startedBy(change: RowChange): AppendedRows | undefined {
    return isAppend(change) ? new AppendedRows(change) : undefined
  }

  /** Takes a change in if it carries on the run, and tells whether it did. */
  extend(change: RowChange): boolean {
    const { first, count } = this
    const follows =
      change.table === first.table &&
      change.slot === first.slot + count &&
      change.current === first.current + count &&
      isAppend(change)
    if (follows) this.count++
    return follows
  }

  at(i: number): RowChange {
    const { table, slot, current, index } = this.first
    const record = current + i
    return {
      table,
      slot: slot + i,
      oldOriginal: NONE,
      oldCurrent: NONE,
      original: record,
      current: record,
      index: index + i,
      sequence: 0,
    }
  }
}

function isAppend({ table, oldOriginal, oldCurrent, original, current, index }: RowChange): boolean {
  return (
    oldOriginal === NONE && oldCurrent === NONE && original === current && index === table.rows.order.length
  )
}
