import type { ColumnType, JsonValue } from '../values/contract.js'
import type { PROTOCOL_VERSION, QueryRequest, WireRow } from './messages.js'

/** Each has a path of its own, so that a server which lacks it cannot answer something else. */
export const GROUPS_PATH = '/groups'
export const GRANTS_PATH = '/grants'
export const HISTORY_PATH = '/history'

export interface GroupsRequest extends Pick<
  QueryRequest,
  'protocol' | 'table' | 'filter' | 'match' | 'aggregates'
> {
  /** A named query whose rows stand in for the table's. */
  query?: string
  parameters?: WireRow
  /** Columns, or a parent's as in `Parent(CustomerOrders).Name`. The groups come in their rising order. */
  by: string[]
  /** Only the first so many groups. */
  limit?: number
}

export interface GroupsResponse {
  keyTypes: ColumnType[]
  totalTypes: ColumnType[]
  groups: { key: JsonValue[]; count: number; totals: JsonValue[] }[]
}

export interface GrantsRequest {
  protocol?: typeof PROTOCOL_VERSION
  /** Tables to answer for even if they are closed. */
  tables?: string[]
}

export interface WireRights {
  table: string
  /** A filter that reads what the caller may not is sent as true. */
  insert: boolean | string
  update: boolean | string
  delete: boolean | string
  writable: string[]
}

export interface GrantsResponse {
  tables: WireRights[]
  commands: string[]
  /** Whether the server's own code may fill in what a new row leaves empty, before it is judged. */
  fillsBlanks: boolean
}

export interface HistoryRequest {
  protocol?: typeof PROTOCOL_VERSION
  table: string
  key: WireRow
  /** Relations whose children's changes are wanted too. */
  include?: string[]
  limit?: number
}

export interface WireHistoryEntry {
  table: string
  op: 'insert' | 'update' | 'delete' | 'command'
  command?: string
  caller: string | null
  /** A `dateTimeOffset`. */
  time: string
  key: WireRow
  /** The columns that changed. A value that is missing from `before` or `after` is not known, or not the caller's to see. */
  columns: string[]
  before: WireRow
  after: WireRow
}

export interface HistoryResponse {
  /** The newest first. */
  entries: WireHistoryEntry[]
  hasMore: boolean
}
