// What the layers above may use of adapters/.
export { Connection, type LiveFeed, type LiveState } from './connection.js'
export { updateComputed } from './fill/computed-values.js'
export { type FilledPage, Filler } from './fill/filler.js'
export {
  computedFrom,
  endsOf,
  type IncludeOption,
  includesFrom,
  queriesMatching,
  sourceFrom,
} from './fill/queries.js'
export { aggregateHere, inParallel, selectHere } from './fill/work-here.js'
export { errorFor, HttpClient, type HttpOptions, type HttpRequest } from './http/http-client.js'
export { linkFrom } from './http/links.js'
export { isItem, type JsonObject, type Reply, replyFrom, replyOf } from './http/reply.js'
export { ProtocolTransport } from './http/protocol-transport.js'
export { own } from './options.js'
export { RestAdapter } from './rest-adapter.js'
export { unlessCancelled, withRetries } from './retry.js'
export { Conflict, type ConflictField, type Resolution } from './save/conflict.js'
export { SaveError, type SaveIssue } from './save/save-error.js'
export {
  asRowbindError,
  mayPass,
  throwIfCancelled,
  TransportError,
  type TransportFailure,
} from './transport-error.js'
export type {
  Aggregate,
  Grouping,
  RowHistoryEntry,
  RowHistoryPage,
  Include,
  RowGroup,
  Transport,
  TransportCommand,
  TransportContext,
  TransportPage,
  TransportQuery,
  TransportResult,
  TransportRow,
} from './transport.js'
