import type { ErrorCode } from '../../values/contract.js'

/** A row as an API's JSON has it, by the API's own names. */
export type ResourceItem = Readonly<Record<string, unknown>>

/** A request for part of a list. Column names are the API's own. */
export interface ListRequest {
  /** Columns that must have these values, as when a parent's children are loaded. */
  readonly equals: Readonly<Record<string, string>>
  /** Expression text, or undefined. */
  readonly filter: string | undefined
  /** The columns to sort by, first to last. */
  readonly sort: readonly { readonly column: string; readonly descending: boolean }[]
  /** How many rows to skip. */
  readonly offset: number
  /** Undefined when all rows are wanted and the resource has no `pageSize`. */
  readonly limit: number | undefined
}

/** A reply, for a hook to read. */
export interface ResourceReply {
  /** The HTTP status. */
  readonly status: number
  /** The reply's headers. */
  readonly headers: Headers
  /** The parsed JSON, or undefined. */
  readonly body: unknown
}

/** How one table is reached in an existing API. Paths start from the adapter's `url`. */
export interface ResourceOptions {
  /** The collection's path. Defaults to the table's name. */
  readonly path?: string
  /** One row's path. By default, its key's values follow the collection's. Escape them with `encodeURIComponent`. */
  readonly itemPath?: (key: ResourceItem) => string
  /** `PUT`, the default, sends the whole row. `PATCH` sends the changed columns. */
  readonly update?: 'PUT' | 'PATCH'
  /** The path and query string for a list. By default `equals` becomes the query string. */
  readonly listPath?: (request: ListRequest) => string
  /** What `listPath` has the server do. The rest is done in the client, over the whole list. */
  readonly serverDoes?: readonly ('filter' | 'sort' | 'paging')[]
  /** With `paging`, the most rows to ask for at once. */
  readonly pageSize?: number
  /** Unwraps a list. By default the body is the array, `X-Total-Count` the total and the `Link` header has `next`. */
  readonly readList?: (reply: ResourceReply) => {
    items: readonly ResourceItem[]
    total?: number
    next?: string | null
  }
  /** Unwraps one row. */
  readonly readItem?: (reply: ResourceReply) => ResourceItem | undefined
  /** Wraps or alters the body that is sent. */
  readonly writeItem?: (item: ResourceItem, op: 'insert' | 'update') => unknown
  /** Reads why a row was refused. By default it knows the bodies of the common frameworks. */
  readonly readErrors?: (
    reply: ResourceReply,
  ) => readonly { message: string; column?: string; code?: ErrorCode }[]
  /** After a POST that got no answer: finds the row that it made, or gives null if it certainly made none. */
  readonly findInserted?: (item: ResourceItem) => Promise<ResourceItem | null | undefined>
}
