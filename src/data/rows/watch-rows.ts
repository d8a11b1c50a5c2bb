import type { DataRow } from '../core/faces.js'
import type { TableObserver } from '../core/observers.js'
import type { TableCore } from '../core/table-core.js'
import { type RowState, stateOf } from '../row-state.js'

/** A committed change to a row, other than its arrival from a server. */
export interface RowNotice {
  readonly was: RowState
  readonly is: RowState
  /** Whether its original version is another now. */
  readonly isRebased: boolean
  /** Undefined for an unchanged row that nobody has had in hand. */
  readonly row: DataRow | undefined
}

/** Tells of each change as it is made, until the result is called. The listener must not throw, nor change any row. */
export function watchRows(table: TableCore, listener: (notice: RowNotice) => void): () => void {
  const observer: TableObserver = {
    rowChanged({ slot, oldOriginal, oldCurrent, original, current }) {
      const [was, is] = [stateOf(oldOriginal, oldCurrent), stateOf(original, current)]
      if (was === 'detached' && is === 'unchanged') return
      const isLoad = oldOriginal === oldCurrent && original === current
      const row = isLoad ? table.objects.existing(slot) : table.objects.rowAt(slot)
      listener({ was, is, isRebased: original !== oldOriginal, row })
    },
  }
  table.observers.add(observer)
  return () => table.observers.remove(observer)
}
