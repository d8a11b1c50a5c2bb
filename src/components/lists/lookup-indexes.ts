import { NONE, type RowChange, type TableObserver } from '../../data/bulk.js'
import { CURRENT_ROWS, type DataColumn } from '../../data/contract.js'
import { sameValue } from '../../values/contract.js'
import type { DataView } from '../../views/contract.js'

/** What has been worked out from one column of a list. Each map leads from a value to its index. */
export interface ColumnIndexes {
  exact?: Map<unknown, number>
  loose?: Map<unknown, number>
  folded?: readonly string[]
}

/** A list's indexes. They last while its rows keep their places, and each until a value in its column changes. */
export class LookupIndexes implements TableObserver {
  readonly early = true
  private readonly byColumn = new Map<DataColumn, ColumnIndexes>()
  private readonly arrangement: number | undefined
  private isSound = true

  constructor(private readonly view: DataView) {
    this.arrangement = view.stateMask === CURRENT_ROWS ? view.arrangement : undefined
    if (this.arrangement !== undefined) view.table.core.observers.add(this)
  }

  fits(view: DataView): boolean {
    const { arrangement } = this
    return this.isSound && view === this.view && arrangement !== undefined && arrangement === view.arrangement
  }

  of(column: DataColumn): ColumnIndexes {
    if (!this.byColumn.has(column)) this.byColumn.set(column, {})
    return this.byColumn.get(column)!
  }

  indexBy({ store }: DataColumn, keyOf: (value: unknown) => unknown): Map<unknown, number> {
    const records = this.view.records()
    const index = new Map<unknown, number>()
    for (let i = records.length - 1; i >= 0; i--) index.set(keyOf(store.get(records[i]!)), i)
    return index
  }

  stop(): void {
    this.view.table.core.observers.remove(this)
  }

  rowChanged({ oldCurrent, current }: RowChange): void {
    if (oldCurrent === NONE || current === NONE) return
    for (const column of this.byColumn.keys())
      if (!sameValue(column.store.get(oldCurrent), column.store.get(current))) this.byColumn.delete(column)
  }

  cellChanged(_: number, column: DataColumn): void {
    this.byColumn.delete(column)
  }

  /** A view tells of no moves until a bulk change has ended. */
  bulkStarted(): void {
    this.isSound = false
  }
}
