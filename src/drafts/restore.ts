import { commitPendingEdits, coverageOf } from '../binding/contract.js'
import type { DataRow } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import {
  type Connection,
  reconcile,
  ResourceTransport,
  rowFrom,
  type SentRow,
  SentSave,
} from '../adapters/contract.js'
import { CellReader } from './cell-reader.js'
import type { DraftProblem, Parts, StoredSave } from './format.js'
import { readParts } from './read-parts.js'
import { hasEdit, type RestoredPlace, restorePlaces } from './restore-places.js'
import { RowRestorer } from './restore-rows.js'

export interface Restoration {
  readonly problems: readonly DraftProblem[]
  readonly places: readonly RestoredPlace[]
  /** Whether nothing of the draft has reached the data set. */
  readonly isUntouched: boolean
}

/** Brings a draft into a data set. If it throws, nothing of the draft is there. */
export function restoreDraft(connection: Connection, parts: Parts): Restoration {
  const { set, traffic } = connection
  const reader = new CellReader()
  const { rows, places, save, unconfirmed, cleared } = readParts(parts, reader.problems)
  if (save && traffic.sent) {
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
  for (const place of places) if (place.row && hasEdit(place)) landmarks.delete(place.row.id)
  const restorer = new RowRestorer(set, reader, landmarks)
  const { restored } = restorer
  return set.log.batch(() => {
    reconcile(set, () => {
      restorer.restore([...rows.values()], save)
      for (const row of restored.values()) {
        const coverage = coverageOf(row.table.core)
        if (coverage.extent === 'local' && row.rowState !== 'added') set.assign(coverage, 'extent', 'some')
      }
    })
    const sent = save && repeatable(connection, save, restored, reader)
    if (sent) traffic.sent = sent
    for (const table of set.tables.items) if (cleared.includes(table.name)) sent?.cleared.add(table)
    for (const id of [...unconfirmed, ...(save && !sent ? save.changes.map(({ row }) => row) : [])]) {
      const row = restored.get(id)
      if (row?.rowState === 'added') traffic.unconfirmed.add(row)
    }
    const before = reader.problems.length
    const reached = restorePlaces(set, places, restored, reader)
    const edits = places.filter(hasEdit).length
    const isUntouched =
      !sent && restored.size + reached.length === 0 && reader.problems.length - before >= edits
    return { problems: reader.problems, places: reached, isUntouched }
  })
}

/** The save as it was sent, unless repeating it would not be safe or would not give the same request. */
function repeatable(
  { set, transport }: Connection,
  { key, changes }: StoredSave,
  restored: ReadonlyMap<number, DataRow>,
  reader: CellReader,
): SentSave | undefined {
  if (transport instanceof ResourceTransport) return undefined
  const rows: SentRow[] = []
  for (const { row: id, renumbered, ...stored } of changes) {
    const table = set.tables.find(stored.table)
    const fits = [...stored.original, ...stored.current].every(([name, type]) => {
      const column = table?.columns.exactly(name)
      return column?.type === type && !column.isComputed
    })
    if (!table || !fits) return undefined
    const original = reader.read(table, stored.original)
    const asSent = reader.read(table, stored.current)
    const current = reader.renumber(table, renumbered ? reader.read(table, renumbered) : asSent, original)
    const change = { ...stored, original: rowFrom(table, original), current: rowFrom(table, asSent) }
    // A row that has left its table since is stood for by one that was never in it.
    const row = restored.get(id) ?? set.log.operation(() => table.objects.rowAt(leftSlot(table)))
    rows.push({ table, row, change, original, current })
  }
  return Object.assign(new SentSave(key, rows), { uncertain: true, isRestored: true })
}

/** A slot whose only record is freed with the operation. */
function leftSlot(table: SentRow['table']): number {
  const slot = table.rows.allocateSlot()
  table.newRecord(slot)
  return slot
}
