// Values
export type { NamedQueryOptions } from './data/routine-types.js'
export { decimal } from './values/decimal.js'
export { RowbindError } from './values/errors.js'
export type { ErrorCode } from './values/errors.js'
export type { ColumnType, TypedValue } from './values/column-type.js'
export { formatValue, parseValue } from './values/format/formatter.js'
export type { FormatStrings } from './values/format/strings.js'
export type { Format, FormatOptions } from './values/format/options.js'

// Expressions
export { ExpressionError } from './expression/expression-error.js'
export { where, type WherePart } from './expression/where.js'

// Data
export { DataSet } from './data/data-set.js'
export { DataTable } from './data/data-table.js'
export { DataRow } from './data/data-row.js'
export { defineSchema } from './data/define-schema.js'
export { ValidationError } from './data/validation-error.js'
export type { Constraint, ForeignKeyConstraint, UniqueConstraint } from './data/constraints.js'
export type { DataSetJson, LoadOption, MergeOptions, RowFilter } from './data/contract.js'
export type { DataColumn } from './data/data-column.js'
export type { DataRelation } from './data/data-relation.js'
export type { RowCollection } from './data/row-collection.js'
export type { RowState, RowStateFilter, RowVersion } from './data/row-state.js'
export type {
  Choice,
  ColumnSchema,
  CommandSchema,
  ForeignKeySchema,
  LockSchema,
  ParameterSchema,
  QuerySchema,
  RelationSchema,
  Schema,
  TableSchema,
} from './data/schema.js'
export type { ColumnName, NewValues, Shape, ShapeOf, TableName, TableShape, Values } from './data/shape.js'
export type { TableEvents } from './data/table-events.js'
export type { ValidationIssue } from './data/validation-rules.js'

// Views
export { DataRowView } from './views/data-row-view.js'
export { DataView } from './views/data-view.js'
export { DataViewManager, defaultView } from './views/data-view-manager.js'
export type { DataViewOptions } from './views/view-settings.js'
export type { ListChange } from './views/view-index.js'

// Binding
export { Binding } from './binding/binding.js'
export { BindingContext } from './binding/binding-context.js'
export { BindingList } from './binding/binding-list.js'
export { BindingSource } from './binding/binding-source.js'
export { CurrencyManager } from './binding/currency-manager.js'
export type { BindingOptions, FieldState, UpdateMode } from './binding/binding.js'
export type { BindingListOptions } from './binding/binding-list.js'
export type { BindingSourceOptions } from './binding/binding-source.js'
export type { DuplicateOptions } from './binding/duplicate.js'
export type { FieldError } from './binding/field-errors.js'
export type { RowSnapshot } from './views/row-snapshot.js'
export type { SourceEvents, SourceState, StateStore } from './binding/source-state.js'
export type { DataMember, DataSource, ItemShape } from './binding/source-types.js'

// Filling and saving
export { bindRemote } from './remote/bind-remote.js'
export { Drafts } from './drafts/drafts.js'
export type { Draft, DraftsState } from './drafts/drafts.js'
export type { DraftProblem } from './drafts/format.js'
export { startLiveUpdates } from './live/live-updates.js'
export { RestAdapter, type SaveOptions } from './adapters/rest-adapter.js'
export { SaveError } from './adapters/save/save-error.js'
export { TransportError } from './adapters/transport-error.js'
export { changedElsewhere, isComplete } from './data/row-standing.js'
export type { DetailOptions } from './adapters/fill/load-details.js'
export type { FillOptions, GroupOptions } from './adapters/fill/queries.js'
export type { LiveState } from './adapters/connection.js'
export type { LiveUpdates } from './live/live-updates.js'
export type { RestAdapterOptions } from './adapters/options.js'
export type { RemoteOptions } from './remote/bind-remote.js'
export type { ResourceOptions } from './adapters/resources/resource-options.js'
export type { AdapterState, PageOptions, RowPage } from './adapters/rest-adapter.js'
export type { Conflict, ConflictField, Resolution } from './adapters/save/conflict.js'
export type { TransportBatch, TransportChange } from './data/contract.js'
export type { SaveResult } from './adapters/save/save-error.js'
export type {
  RowHistoryEntry,
  RowHistoryPage,
  RowGroup,
  Transport,
  TransportCommand,
  TransportContext,
  TransportGrants,
  TransportPage,
  TransportQuery,
  TransportResult,
} from './adapters/transport.js'

// Undo and redo
export { UndoError } from './data/contract.js'
export { UndoHistory } from './undo/undo-history.js'
export type { UndoHistoryOptions } from './undo/undo-history.js'
