// What the layers above may use of adapters/.
export { Connection } from './connection.js'
export { dropRows, unsavedEditsTest } from './fill/drop-rows.js'
export { type FilledPage, Filler, keepRows } from './fill/filler.js'
export type { HeldRowWatcher } from './fill/merge-page.js'
export { endsOf, type IncludeOption, includesFrom, queriesMatching } from './fill/queries.js'
export { Unconfirmed } from './fill/refresher.js'
export {
  errorFor,
  HttpClient,
  type HttpOptions,
  type HttpRequest,
  type Reply,
  replyOf,
} from './http/http-client.js'
export { ProtocolTransport } from './http/protocol-transport.js'
export { GeneratedKeys } from './merge/generated-keys.js'
export { originalCells } from './merge/loaded-columns.js'
export {
  type Cells,
  cellsFrom,
  cellsOf,
  entryOf,
  keyIn,
  openEdits,
  rowFrom,
  sameCell,
  slotByOriginalKey,
  storedColumns,
} from './merge/records.js'
export { inBulk, reconcile } from './merge/rewrite.js'
export { own } from './options.js'
export { ResourceTransport } from './resources/resource-transport.js'
export { RestAdapter } from './rest-adapter.js'
export { unlessCancelled } from './retry.js'
export { Conflict, type ConflictField, type Resolution } from './save/conflict.js'
export { sendWhenOnline } from './save/offline.js'
export { SaveError, type SaveIssue } from './save/save-error.js'
export { savedRowEvents, type SentRow, SentSave } from './save/sent-save.js'
export { asRowbindError, throwIfCancelled, TransportError } from './transport-error.js'
export type {
  Aggregate,
  Include,
  Transport,
  TransportBatch,
  TransportChange,
  TransportContext,
  TransportPage,
  TransportQuery,
  TransportResult,
  TransportRow,
} from './transport.js'
