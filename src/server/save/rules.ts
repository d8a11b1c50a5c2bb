import { runRules } from '../../data/validation-rules.js'
import type { SaveIssue } from '../../protocol/problem.js'
import { refuseIfAny } from '../problems.js'
import type { StoredColumn } from '../sql/stored-table.js'
import { issueAt, type Step } from './step.js'

/** What a column will hold, as far as that is known before the database has its say. */
export function comingValue({ values, before }: Step, column: StoredColumn): unknown {
  if (values.has(column)) return values.get(column)
  return before ? before.get(column) : column.declared.defaultValue
}

function issuesOf(step: Step): SaveIssue[] {
  const { table } = step
  const missing = table.columns.filter(
    (column) =>
      step.op === 'insert' &&
      !column.declared.allowNull &&
      !(column.hasDefault || column.declared.autoIncrement || column === table.version) &&
      comingValue(step, column) === null,
  )
  if (missing.length > 0)
    return missing.map(({ name }) => ({
      ...issueAt(step, 'NoNullAllowed', `${table.name}.${name} needs a value.`, name),
      reason: 'required',
    }))
  const { validate } = table.core.settings
  if (!validate) return []
  const row = Object.fromEntries(table.columns.map((column) => [column.name, comingValue(step, column)]))
  return runRules(validate, row).map(({ message, column }) => issueAt(step, 'Validation', message, column))
}

/** Checks whole rows: an update's values together with the stored ones, which another user may have changed. */
export function checkRows(steps: readonly Step[]): void {
  refuseIfAny(steps.filter(({ op }) => op !== 'delete').flatMap(issuesOf))
}
