import { ValidationError } from '../../data/contract.js'
import type { SaveIssue } from '../../protocol/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { AfterSaveContext, SaveChange, SaveContext, TransactionContext } from '../options.js'
import { refusalOf, refuseIfAny } from '../problems.js'
import type { Cells } from '../sql/stored-table.js'
import { issueAt, type Step, type WrittenRow } from './step.js'

export function recordOf(cells: Cells): Record<string, unknown> {
  return Object.fromEntries([...cells].map(([{ name }, value]) => [name, value]))
}

function cellsFrom({ table }: Step, values: Record<string, unknown>): Cells {
  const cells: Cells = new Map()
  for (const [name, value] of Object.entries(values)) {
    const column = table.byName.get(name)
    if (!column) throw new Error(`beforeSave set '${name}', which is not a stored column of ${table.name}.`)
    if (value !== undefined) cells.set(column, column.declared.convert(value))
  }
  return cells
}

/** A row that a cascade has reached is deleted unless it still has a place. */
function changeOf(row: WrittenRow, issues: SaveIssue[]): SaveChange {
  const { table, cause, place, values, before, after } = row
  const op = cause && !place ? 'delete' : row.op
  // A row with no key cannot be read back.
  const stored = after?.cells ?? (cause && table.key.length === 0 ? place : undefined)
  return {
    table: table.name,
    op,
    values: op === 'delete' ? {} : recordOf(values),
    before: before && recordOf(before),
    after: stored && recordOf(stored),
    refuse: (message, column) =>
      void issues.push(issueAt(cause ?? row, 'Validation', String(message), cause ? undefined : column)),
  }
}

/** A hook refuses through a change's `refuse`, which adds to `issues`, or by throwing `Validation` or `Forbidden`. */
async function runHook(call: () => unknown, issues: readonly SaveIssue[]): Promise<void> {
  try {
    await call()
  } catch (error) {
    if (!(error instanceof RowbindError) || (error.code !== 'Validation' && error.code !== 'Forbidden'))
      throw error
    const found = error instanceof ValidationError && error.issues.length > 0 ? error.issues : [error]
    throw refusalOf([
      ...issues,
      ...found.map(({ message, column }) => ({ code: error.code, message, table: error.table, column })),
    ])
  }
  refuseIfAny(issues)
}

export async function runBeforeSave(
  hook: (context: SaveContext) => unknown,
  context: TransactionContext,
  steps: readonly Step[],
): Promise<void> {
  const issues: SaveIssue[] = []
  const changes = steps.map((step) => changeOf(step, issues))
  await runHook(() => hook({ ...context, changes: [...changes] }), issues)
  steps.forEach((step, i) => (step.values = cellsFrom(step, changes[i]!.values)))
}

export function runAfterSave(
  hook: (context: AfterSaveContext) => unknown,
  context: TransactionContext,
  written: readonly WrittenRow[],
): Promise<void> {
  const issues: SaveIssue[] = []
  const steps = written.filter(({ cause }) => !cause).sort((a, b) => a.index - b.index)
  const changes = steps.map((step) => changeOf(step, issues))
  const cascaded = written.filter(({ cause }) => cause).map((row) => changeOf(row, issues))
  return runHook(() => hook({ ...context, changes, cascaded }), issues)
}
