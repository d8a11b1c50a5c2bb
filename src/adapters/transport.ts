import type { FieldError } from '../binding/contract.js'
import type { ColumnValues, DataSet, NamedValues, TableRights, TransportBatch } from '../data/contract.js'
import type { AggregateName } from '../expression/contract.js'
import type { TypedValue } from '../values/contract.js'

/** A row's values by column name. From a server, any form that the column accepts will do. */
export type TransportRow = NamedValues

/** A relation to follow from the rows of a query, and the relations to follow on from there. */
export interface Include {
  /** The relation's name. */
  readonly relation: string
  /** Which way to follow it. */
  readonly to: 'children' | 'parent'
  /** What to bring along for those rows in turn. */
  readonly include: readonly Include[]
}

/** What to read. Names are the data set's own. */
export interface TransportQuery {
  /** The table's name in the data set. */
  readonly table: string
  /** One of the schema's queries, whose rows stand in for the table's. Only `select`, `aggregateSelected` and `groups` get it. */
  readonly source?: { readonly name: string; readonly parameters: TransportRow }
  /** Expression text. */
  readonly filter?: string
  /** Only the rows that have one of these lists of values in these columns, besides passing the filter. */
  readonly match?: { readonly columns: readonly string[]; readonly keys: readonly (readonly unknown[])[] }
  /** Columns, each with an optional direction: `'Name, Price DESC'`. */
  readonly sort?: string
  /** The columns to read. The default is all. */
  readonly columns?: readonly string[]
  /** Expressions, such as `Sum(Child(Lines).Quantity)`, for the server to work out in each row. */
  readonly computed?: readonly string[]
  /** Relations whose rows come along. */
  readonly include?: readonly Include[]
  /** How many rows to skip. */
  readonly offset?: number
  /** The most rows to read. */
  readonly limit?: number
  /** Asks for the page's `total`. */
  readonly count?: boolean
  /** The `next` or the `previous` of a page. */
  readonly after?: unknown
  /** @internal Leaves out the rows that are known to have come by their keys through a change of key. */
  readonly unmoved?: boolean
}

/** A figure over one column. */
export interface Aggregate<Column extends string = string> {
  /** What to work out. */
  readonly aggregate: AggregateName
  /** The column to work it out over. */
  readonly column: Column
}

/** The answer to a query, or the first part of it. */
export interface TransportPage {
  /** The rows that were asked for, in order. */
  readonly rows: readonly TransportRow[]
  /** @internal In place of `rows`, from `fetchByColumn`. */
  readonly byColumn?: ColumnValues
  /** Rows that came with them. */
  readonly related?: readonly { readonly table: string; readonly rows: readonly TransportRow[] }[]
  /** For each of the query's `computed`, its value in each row. With a `Sum`, `counts` has how many values are in it. */
  readonly computed?: readonly { readonly values: readonly unknown[]; readonly counts?: readonly number[] }[]
  /** How many rows pass the filter, whatever the offset and limit. */
  readonly total?: number
  /** Set when there is more. The query is then asked again, with this as its `after`. */
  readonly next?: unknown
  /** From a transport that pages by key: as `after`, it gives the rows just before these. */
  readonly previous?: unknown
}

/** How to group rows, and what to work out for each group. */
export interface Grouping<Column extends string = string> {
  /** Columns, or a parent's as in `'Parent(CustomerOrders).Name'`. */
  readonly by: readonly (Column | `Parent${string}`)[]
  /** Figures over each group's rows. */
  readonly totals?: readonly Aggregate<Column>[]
}

/** The rows that have the same values in some columns. */
export interface RowGroup {
  /** Those values, in the order of `by`. */
  readonly key: readonly unknown[]
  /** How many rows it has. */
  readonly count: number
  /** The value of each of `totals`. */
  readonly totals: readonly unknown[]
}

/** What the caller may write and run. */
export interface TransportGrants {
  /** A table that is left out is for the server alone to judge. */
  readonly tables: readonly TableRights[]
  /** The names of the commands that they may run. */
  readonly commands: readonly string[]
  /** Whether the server may fill in what a new row leaves empty, before it judges the row. */
  readonly fillsBlanks?: boolean
}

/** Whose history to read. */
export interface HistoryQuery {
  /** The table's name in the data set. */
  readonly table: string
  /** The row's primary key, as it is saved. */
  readonly key: TransportRow
  /** Relations whose children's changes are wanted too. */
  readonly include: readonly string[]
  /** The most changes to read. */
  readonly limit: number | undefined
}

/** One saved change of one row. */
export interface RowHistoryEntry {
  /** The table of the row that was changed. */
  readonly table: string
  /** That row's primary key. */
  readonly key: TransportRow
  /** With `command`, only the command's own code knows what it changed. */
  readonly op: 'insert' | 'update' | 'delete' | 'command'
  /** That command's name. */
  readonly command?: string
  /** What the server's `identify` gave. */
  readonly caller: string | null
  /** When, as a `dateTimeOffset`. */
  readonly time: string
  /** The columns that changed. A value is undefined where there was no row, the column is lazy, or the grants hide it. */
  readonly changes: readonly { readonly column: string; readonly before: unknown; readonly after: unknown }[]
}

/** The latest changes of a row. */
export interface RowHistoryPage {
  /** The newest first. */
  readonly entries: readonly RowHistoryEntry[]
  /** Whether there are earlier ones. */
  readonly hasMore: boolean
}

/** One call of one of the schema's commands. */
export interface TransportCommand {
  /** Unique, and the same at each attempt. */
  readonly key: string
  /** The command's name. */
  readonly name: string
  /** Each of its parameters, checked against the schema. */
  readonly parameters: TransportRow
}

/** What became of one change. */
export type TransportResult =
  /** `row` has whichever values the server sent back, or is null if the row did not outlast the save. */
  | { readonly status: 'saved'; readonly row?: TransportRow | null }
  /** `theirs` is the row as the server has it, or null if it is gone. */
  | { readonly status: 'conflict'; readonly theirs: TransportRow | null }
  | { readonly status: 'refused'; readonly errors: readonly FieldError[] }
  /** Not saved, because of another change. */
  | { readonly status: 'skipped' }
  /** It may have been saved, and there is no safe way to find out. Such an insert is held until the user decides. */
  | { readonly status: 'unknown' }

/** What comes with each call to a transport. */
export interface TransportContext {
  /** For its schema. A transport must not change it. */
  readonly dataSet: DataSet
  /** Cancels the request. */
  readonly signal?: AbortSignal
}

/** Hears a page's `next` before the page has arrived. */
export type OnNext = (next: unknown) => void

/** How an adapter reaches its server. A failure of a whole call is thrown as a `TransportError`. */
export interface Transport {
  /**
   * Whether the server knows a batch's key again and saves it only once, even if another page sends it. Only then does
   * a restored draft repeat a save that had no answer.
   */
  readonly repeatable?: boolean
  /** Whether a page's `next` marks a place in the order, which other people's changes do not move. */
  readonly pagesByKey?: boolean
  /** Reads one page of rows. */
  fetch(query: TransportQuery, context: TransportContext): Promise<TransportPage>
  /** The values of aggregates over the rows that pass the query's filter. */
  aggregate?(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]>
  /** As `fetch`, for a query that has a `source`. */
  select?(query: TransportQuery, context: TransportContext): Promise<TransportPage>
  /** As `aggregate`, for a query that has a `source`. */
  aggregateSelected?(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]>
  /** The groups of the rows that pass the query's filter, in the rising order of their keys, up to its `limit`. */
  groups?(
    query: TransportQuery,
    grouping: Required<Grouping>,
    context: TransportContext,
  ): Promise<readonly RowGroup[]>
  /** The caller's grants. */
  grants?(context: TransportContext): Promise<TransportGrants>
  /** The saved changes of one row. */
  history?(query: HistoryQuery, context: TransportContext): Promise<RowHistoryPage>
  /** Runs a command, and gives its result. After an unknown outcome it is called again only if it is `repeatable`. */
  run?(command: TransportCommand, context: TransportContext): Promise<unknown>
  /** For a data set that has no schema: an empty one that has the server's tables, or at least those that are named. */
  describe?(tables: readonly string[] | undefined, context: TransportContext): Promise<DataSet>
  /**
   * Gives one result for each change. After an error whose outcome is unknown it is called again with the same
   * batch, and must not save anything twice. Where it cannot promise that, it answers `unknown` and does not throw.
   */
  save(batch: TransportBatch, context: TransportContext): Promise<readonly TransportResult[]>
  /**
   * Asks about a batch of unknown outcome that the user has taken back, and bars its key in the same step. True means
   * that it was never saved and never will be. After false, `save` is called for the answer that the server has kept.
   */
  withdraw?(batch: TransportBatch, context: TransportContext): Promise<boolean>
  /** @internal As `fetch` or `select`, but a long page may come by column, and then `onNext` hears its `next` early. */
  fetchByColumn?(query: TransportQuery, context: TransportContext, onNext: OnNext): Promise<TransportPage>
  /** @internal Each row as it is now, under whatever key, or null if it is gone. Undefined if the server cannot tell. */
  trace?(
    table: string,
    originals: readonly TransportRow[],
    context: TransportContext,
  ): Promise<readonly (TransportRow | null)[] | undefined>
}
