import type { AggregateName } from '../expression/contract.js'
import type { ColumnType, JsonValue } from '../values/contract.js'

export const PROTOCOL_VERSION = 1

/** Both are posted to, under the server's base path. */
export const QUERY_PATH = '/query'
export const SAVE_PATH = '/save'

/** Repeats the `next` of a page by column, so that a client can ask for that one while this one is arriving. */
export const NEXT_HEADER = 'Rowbind-Next'

/** Values by column name, each as `valueToJson` writes it. Any name may occur, so read it with `Object.hasOwn`. */
export type WireRow = Record<string, JsonValue>

/** Rows to send along, related to the rows one level up. */
export interface Include {
  relation: string
  /** Needed only to reach the parent in a self-relation, where the default is `children`. */
  direction?: 'children' | 'parent'
  columns?: string[]
  include?: Include[]
}

export interface AggregateRequest {
  aggregate: AggregateName
  column: string
}

export interface QueryRequest {
  protocol?: typeof PROTOCOL_VERSION
  table: string
  /** Expression text. */
  filter?: string
  /** Keeps only the rows whose `columns` equal one of the tuples in `values`. */
  match?: { columns: string[]; values: JsonValue[][] }
  /** Sort text. The primary key breaks ties. */
  sort?: string
  /** Stored columns: by default, those that are not `lazy`. The primary key and the columns that an include joins on are always added. */
  columns?: string[]
  offset?: number
  /** The most rows wanted. It defaults to the server's page size; 0 asks for figures alone. */
  limit?: number
  /** The `next` or the `previous` of a page, from a query with the same table, filter and sort. */
  after?: string
  include?: Include[]
  /** Asks how many rows pass `filter` and `match`, whatever the paging. */
  count?: boolean
  /** Taken over the same rows as `count`. */
  aggregates?: AggregateRequest[]
  /** Expressions to work out for each row of the page. */
  computed?: string[]
  /** With a `match` on the primary key: each row as the client has it, to be followed through changes of key. */
  trace?: WireRow[]
  /** Says that the answer may have `byColumn` in place of `rows`. */
  byColumn?: boolean
  /** Leaves out the rows that are known to have come by their keys through a change of key. */
  unmoved?: boolean
}

export interface RowSet {
  table: string
  /** The columns that were really sent. Hidden ones are missing. */
  columns: string[]
  rows: JsonValue[][]
  /** One for each `include` of the request, in its order. */
  included: RowSet[]
}

export interface QueryResponse extends RowSet {
  /** In place of `rows`, if the request allowed it: for each of `columns`, its value in each row. */
  byColumn?: JsonValue[][]
  /** Present when more rows follow. A page may be shorter than `limit` and still have one. */
  next?: string
  /** Present when rows may come before these. As `after`, it gives the page that ends just before this one. */
  previous?: string
  count?: number
  /** From a server with live updates: the rows are at least as new as the save at this position. */
  position?: number
  /** From a server that has followed a `trace`: for each row, its index in `rows`, or null if it is gone. */
  traced?: (number | null)[]
  aggregates?: { type: ColumnType; value: JsonValue }[]
  /** For each of the request's `computed`, its value in each row. A `Sum` also has how many values are in it. */
  computed?: { type: ColumnType; values: JsonValue[]; counts?: number[] }[]
}

export interface InsertChange {
  op: 'insert'
  table: string
  /** A column left out takes its default. The value of an `autoIncrement` column is a temporary key. */
  values: WireRow
  /** The temporary values of generated keys, which the database is to replace. They are not in `values`. */
  temporary?: WireRow
}

export interface UpdateChange {
  op: 'update'
  table: string
  /** The primary key as it was before this save. */
  key: WireRow
  /** The changed columns alone. */
  values: WireRow
  /** What the row must still hold: every loaded column, the version column alone, or nothing. */
  original?: WireRow
}

export interface DeleteChange {
  op: 'delete'
  table: string
  key: WireRow
  original?: WireRow
  /** Relations whose children are all among this save's changes. Any other child is a conflict. */
  allChildren?: string[]
}

export type Change = InsertChange | UpdateChange | DeleteChange

export interface SaveRequest {
  protocol?: typeof PROTOCOL_VERSION
  /** Applied in this order. A row occurs at most once. */
  changes: Change[]
  /** By table, the version column that the client relies on. A server that does not maintain it refuses. */
  versionColumns?: Record<string, string>
  /** Refuses the save if another caller has saved under its key, as when a repeat comes under another sign-in. */
  exclusive?: boolean
}

export interface SaveResponse {
  /** For each change, its row's readable columns at the end of the save, or null if the row is gone. */
  rows: (WireRow | null)[]
}
