import type { CurrencyManager } from '../../../binding/contract.js'
import type { DataColumn } from '../../../data/contract.js'
import type { ListChange } from '../../../views/contract.js'
import type { Line } from './lines.js'
import type { Group, Outline } from './summary.js'
import type { GridTotal } from './total.js'

/** `savedOnly` means that unsaved changes may bear on the figure, and are not in it. */
export type Total = { readonly value: unknown; readonly savedOnly?: boolean } | 'loading' | 'missing'

/** The committed rows and their headings, from top to bottom. A *place* counts those, and an *index* is a position in the source. */
export interface RowOrder {
  readonly outline: Outline
  /** Whether it also has a place for the row that is being added, which otherwise comes last. */
  readonly hasPending?: boolean
  at(place: number): Line
  /** The place of a row, or of whatever hides it. */
  placeOf(index: number): number
  isHidden(index: number): boolean
}

/** What stands between a grid and its source's rows: their order, their totals, and those that are not here. */
export interface RowModel {
  readonly order: RowOrder
  /** Whether a server sorts and filters the rows, by their stored values. */
  readonly isOnServer: boolean
  readonly canGroup: boolean
  /** Whether a server may have rows that belong in the list. */
  readonly lacksRows: boolean
  /** The index of the row that will be current once it has arrived. */
  readonly awaited: number | undefined
  /** Differs once an index may mean another row, where no change to the list says so. */
  readonly revision: number | undefined
  /** Asks again for what could not be loaded. */
  readonly retry: (() => void) | undefined
  /** Whether a change to the view gives any index another row. */
  movesRows(change: ListChange): boolean
  /** NONE for a row that is not loaded. */
  recordAt(index: number): number
  total(kind: GridTotal, column: DataColumn, group: Group | undefined): Total
  /** Tells which rows are in view, or that none are. */
  show(range: (() => readonly [first: number, last: number]) | undefined): void
  stopAwaiting(): void
  /** Opens whatever hides a row. */
  expandTo(index: number): void
  setExpanded(group: Group, expanded: boolean): void
  setAllExpanded(expanded: boolean): void
}

/** The number of rows, without a new one that is not committed yet. */
export function committedCount({ count, view }: CurrencyManager): number {
  return count - (view.pendingRow ? 1 : 0)
}
