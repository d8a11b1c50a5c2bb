import type { Connection } from '../adapters/contract.js'
import {
  type Cells,
  cellsOf,
  type DataRow,
  emptyRow,
  rowFrom,
  type SentRow,
  SentSave,
  type SetCore,
} from '../data/contract.js'
import { type CellReader, storedColumn } from './cell-reader.js'
import type { StoredCell, StoredChange } from './format.js'
import type { Contents } from './read-parts.js'

/** Tells the journal where a draft's writes stood. `restored` has the draft's rows by their ids. */
export function restoreJournal(
  { set, journal, transport }: Connection,
  { save, doubts, unconfirmed, cleared, commands }: Contents,
  restored: ReadonlyMap<number, DataRow>,
  reader: CellReader,
): void {
  const newKeys = new Map<DataRow, Cells>()
  const sentRows = (changes: readonly StoredChange[]): SentRow[] =>
    changes.flatMap(({ row: id, renumbered, carried, ...stored }) => {
      const table = set.tables.find(stored.table)
      if (!table) return []
      const original = reader.read(table, stored.original)
      const asSent = reader.read(table, stored.current)
      const current = reader.renumber(table, renumbered ? reader.read(table, renumbered) : asSent, original)
      const write = stored.write.filter((name) => storedColumn(table, name))
      const change = { ...stored, write, original: rowFrom(table, original), current: rowFrom(table, asSent) }
      // If the row has since left its table, an empty detached row takes its place.
      const row = restored.get(id) ?? emptyRow(table)
      if (carried) newKeys.set(row, reader.read(table, carried))
      return { table, row, change, original, current }
    })

  // Only the same request, to a server that knows it again, is safe to repeat.
  const repeats = save && transport.repeatable && save.changes.every((change) => fitsSchema(set, change))
  if (repeats) {
    const sent = Object.assign(new SentSave(save.key, sentRows(save.changes)), {
      uncertain: true,
      isRestored: true,
      carried: newKeys,
    })
    sent.batch = { ...sent.batch, isShared: !save.exclusive }
    for (const table of set.tables.items) if (cleared.includes(table.name)) sent.cleared.add(table)
    journal.open(sent)
  }
  for (const doubt of sentRows([...doubts.unknown, ...(save && !repeats ? save.changes : [])]))
    journal.doubts.set(doubt.row, doubt)
  for (const { key, print } of transport.repeatable ? commands : [])
    journal.commands.add({ key, print, outcome: 'unknown' })
  for (const sent of sentRows(doubts.unnamed)) journal.unnamed.set(sent.row, sent)
  for (const row of unconfirmed.flatMap((id) => restored.get(id) ?? [])) {
    if (row.rowState !== 'added') continue
    const table = row.table.core
    const change = {
      op: 'insert',
      table: table.name,
      original: {},
      current: {},
      write: [],
      check: [],
      needs: [],
    } as const
    journal.doubts.set(row, { table, row, change, original: [], current: cellsOf(row, 'current')! })
  }
}

function fitsSchema(set: SetCore, { table: name, original, current }: StoredChange): boolean {
  const table = set.tables.find(name)
  const fits = ([column, type]: StoredCell): boolean => {
    const found = table?.columns.exactly(column)
    return found?.type === type && !found.isComputed
  }
  return table !== undefined && [...original, ...current].every(fits)
}
