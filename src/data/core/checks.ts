import { sameValue } from '../../values/compare.js'
import type { ForeignKeyConstraint, UniqueConstraint } from '../constraints.js'
import { sameKey } from '../indexes/hash-index.js'
import { NONE } from '../storage/row-store.js'
import type { RowAction } from '../table-events.js'
import { ValidationError } from '../validation-error.js'
import { runRules, type ValidationIssue } from '../validation-rules.js'
import type { TableCore } from './table-core.js'

/** Throws unless `record` may become the row's current version. The order of the checks is ADO.NET's. */
export function checkRecord(table: TableCore, slot: number, record: number, action: RowAction): void {
  if (record === NONE || !table.set.enforceConstraints) return
  const current = table.rows.current[slot]!
  for (const column of table.columns.items) {
    const fault = column.isComputed ? undefined : column.faultIn(column.store.get(record))
    if (fault && !table.isUnloaded(record, column)) throw table.error(fault.code, fault.message, slot, column)
  }
  for (const constraint of table.constraints) {
    if (constraint.kind === 'unique') checkUnique(constraint, slot, current, record)
    else checkParent(constraint, slot, current, record)
  }
  if (action === 'rollback') return
  const issues = ruleIssues(table, record, current)
  if (issues.length > 0)
    throw new ValidationError(issues, { table: table.name, row: table.objects.rowAt(slot) })
}

/** Runs a table's validation rules on a record. Column rules skip nulls, and values that `previous` also has. */
export function ruleIssues(table: TableCore, record: number, previous: number): ValidationIssue[] {
  const issues: ValidationIssue[] = []
  for (const column of table.columns.items) {
    const { validate } = column.definition
    if (!validate || column.isComputed) continue
    const value = column.store.get(record)
    if (value === null || (previous !== NONE && sameValue(value, column.store.get(previous)))) continue
    for (const { message } of runRules(validate, value)) issues.push({ message, column: column.name })
  }
  if (issues.length > 0 || !table.settings.validate) return issues
  // A server holds no related rows to compute from, so a rule that is to run there sees stored columns only.
  const stored = table.columns.items.filter((column) => !column.isComputed)
  return runRules(
    table.settings.validate,
    Object.fromEntries(stored.map(({ name, store }) => [name, store.get(record)])),
  )
}

function checkUnique(unique: UniqueConstraint, slot: number, current: number, record: number): void {
  const { key } = unique
  if (!key.differs(current, record) || unique.exempts(record) || key.current.first(key.of(record)) === NONE)
    return
  throw key.table.error('Constraint', unique.violation(record), slot, key.columns.at(-1))
}

function checkParent(foreignKey: ForeignKeyConstraint, slot: number, current: number, record: number): void {
  const { childKey, parentKey } = foreignKey
  if (!childKey.differs(current, record) || foreignKey.hasParent(record)) return
  const key = childKey.of(record)
  if (parentKey.table === childKey.table && sameKey(parentKey.of(record), key)) return
  // A parent whose new key is cascading has not committed it yet, and nor has one that is being restored.
  for (const coming of parentKey.table.cascading.values()) {
    if (coming !== NONE && sameKey(parentKey.of(coming), key)) return
  }
  throw childKey.table.error('InvalidConstraint', foreignKey.violation(record), slot, childKey.columns[0])
}
