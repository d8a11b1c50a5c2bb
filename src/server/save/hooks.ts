import { ValidationError } from '../../data/contract.js'
import type { SaveIssue } from '../../protocol/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { SaveChange, SaveContext } from '../options.js'
import { refusalOf, refuseIfAny } from '../problems.js'
import type { Cells } from '../sql/stored-table.js'
import { issueAt, type Step } from './step.js'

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

/** A hook refuses through a change's `refuse`, or by throwing `Validation` or `Forbidden`. */
export async function runHook(
  hook: (context: SaveContext) => unknown,
  context: Omit<SaveContext, 'changes'>,
  steps: readonly Step[],
  moment: 'before' | 'after',
): Promise<void> {
  const issues: SaveIssue[] = []
  const changes = steps.map((step): SaveChange => ({
    table: step.table.name,
    op: step.op,
    values: recordOf(step.values),
    before: step.before && recordOf(step.before),
    after: moment === 'after' && step.after ? recordOf(step.after.cells) : undefined,
    refuse: (message, column) => void issues.push(issueAt(step, 'Validation', String(message), column)),
  }))
  try {
    await hook({ ...context, changes: [...changes] })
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
  if (moment === 'before') steps.forEach((step, i) => (step.values = cellsFrom(step, changes[i]!.values)))
}
