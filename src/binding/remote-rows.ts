import type { DataColumn, DataRow } from '../data/contract.js'
import type { AggregateName } from '../expression/contract.js'
import type { ViewSettings } from '../views/contract.js'

/** A figure over a server's rows, or why there is none. */
export type ServerFigure = { readonly value: unknown } | 'loading' | 'missing'

/** Some of a server's rows that have the same values in some columns. */
export interface ServerGroup {
  readonly key: readonly unknown[]
  readonly count: number
  readonly totals: readonly unknown[]
}

/** One of the groups in which a list shows a server's rows. */
export interface RemoteGroup {
  /** Names it for as long as it has rows. */
  readonly path: string
  readonly level: number
  readonly column: DataColumn
  readonly value: unknown
  /** For a lookup, what its parent is called. */
  readonly name: unknown
  /** Where its rows start among the server's, and how many they are. */
  readonly offset: number
  readonly count: number
  readonly groups: readonly RemoteGroup[]
  /** Whether a record has this group's values. */
  holds(record: number): boolean
}

export type Span = readonly [first: number, last: number]

export interface GroupsWanted {
  readonly by: readonly string[]
  readonly totals?: readonly { readonly aggregate: AggregateName; readonly column: string }[]
  /** In place of the view's own, as when a column's values are listed without that column's filter. */
  readonly extraFilters?: ViewSettings['extraFilters']
  readonly limit?: number
  readonly signal?: AbortSignal
}

/**
 * A list whose rows are mostly on a server. Its view holds the loaded ones. A position counts all rows, and an index
 * only those of the view.
 */
export interface RemoteRows {
  readonly count: number
  /** Whether one of the schema's queries stands in for the table. */
  readonly isOfQuery: boolean
  /** Rises whenever a position may have come to mean another row, which loading a page does not do. */
  readonly revision: number
  /** The position that the source will move to when its row arrives. */
  readonly seeking: number | undefined
  /** How the list differs from the server's: a record that is there and the one that is here, or NONE for either. */
  readonly differences: readonly (readonly [there: number, here: number])[]
  readonly canGroup: boolean
  /** By the view's `groupBy`, for the rows that are on show. */
  readonly outermostGroups: readonly RemoteGroup[]
  /** The position at which the server's rows from an offset on begin. */
  positionAt(offset: number): number
  /** Both give -1 for -1, and `indexAt` also for a row that is not loaded. */
  positionOf(index: number): number
  indexAt(position: number): number
  /** Undefined gives up the last one. */
  seek(position: number | undefined): void
  /** Keeps some positions loaded, until the same viewer asks for others or for none. */
  show(viewer: object, spans: readonly Span[] | undefined): void
  /** Asks the server on first use. The source's subscribers hear of the answer. */
  figure(aggregate: AggregateName, column: DataColumn, group?: RemoteGroup): ServerFigure
  /** Groups the saved rows that the list stands for. By one column, that gives its values with their counts. */
  groups(wanted: GroupsWanted): Promise<readonly ServerGroup[]>
  /** Shows a row that is in the table, wherever the server has it. */
  admit(row: DataRow): void
  /** Asks again for what has failed. */
  retry(): void
  /** Asks again for everything, and keeps the position. */
  reload(): void
}
