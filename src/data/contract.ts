// What the layers above may use of data/. It speaks of rows; records and slots are in bulk.ts.
export { MANY_ROWS } from './computed/computed-columns.js'
export {
  type FarOperand,
  type Field,
  fieldName,
  resolveField,
  resolveRelation,
} from './computed/references.js'
export { RecordFilter, type RowFilter } from './computed/row-filter.js'
export { operandsOf, ServerValues } from './computed/server-values.js'
export { type Constraint, ForeignKeyConstraint, UniqueConstraint } from './constraints.js'
export { duplicateOf, judgeRow, refusalError } from './core/checks.js'
export type { ShownOrder } from './indexes/sort-order.js'
export type { Borrower, Supplier } from './core/coverage.js'
export type { Editor } from './core/editors.js'
export { Emitter } from './core/emitter.js'
export { childFate, type Link, linksToChildren, linksToParents, numberSources } from './core/links.js'
export { lockOf, lockOfValues } from './core/lock-checks.js'
export { setColumnError, setRowError } from './core/row-errors.js'
export { SetCore, type SetSettings } from './core/set-core.js'
export { TableCore, type TableSettings } from './core/table-core.js'
export { DataColumn } from './data-column.js'
export { DataRelation } from './data-relation.js'
export { type CellProperties, DataRow, type Plain, RowMembers } from './data-row.js'
export { DataSet } from './data-set.js'
export { DataTable } from './data-table.js'
export { firstNotBefore } from './indexes/block-list.js'
export { type KeyValue, sameKey } from './indexes/hash-index.js'
export { TableKey } from './indexes/table-key.js'
export { isTemporaryIn, type TransportBatch, type TransportChange } from './journal/batch.js'
export { GeneratedKeys } from './journal/generated-keys.js'
export type { Released } from './journal/held-news.js'
export { Journal, type Keeper, type SendConditions, type SentCommand } from './journal/journal.js'
export { Read } from './journal/open-reads.js'
export { isTakenBack, type SentRow, SentSave } from './journal/sent-save.js'
export { checkLocale, checkOptions } from './operations/check-definitions.js'
export { addColumn } from './operations/define-columns.js'
export { addForeignKey, addRelation, addUnique, setPrimaryKey } from './operations/define-constraints.js'
export { changeCollation, layoutOf } from './operations/define-tables.js'
export type { LoadOption } from './operations/load.js'
export type { MergeOptions } from './operations/merge-schema.js'
export { relationOf } from './operations/navigate.js'
export { putBack, undelete } from './operations/put-back.js'
export {
  layOutSet,
  type SetLayout,
  checkRules,
  relationDefinition,
  setLayoutOf,
} from './operations/set-layout.js'
export { acceptSaved, type Saved } from './reconcile/accept-saved.js'
export { dropGone, evict, holdMoved, letGo } from './reconcile/gone.js'
export { forgetLazyValues } from './reconcile/lazy-values.js'
export { columnsFrom, type ColumnValues } from './reconcile/by-column.js'
export { type Arrival, takeIn, takeInTraced } from './reconcile/intake.js'
export {
  childrenPassedOn,
  extendDeletes,
  isPassedOn,
  type UnseenChild,
  unseenChildrenOf,
} from './reconcile/late-children.js'
export { reconcile, type RowNews } from './reconcile/reconciliation.js'
export { type DraftRow, restoreRows } from './reconcile/restore.js'
export { keysWithChildrenAsked, RollCall, Taken } from './reconcile/taken.js'
export type {
  CommandName,
  ParameterInputs,
  ParameterValues,
  QueryName,
  NamedQueryOptions,
  ResultInput,
  ResultValue,
} from './routine-types.js'
export { resolveIndex } from './row-collection.js'
export { changedElsewhere, isComplete, savedIsComplete } from './row-standing.js'
export {
  ADDED,
  checkedChoices,
  CURRENT_ROWS,
  MODIFIED_CURRENT,
  MODIFIED_ORIGINAL,
  type RowState,
  type RowStateFilter,
  stateMask,
  type Vetoable,
} from './row-state.js'
export {
  type Cells,
  cellsFrom,
  cellsOf,
  changedRows,
  changedRowWith,
  describeSaved,
  emptyRow,
  savedHolderOf,
  savedKeyCells,
  isChanged,
  keyCells,
  keyIn,
  keyOf,
  type NamedValues,
  placeOf,
  rowFrom,
  rowsWith,
  sameCell,
  savedRow,
  storedColumns,
  valuesIn,
} from './rows/cells.js'
export { childrenAreLoaded, deleteRulesOf, loadedRelationsOf } from './rows/completeness.js'
export {
  allOwnersOf,
  causeOf,
  childrenOf,
  climb,
  familyOf,
  firstCauseOf,
  followedColumns,
  followersIn,
  ownersOf,
  parentOf,
  rowsUnderWork,
  unsavedRows,
} from './rows/family.js'
export { hasOwnKey, keySeemedFree, rivalsFor } from './rows/free-keys.js'
export { supplierOf } from './rows/supplier.js'
export { type RowNotice, watchCells, watchRows } from './rows/watch-rows.js'
export { choiceNamed, choicesToJson } from './rules/choices.js'
export { type CellReader, judgeLocks, type LockAttempt, type SavedRows } from './rules/judge-locks.js'
export { judgeChange, judgeField, judgeValue, judgeWrite } from './rules/judge.js'
export { GrantedRights, readsOnlyWhat, type TableRights } from './rules/granted-rights.js'
export { groundsOf, noteGrounds } from './rules/grounds.js'
export { LockError } from './rules/lock-error.js'
export { explain, explainWithGrounds, type Grounds, type RuleRefusal } from './rules/refusals.js'
export { adoptTables, schemaPart } from './schema-part.js'
export type {
  AcceptRejectRule,
  Choice,
  ColumnSchema,
  CommandSchema,
  ExtendedProperties,
  LockSchema,
  ParameterSchema,
  QuerySchema,
  RelationEnd,
  RelationSchema,
  Rule,
  Schema,
  TableSchema,
  UniqueSchema,
} from './schema.js'
export { type DataSetJson, JSON_FORMAT } from './serialise/json-format.js'
export type {
  ChildRelationName,
  ChildShape,
  ColumnName,
  Inputs,
  ParentRelationName,
  ParentShape,
  Shape,
  ShapeOf,
  TableName,
  TableShape,
  Values,
  WritableName,
} from './shape.js'
export { RowCheckpoint } from './steps/row-checkpoint.js'
export { StepWatcher } from './steps/step-watcher.js'
export { type Direction, type RowStep, type Step, touches } from './steps/step.js'
export { UndoError } from './steps/undo-error.js'
export type { Comparer } from './storage/column-store.js'
export { ValidationError } from './validation-error.js'
export type { ColumnXml } from './xml-options.js'
