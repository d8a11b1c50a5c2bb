import { inspectRow, SLOT } from '../../../data/bulk.js'
import { type DataRow, type DataTable, judgeRow, refusalError } from '../../../data/contract.js'
import type { RowbindError } from '../../../values/contract.js'

/**
 * Makes changes that may clash on the way, as two unique values do that swap places, and gives the first fault of the
 * end result. It must run in an operation, which the caller gives up if there is one.
 */
export function judgeTogether(
  { core }: DataTable,
  change: () => readonly DataRow[],
): RowbindError | undefined {
  const { set } = core
  set.assign(set, 'enforceConstraints', false)
  const rows = change()
  set.assign(set, 'enforceConstraints', true)
  // Of two rows with one key, the later is the one that a person would call the duplicate.
  for (const row of rows.toReversed()) {
    const [refusal] = judgeRow(row)
    let fault = refusal && refusalError(core, refusal, row[SLOT])
    inspectRow(core, row[SLOT], ({ message, columns, foreignKey }) => {
      const column = (foreignKey?.childColumns ?? columns).at(-1)
      fault ??= core.error(foreignKey ? 'InvalidConstraint' : 'Constraint', message, row[SLOT], column)
    })
    if (fault) return fault
  }
  return undefined
}
