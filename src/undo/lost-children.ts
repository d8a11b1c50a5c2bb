import { childrenAreLoaded, coverageOf } from '../binding/contract.js'
import { SLOT } from '../data/bulk.js'
import type { DataRow } from '../data/contract.js'
import { type RowStep, saveInFlight, type Step } from './step.js'
import { UndoError } from './undo-error.js'

/** Whether deleting a row in the database may delete or change children that are not here. */
function hasUnloadedChildren(row: DataRow): boolean {
  const table = row.table.core
  if (coverageOf(table).extent === 'local') return false
  return table.referencedBy.some((key) => {
    if (key.onDelete === 'none') return false
    const relation = table.childRelations.find(({ constraint }) => constraint === key)
    return relation
      ? !childrenAreLoaded(row[SLOT], relation)
      : coverageOf(key.childKey.table).extent !== 'all'
  })
}

export function partlyLoadedIn(rows: readonly RowStep[]): DataRow[] {
  return rows.flatMap(({ row, after }) =>
    !after && row.rowState === 'deleted' && hasUnloadedChildren(row) ? row : [],
  )
}

/** Throws, the first time only, if undoing a step would bring back a row that the server has deleted with more children. */
export function warnOfLostChildren(step: Step): void {
  const row = step.partlyLoaded?.find(
    (each) => each.rowState === 'detached' || saveInFlight(each.table.core.set)?.has(each),
  )
  if (!row) return
  step.partlyLoaded = undefined
  throw new UndoError('childrenNotLoaded', row)
}
