import type { DataColumn } from '../data-column.js'
import type { SentRow } from '../journal/sent-save.js'
import type { Cells } from '../rows/cells.js'
import type { Cause } from './causes.js'
import type { DataRow } from './faces.js'
import type { Link } from './links.js'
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
  /** A row has followed an unsaved change to its parent that was made before it came. `before` is its old record. */
  rowFollowed?(row: DataRow, link: Link, cause: Cause, before: number): void
  /** What a server has made of a row that a save wrote, just before that is taken in. */
  rowSaved?(sent: SentRow, theirs: Cells): void
  columnAdded?(): void
  errorsChanged?(slot: number): void
  /** Many rows are about to change, and one notice at the end will do for all of them. */
  bulkStarted?(): void
  bulkEnded?(): void
  /** Text now compares differently, so whatever was compiled or sorted is out of date. */
  collationChanged?(): void
}

interface Entry {
  /** Undefined once the observer has been removed. */
  reference: WeakRef<TableObserver> | undefined
  /** Stands in for `reference` during `holding`. */
  held?: TableObserver | undefined
}

/** A table's observers. They are held weakly, so that a view that was never disposed is not kept for ever. */
export class Observers {
  private entries: Entry[] = []
  private readonly entryOf = new WeakMap<TableObserver, Entry>()
  private readonly pinned = new Set<object>()
  private pruneAt = 64

  get isEmpty(): boolean {
    return this.entries.length === 0
  }

  add(observer: TableObserver): void {
    if (this.entries.length >= this.pruneAt) this.prune()
    const entry = { reference: new WeakRef(observer), held: undefined }
    this.entryOf.set(observer, entry)
    if (observer.early) this.entries = [entry, ...this.entries]
    else this.entries.push(entry)
  }

  remove(observer: TableObserver): void {
    const entry = this.entryOf.get(observer)
    if (entry) entry.reference = entry.held = undefined
  }

  /** Keeps an observer's owner alive, for as long as it has listeners. */
  pin(owner: object, pinned: boolean): void {
    if (pinned) this.pinned.add(owner)
    else this.pinned.delete(owner)
  }

  /** Holds the observers strongly until the result is called. */
  hold(): () => void {
    const entries = this.entries.filter(({ held }) => !held)
    for (const entry of entries) entry.held = entry.reference?.deref()
    return () => entries.forEach((entry) => (entry.held = undefined))
  }

  each(notify: (observer: TableObserver) => void): void {
    const { entries } = this
    let someGone = false
    for (let i = 0, { length } = entries; i < length; i++) {
      const observer = entries[i]!.held ?? entries[i]!.reference?.deref()
      if (observer) notify(observer)
      else someGone = true
    }
    if (someGone) this.prune()
  }

  private prune(): void {
    this.entries = this.entries.filter(({ reference }) => reference?.deref())
    this.pruneAt = Math.max(64, this.entries.length * 2)
  }
}

/** Runs many changes with the tables' observers held strongly, because reading a weak reference is slow. */
export function holding(tables: readonly { observers: Observers }[], action: () => void): void {
  const releases = tables.map(({ observers }) => observers.hold())
  try {
    action()
  } finally {
    for (const release of releases) release()
  }
}
