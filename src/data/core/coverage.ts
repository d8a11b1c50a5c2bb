import type { Tally } from '../computed/tally.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import type { DataRow } from './faces.js'

/** Whatever has a use for a table's borrowed rows. */
export interface Borrower {
  needs(row: DataRow): boolean
}

/** Brings what a server has of some rows and the data set lacks, for those who hold no adapter. */
export interface Supplier {
  loadChildren(parents: readonly DataRow[], relation: DataRelation): Promise<void>
  /** The rows are of one table. */
  loadColumns(rows: readonly DataRow[], columns: readonly DataColumn[], signal?: AbortSignal): Promise<void>
}

/** How much of a server's table is loaded. Whoever writes it wakes subscribers with `log.touch`. */
export class Coverage {
  /** `local` until rows come from a server. */
  extent: 'local' | 'some' | 'all' = 'local'
  /** Whether rows that were saved from here can be read back by key, although the table may never have been filled. */
  hasSavedRows = false
  /** Whoever has last filled the table. */
  supplier: Supplier | undefined
  /** The latest fills, which a refresh repeats, by their text. The adapter knows what is in them. */
  readonly fills = new Map<string, object>()
  /** Where the server's journal of changes stood at the first read. */
  position: number | undefined
  /** Set while no stream of live updates has taken up a `position` that came from another data set. */
  isHandedOver = false
  /** Values that a server worked out for that data set, until an adapter takes them up. */
  handedValues: (readonly [operand: string, answers: (readonly [DataRow, Tally])[]])[] = []
  /** Rows that only a remote list has asked for, which it may therefore remove again. */
  readonly borrowed = new Set<DataRow>()
  readonly borrowers = new Set<Borrower>()
  /** By computed column, whether it was complete in every row, and at which revision of the data set. */
  readonly columnAnswers = new Map<DataColumn, readonly [revision: number, isComplete: boolean]>()
  /** By relation, the parents whose children in this table are all loaded. */
  private readonly parents = new Map<DataRelation, WeakSet<DataRow>>()

  get isOnServer(): boolean {
    return this.extent !== 'local' || this.hasSavedRows
  }

  noteServerRows(): void {
    if (this.extent === 'local') this.extent = 'some'
  }

  noteCleared(): void {
    if (this.extent === 'all') this.extent = 'some'
    this.parents.clear()
    this.fills.clear()
  }

  addChildrenOf(parent: DataRow, relation: DataRelation): void {
    this.parents.set(relation, (this.parents.get(relation) ?? new WeakSet()).add(parent))
  }

  hasAnyChildren(relation: DataRelation): boolean {
    return this.parents.has(relation)
  }

  /** Whether this parent's children have been asked for, as such. */
  hasChildrenOf(parent: DataRow | undefined, relation: DataRelation): boolean {
    return parent !== undefined && Boolean(this.parents.get(relation)?.has(parent))
  }

  /** Whether they have come, that way or with the whole table. */
  covers(parent: DataRow | undefined, relation: DataRelation | undefined): boolean {
    return this.extent === 'all' || (relation !== undefined && this.hasChildrenOf(parent, relation))
  }
}
