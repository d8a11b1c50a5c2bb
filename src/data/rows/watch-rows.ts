import { sameValue } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import type { TableObserver } from '../core/observers.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { type RowState, stateOf } from '../row-state.js'
import { NONE } from '../storage/row-store.js'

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

/** Tells of each committed change to a cell of a row that stays, computed cells too, as soon as listeners may run. */
export function watchCells(
  table: TableCore,
  listener: (row: DataRow, column: DataColumn) => void,
): () => void {
  const { rows, objects, observers, log } = table
  const tell = (slot: number, column: DataColumn): void => {
    const row = objects.rowAt(slot)
    log.soon(() => listener(row, column))
  }
  const observer: TableObserver = {
    rowChanged({ slot, oldCurrent, current }) {
      if (oldCurrent === NONE || current === NONE) return
      for (const column of table.columns.items)
        if (!sameValue(column.store.get(oldCurrent), column.store.get(current))) tell(slot, column)
    },
    cellChanged(record, column) {
      if (rows.current[rows.owner[record]!] === record) tell(rows.owner[record]!, column)
    },
  }
  observers.add(observer)
  observers.pin(observer, true)
  return () => {
    observers.pin(observer, false)
    observers.remove(observer)
  }
}
