// What the layers above may use of protocol/.
export { createIdempotencyKey, KEY_HEADER, REPLAYED_HEADER, timeOfKey } from './idempotency-key.js'
export { DEFAULT_LIMITS, type Limits } from './limits.js'
export {
  EVENT_STREAM,
  HEARTBEAT,
  LIVE_PATH,
  type LiveEvent,
  type LiveRequest,
  type Notice,
  tagOf,
} from './live.js'
export {
  type Change,
  type Include,
  NEXT_HEADER,
  PROTOCOL_VERSION,
  QUERY_PATH,
  type QueryRequest,
  type QueryResponse,
  type RowSet,
  SAVE_PATH,
  type SaveRequest,
  type SaveResponse,
  type WireRow,
} from './messages.js'
export {
  isProblem,
  type Problem,
  PROBLEM_CONTENT_TYPE,
  type SaveIssue,
  type WireConflict,
} from './problem.js'
export {
  checkedParameters,
  parametersToJson,
  RUN_PATH,
  type RunRequest,
  type RunResponse,
  SCHEMA_PATH,
  SELECT_PATH,
  type SelectRequest,
} from './routines.js'
export {
  GRANTS_PATH,
  type GrantsRequest,
  type GrantsResponse,
  GROUPS_PATH,
  type GroupsRequest,
  type GroupsResponse,
  HISTORY_PATH,
  type HistoryRequest,
  type HistoryResponse,
  type WireHistoryEntry,
  type WireRights,
} from './questions.js'
export { STUDIO_PATHS, type StudioSession } from './studio.js'
