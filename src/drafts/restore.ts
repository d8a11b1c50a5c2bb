import type { Connection } from '../adapters/contract.js'
import { commitPendingEdits } from '../binding/contract.js'
import { RowbindError } from '../values/contract.js'
import { CellReader } from './cell-reader.js'
import type { DraftProblem, Parts } from './format.js'
import { readParts } from './read-parts.js'
import { restoreJournal } from './restore-journal.js'
import { hasEdit, type RestoredPlace, restorePlaces } from './restore-places.js'
import { restoreStoredRows } from './restore-rows.js'
import type { WaitingEntry } from './waiting.js'

export interface Restoration {
  readonly problems: readonly DraftProblem[]
  /** The problems but for those of entries that wait for their page. */
  readonly losses: readonly DraftProblem[]
  readonly places: readonly RestoredPlace[]
  /** Whether nothing of the draft has reached the data set. */
  readonly isUntouched: boolean
}

/** Brings a draft into a data set. If it throws, nothing of the draft is there. */
export function restoreDraft(connection: Connection, parts: Parts, waiting: WaitingEntry[]): Restoration {
  const { set, journal } = connection
  const reader = new CellReader()
  const contents = readParts(parts, reader.problems)
  const { rows, places, save } = contents
  if (save && journal.sent) {
    const message = 'This draft has a save to finish, and so has this page. Save first, and then restore it.'
    throw new RowbindError('InvalidOperation', message)
  }
  commitPendingEdits(set)
  const landmarks = new Set<number>()
  for (const { row } of places) {
    if (!row || rows.has(row.id)) continue
    rows.set(row.id, row)
    landmarks.add(row.id)
  }
  for (const { id, passedOn } of rows.values()) if (passedOn) landmarks.add(id)
  for (const place of places) if (place.row && hasEdit(place)) landmarks.delete(place.row.id)
  return set.log.batch(() => {
    const restored = restoreStoredRows(set, [...rows.values()], save?.changes ?? [], landmarks, reader)
    restoreJournal(connection, contents, restored, reader)
    const before = reader.problems.length
    const stops = places.map((place) => ({ place, row: place.row && restored.get(place.row.id) }))
    const reached = restorePlaces(set, stops, reader, waiting)
    const edits = places.filter(hasEdit).length
    const isUntouched =
      !(save && journal.sent) &&
      restored.size + reached.length + reader.waits.size === 0 &&
      reader.problems.length - before >= edits
    const losses = reader.problems.filter((problem) => !reader.waits.has(problem))
    return { problems: reader.problems, losses, places: reached, isUntouched }
  })
}
