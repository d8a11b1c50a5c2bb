import type { DataRelation, DataRow } from '../data/contract.js'
import type { DataView, RowLink } from '../views/contract.js'
import type { CurrencyManager } from './currency-manager.js'
import type { ItemTable } from './item-table.js'
import type { RemoteRows } from './remote-rows.js'

/** What a data source and member come down to: a view, and whatever sets that kind of list apart. */
export interface BoundList {
  readonly view: DataView
  /** The view is the user's own, so it goes on following its table when the binding source does not. */
  readonly borrowed?: boolean
  readonly master?: CurrencyManager
  readonly mirror?: ItemTable
  readonly allows?: { readonly new?: boolean; readonly edit?: boolean; readonly remove?: boolean }
  /** The rows to show for the master's current row. */
  linkFor?(masterRow: DataRow | undefined): RowLink
  /** Catches up with the master's current row, where a link cannot say which rows those are. */
  follow?(masterRow: DataRow | undefined): void
  /** Makes a row that is in its table a member of the list. */
  include?(masterRow: DataRow, row: DataRow): void
  /** Takes a row out of the list, where that does not mean deleting it. */
  exclude?(masterRow: DataRow, row: DataRow): void
  /** Set while rows are still arriving, or after that has failed. */
  progress?: { loading: boolean; error: unknown; retry?: () => void }
  /** Set while the list stands for a server's rows. */
  remote?: RemoteRows
  /** The way from the master's row to these: down to its children, up to a parent, or one and then the other. */
  readonly path?: { readonly down?: DataRelation; readonly up?: DataRelation }
  /** Starts and stops work that goes on in the background. */
  setActive?(active: boolean, onProgress: () => void): void
}
