import { type RowStep, type Step, UndoError } from '../data/contract.js'

/** Throws, the first time only, if undoing a step cannot undo all that the server may have done with it. */
export function warnOnce(step: Step): void {
  for (const each of step.isWarned ? [] : step.rows) {
    const warning = warningFor(each)
    if (!warning) continue
    step.isWarned = true
    throw warning
  }
}

function warningFor({ row, before, after }: RowStep): UndoError | undefined {
  const { journal } = row.table.core.set
  if (!before) return journal.doubts.has(row) ? new UndoError('outcomeUnknown', row) : undefined
  const mayBeSaved = !after && (row.rowState === 'detached' || journal.awaits(row))
  const lost = (mayBeSaved && journal.lostChildren.get(row)) || []
  if (lost.length === 0) return undefined
  return new UndoError('childrenNotLoaded', row, { lostTables: [...new Set(lost.map(({ name }) => name))] })
}
