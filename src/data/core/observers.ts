import type { DataColumn } from '../data-column.js'
import type { RowChange } from './table-core.js'

/** Something derived from a table, such as a view's index. It must not throw, nor call the user's listeners. */
export interface TableObserver {
  /** Hears before the others, which may read from it. */
  readonly early?: boolean
  /** A row points at other records. Its old ones can still be read. */
  rowChanged(change: RowChange): void
  /** A computed value is about to be replaced within its record. */
  cellChanging?(record: number): void
  cellChanged?(record: number, column: DataColumn, oldValue: unknown): void
  errorsChanged?(slot: number): void
  /** Many rows are about to change, and one notice at the end will do for all of them. */
  bulkStarted?(): void
  bulkEnded?(): void
  /** Text now compares differently, so whatever was compiled or sorted is out of date. */
  collationChanged?(): void
}

/** A table's observers. They are held weakly, so that a view that was never disposed is not kept for ever. */
export class Observers {
  private references: readonly WeakRef<TableObserver>[] = []
  private readonly pinned = new Set<object>()
  private pruneAt = 64

  get isEmpty(): boolean {
    return this.references.length === 0
  }

  add(observer: TableObserver): void {
    if (this.references.length >= this.pruneAt) this.remove(undefined)
    const reference = new WeakRef(observer)
    if (observer.early) this.references = [reference, ...this.references]
    else (this.references as WeakRef<TableObserver>[]).push(reference)
  }

  remove(observer: TableObserver | undefined): void {
    this.references = this.references.filter(
      (reference) => ![undefined, observer].includes(reference.deref()),
    )
    this.pruneAt = Math.max(64, this.references.length * 2)
  }

  /** Keeps an observer's owner alive, for as long as it has listeners. */
  pin(owner: object, pinned: boolean): void {
    if (pinned) this.pinned.add(owner)
    else this.pinned.delete(owner)
  }

  each(notify: (observer: TableObserver) => void): void {
    const { references } = this
    let collected = false
    for (let i = 0, { length } = references; i < length; i++) {
      const observer = references[i]!.deref()
      if (observer) notify(observer)
      else collected = true
    }
    if (collected) this.remove(undefined)
  }
}
