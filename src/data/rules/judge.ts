// Whether a change is allowed. The data set, an import, a save and the server all ask here, so a rule holds in each.
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { runRules } from '../validation-rules.js'
import type { RuleRefusal } from './refusals.js'

/** A row as someone wants it to be, wherever its values are kept. */
export interface Attempt {
  readonly table: TableCore
  valueOf(column: DataColumn): unknown
  /** Whether the value is not this change's to supply: it was never loaded, or the database makes it. */
  isExempt(column: DataColumn): boolean
  /** Whether the change gives the column a new value. */
  isWritten(column: DataColumn): boolean
  /** The first fault in the row's keys, where the other rows are at hand to tell. */
  judgeKeys?(): RuleRefusal | undefined
  /** The row only goes back to values that it had, which the application's rules cannot refuse. */
  readonly isReturning?: boolean
}

/** Whether a column of a row that is in its table may be set at all. */
export function judgeWrite(column: DataColumn, isSaving = false): RuleRefusal | undefined {
  if (!column.readOnly) return undefined
  const expression = column.isComputed ? column.expression : ''
  return { reason: 'readOnly', table: column.core.name, column: column.name, expression, isSaving }
}

/** Whether a value fits its column's limits. */
export function judgeValue(column: DataColumn, value: unknown): RuleRefusal | undefined {
  if (!column.isConstrained) return undefined
  if (value === null)
    return column.allowNull ? undefined : { reason: 'required', table: column.core.name, column: column.name }
  const { maxLength } = column.definition
  if (maxLength === undefined || (value as string).length <= maxLength) return undefined
  const length = column.lengthOf(value as string)
  if (length <= maxLength) return undefined
  return { reason: 'tooLong', table: column.core.name, column: column.name, maxLength, length }
}

/** What is wrong with one value by itself: by its column's limits, or else by the column's rules. */
export function judgeField(column: DataColumn, value: unknown): RuleRefusal[] {
  const refusal = judgeValue(column, value)
  return refusal ? [refusal] : brokenRules(column, value)
}

/** What is wrong with a row. Each kind of fault is looked for only if the kinds before found none, as in ADO.NET. */
export function judgeChange(attempt: Attempt): RuleRefusal[] {
  const { table } = attempt
  const columns = table.columns.items
  const refusals: RuleRefusal[] = []
  for (const column of columns) {
    const refusal = column.isConstrained && !column.isComputed && judgeValue(column, attempt.valueOf(column))
    if (refusal && !attempt.isExempt(column) && !isAsStored(attempt, column, refusal)) refusals.push(refusal)
  }
  if (refusals.length > 0) return refusals
  const keyRefusal = attempt.judgeKeys?.()
  if (keyRefusal) return [keyRefusal]
  if (attempt.isReturning) return refusals

  for (const column of columns) {
    if ((column.definition.validate || column.choices) && !column.isComputed && attempt.isWritten(column))
      refusals.push(...brokenRules(column, attempt.valueOf(column)))
  }
  if (refusals.length > 0 || !table.settings.validate) return refusals
  // A server holds no related rows to compute from, so a rule that is to run there sees stored columns only.
  const stored = columns.filter((column) => !column.isComputed)
  const values = Object.fromEntries(stored.map((column) => [column.name, attempt.valueOf(column)]))
  return runRules(table.settings.validate, values).map((issue) => ({
    reason: 'rule',
    table: table.name,
    ...issue,
  }))
}

/** A database counts an emoji once, so it may hold a text that is too long here. That must not freeze the row. */
function isAsStored(attempt: Attempt, column: DataColumn, refusal: RuleRefusal): boolean {
  return (
    refusal.reason === 'tooLong' &&
    column.core.coverage.isOnServer &&
    (attempt.isReturning || !attempt.isWritten(column)) &&
    [...(attempt.valueOf(column) as string)].length <= refusal.maxLength
  )
}

function brokenRules(column: DataColumn, value: unknown): RuleRefusal[] {
  // As a rule of the application's, it is not held against a value that the row had already.
  if (column.choices && value !== null && !column.choiceOf(value) && !column.isTemporary(value)) {
    const choices = column.choices.map(({ text }) => text)
    return [{ reason: 'notAChoice', table: column.core.name, column: column.name, value, choices }]
  }
  const issues = value === null ? [] : runRules(column.definition.validate, value)
  return issues.map(({ message }) => ({
    reason: 'rule',
    table: column.core.name,
    column: column.name,
    message,
  }))
}
