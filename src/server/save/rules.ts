import { type DataColumn, explainWithGrounds, judgeChange, type RuleRefusal } from '../../data/contract.js'
import type { SaveIssue } from '../../protocol/contract.js'
import { refuseIfAny } from '../problems.js'
import type { StoredColumn } from '../sql/stored-table.js'
import { type Step } from './step.js'

/** What a column will hold, as far as that is known before the database has its say. */
export function comingValue({ values, before }: Step, column: StoredColumn): unknown {
  if (values.has(column)) return values.get(column)
  return before ? before.get(column) : column.declared.defaultValue
}

export function issueFor({ index, table }: Step, refusal: RuleRefusal): SaveIssue {
  return { ...explainWithGrounds(refusal), change: index, table: table.name }
}

function issuesOf(step: Step): SaveIssue[] {
  const { table, op, values } = step
  const stored = ({ name }: DataColumn): StoredColumn => table.byName.get(name)!
  const isSupplied = (column: StoredColumn): boolean =>
    (column.hasDefault && !column.namesParent) ||
    column.isNumbered ||
    column.declared.generated ||
    column === table.version
  return judgeChange({
    table: table.core,
    valueOf: (column) => comingValue(step, stored(column)),
    isExempt: (column) => !values.has(stored(column)) && (op !== 'insert' || isSupplied(stored(column))),
    // Each value that was sent has met its column's rules already.
    isWritten: () => false,
  }).map((refusal) => issueFor(step, refusal))
}

/** Checks whole rows: an update's values together with the stored ones, which another user may have changed. */
export function checkRows(steps: readonly Step[]): void {
  refuseIfAny(steps.filter(({ op }) => op !== 'delete').flatMap(issuesOf))
}
