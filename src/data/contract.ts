// What the layers above may use of data/. It speaks of rows; records and slots are in bulk.ts.
export { MANY_ROWS } from './computed/computed-columns.js'
export { type Reference, resolveRelation } from './computed/references.js'
export { RecordFilter, type RowFilter } from './computed/row-filter.js'
export { type Constraint, ForeignKeyConstraint, UniqueConstraint } from './constraints.js'
export { judgeRow, refusalError } from './core/checks.js'
export { Emitter } from './core/emitter.js'
export { type Link, linksToChildren, linksToParents, numberSources } from './core/links.js'
export { setColumnError, setRowError } from './core/row-errors.js'
export { SetCore, type SetSettings } from './core/set-core.js'
export { TableCore, type TableSettings } from './core/table-core.js'
export { DataColumn } from './data-column.js'
export { DataRelation } from './data-relation.js'
export { type Cells, type ColumnReference, DataRow, type Plain, RowMembers } from './data-row.js'
export { DataSet } from './data-set.js'
export { DataTable } from './data-table.js'
export { firstNotBefore } from './indexes/block-list.js'
export { type KeyValue, sameKey } from './indexes/hash-index.js'
export { TableKey } from './indexes/table-key.js'
export { checkLocale, checkOptions } from './operations/check-definitions.js'
export { addColumn } from './operations/define-columns.js'
export { addForeignKey, addRelation, addUnique, setPrimaryKey } from './operations/define-constraints.js'
export { changeCollation, layoutOf } from './operations/define-tables.js'
export { relationOf } from './operations/navigate.js'
export { relationDefinition, setLayoutOf } from './operations/set-layout.js'
export { resolveIndex } from './row-collection.js'
export {
  ADDED,
  checkedChoices,
  CURRENT_ROWS,
  MODIFIED_CURRENT,
  MODIFIED_ORIGINAL,
  type RowAction,
  type RowState,
  type RowStateFilter,
  stateMask,
  type Vetoable,
} from './row-state.js'
export { judgeChange, judgeField, judgeValue, judgeWrite } from './rules/judge.js'
export { explain, explainWithGrounds, type Grounds, type RuleRefusal } from './rules/refusals.js'
export type {
  AcceptRejectRule,
  ColumnSchema,
  ExtendedProperties,
  RelationEnd,
  RelationSchema,
  Rule,
  Schema,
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
export type { Comparer } from './storage/column-store.js'
export { ValidationError } from './validation-error.js'
export type { ColumnXml } from './xml-options.js'
