import { RowbindError } from '../../values/contract.js'
import type { ForeignKeyConstraint } from '../constraints.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import { AppendedRows } from './appended-rows.js'
import { setColumnError, setRowError } from './row-errors.js'
import type { SetCore } from './set-core.js'
import type { TableCore } from './table-core.js'
import { explain } from '../rules/refusals.js'
import { judgeValue } from '../rules/judge.js'

export interface Violation {
  readonly table: TableCore
  readonly slot: number
  readonly message: string
  readonly columns: readonly DataColumn[]
  readonly foreignKey?: ForeignKeyConstraint
}

type Report = (violation: Violation) => void

/** Switches enforcement on. If rows break constraints it marks them, stays off and throws, as ADO.NET does. */
export function enableConstraints(set: SetCore, alone?: TableCore): void {
  if (set.enforceConstraints) return
  const violations = findViolations(set, alone)
  set.log.operation(() => {
    if (violations.length === 0) set.assign(set, 'enforceConstraints', true)
    for (const { table, slot, message, columns } of violations) {
      const row = table.objects.rowAt(slot)
      setRowError(row, message)
      for (const column of columns) setColumnError(row, column, message)
    }
  })
  if (violations.length === 0) return
  throw violationError(violations, ' Constraints are switched off until the marked rows are mended.')
}

/**
 * Runs `action` with enforcement off, and checks afterwards. Only the rows that it changed are looked at,
 * unless one of them is at fault or it added to the schema. With `alone`, only that table is checked, and not its foreign keys.
 */
export function withConstraintsDeferred(set: SetCore, action: () => void, alone?: TableCore): void {
  if (!set.enforceConstraints) return set.log.operation(action)
  set.log.batch(() => {
    set.log.operation(() => {
      set.assign(set, 'enforceConstraints', false)
      const rules = rulesOf(set)
      let sound = true
      const fail = (): void => void (sound = false)
      set.log.review(action, (change) => {
        if (change instanceof AppendedRows) return void (sound &&= isSoundRun(change))
        const { table, slot, oldCurrent } = change
        if (sound) inspectRow(table, slot, fail)
        if (sound && oldCurrent !== NONE && orphansOf(table, oldCurrent).length > 0) fail()
      })
      if (sound && rules === rulesOf(set)) set.assign(set, 'enforceConstraints', true)
    })
    enableConstraints(set, alone)
  })
}

export function findViolations(set: SetCore, alone?: TableCore): Violation[] {
  const violations: Violation[] = []
  for (const table of alone ? [alone] : set.tables.items) {
    for (const slot of table.rows.order.toArray())
      inspectRow(table, slot, (violation) => violations.push(violation), !alone)
  }
  return violations
}

export function violationError(violations: readonly Violation[], advice = ''): RowbindError {
  const { table, slot, message, columns } = violations[0]!
  const others = violations.length > 1 ? ` There are ${violations.length} such faults in all.` : ''
  return table.error('Constraint', message + others + advice, slot, columns[0])
}

/** Differs once a column or a constraint has been added, which rows that did not change may break. */
function rulesOf(set: SetCore): number {
  return set.tables.items.reduce(
    (count, { columns, constraints, primaryKey }) =>
      count + columns.items.length + constraints.length + (primaryKey ? 1 : 0),
    0,
  )
}

/** A message for each foreign key whose children have lost their parent, now that this record is not current. */
export function orphansOf(table: TableCore, record: number): string[] {
  if (record === NONE) return []
  return table.referencedBy.flatMap((foreignKey) => {
    const child = foreignKey.childKey.current.first(foreignKey.parentKey.of(record))
    return child === NONE || foreignKey.hasParent(child) ? [] : [explain(foreignKey.refusalOf(child)).message]
  })
}

/** True only if `inspectRow` would find nothing in these records. It takes one rule at a time, which is quicker. */
function isSoundRun({ first: { table, current: start }, count }: AppendedRows): boolean {
  const end = start + count
  for (const unique of table.uniques) {
    const index = unique.key.current
    for (let record = start; record < end; record++)
      if (index.hasTwin(record) && !unique.exempts(record)) return false
  }
  for (const foreignKey of table.foreignKeys)
    for (let record = start; record < end; record++) if (!foreignKey.hasParent(record)) return false
  for (const column of table.columns.items) {
    if (!column.isConstrained) continue
    for (let record = start; record < end; record++)
      if (judgeValue(column, column.store.get(record)) && !table.mayLack(record, column)) return false
  }
  return true
}

export function inspectRow(table: TableCore, slot: number, report: Report, withForeignKeys = true): void {
  const record = table.rows.current[slot]!
  if (record === NONE) return
  for (const unique of table.uniques) {
    if (!unique.key.current.hasTwin(record) || unique.exempts(record)) continue
    report({ table, slot, message: explain(unique.refusalOf(record)).message, columns: unique.columns })
  }
  for (const foreignKey of withForeignKeys ? table.foreignKeys : []) {
    if (!foreignKey.hasParent(record))
      report({ table, slot, message: explain(foreignKey.refusalOf(record)).message, columns: [], foreignKey })
  }
  const columns = table.columns.items
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i]!
    const refusal = column.isConstrained && judgeValue(column, column.store.get(record))
    if (refusal && !table.mayLack(record, column))
      report({ table, slot, message: explain(refusal).message, columns: [column] })
  }
}
