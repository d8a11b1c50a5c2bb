import type { DatabaseError } from '../sql/database-error.js'
import type { StoredTable } from '../sql/stored-table.js'
import { identityOf, type Step } from './step.js'

/** Whether a refused delete is of a row that another row refers to, which the save has yet to delete as well. */
export function isInDeleteCycle(
  deleting: readonly Step[],
  error: DatabaseError,
  steps: readonly Step[],
): boolean {
  const { table } = deleting[0]!
  const key = table.referencedBy.find(
    ({ name, childTable }) => name === error.constraint && childTable === error.table,
  )
  if (!key) return false
  const valuesOf = ({ byName }: StoredTable, names: readonly string[], { place }: Step): string =>
    identityOf(
      place!,
      names.flatMap((name) => byName.get(name) ?? []),
    )
  const going = new Set(deleting.map((step) => valuesOf(table, key.parentColumns, step)))
  const together = new Set(deleting)
  return steps.some(
    (step) =>
      step.op === 'delete' &&
      step.place &&
      step.table.name === key.childTable &&
      !together.has(step) &&
      going.has(valuesOf(step.table, key.childColumns, step)),
  )
}
