import {
  type DataRow,
  type DraftRow,
  type GeneratedKeys,
  numberSources,
  restoreRows,
  type SetCore,
  storedColumns,
  type TableCore,
} from '../data/contract.js'
import { groupBy } from '../values/contract.js'
import type { CellReader } from './cell-reader.js'
import { cellTexts, type StoredCell, type StoredChange, type StoredRow } from './format.js'

/**
 * Reads a draft's rows under today's schema, and puts them back. It gives them by their ids in the draft. `landmarks`
 * are the ids of rows in which the user has entered nothing.
 */
export function restoreStoredRows(
  set: SetCore,
  rows: readonly StoredRow[],
  sent: readonly StoredChange[],
  landmarks: ReadonlySet<number>,
  reader: CellReader,
): Map<number, DataRow> {
  const read = [...rows]
    .sort((a, b) => a.place - b.place)
    .flatMap((stored) => {
      const table = set.tables.find(stored.table)
      if (!table && !stored.unchanged)
        reader.problems.push({
          reason: 'table',
          table: stored.table,
          values: cellTexts(stored.current ?? stored.original!),
        })
      if (!table) return []
      const [original, current] = [stored.original, stored.current].map((of) => of && reader.read(table, of))
      return { stored, table, original, current, temporary: stored.temporary }
    })
  const inserts = sent.flatMap(({ op, table: name, current, renumbered = current, temporary }) => {
    const table = set.tables.find(name)
    return table && op === 'insert'
      ? { table, original: undefined, current: reader.read(table, renumbered), temporary }
      : []
  })
  drawKeys([...read, ...inserts], reader.keys)

  const refuse = (reason: 'key' | 'changed', table: TableCore, stored: StoredRow): void => {
    const all = stored.current ?? stored.original!
    if (!stored.unchanged)
      reader.report(reason, table, cellTexts(stored.current ? enteredIn(stored) : all), all)
  }
  const drafted = new Map<DraftRow, StoredRow>()
  for (const { stored, table, original, current } of read) {
    if (original && !table.primaryKey?.columns.every(({ ordinal }) => original[ordinal] !== undefined)) {
      refuse('key', table, stored)
      continue
    }
    const renumbered = stored.unchanged ? original : current && reader.renumber(table, current, original)
    const allChildren = table.childRelations.filter(({ name }) => stored.allChildren?.includes?.(name))
    drafted.set(
      {
        table,
        original,
        current: renumbered,
        isLandmark: landmarks.has(stored.id),
        isPassedOn: stored.passedOn === true,
        allChildren,
      },
      stored,
    )
  }
  const placed = restoreRows(set, [...drafted.keys()])
  const restored = new Map<number, DataRow>()
  for (const [row, stored] of drafted) {
    if (!placed.has(row)) refuse('changed', row.table, stored)
    else {
      restored.set(stored.id, placed.get(row)!)
      reader.reportMisfits(row.table, enteredIn(stored), stored.current)
    }
  }
  return restored
}

/** Each new row gets a fresh temporary key from its counter, so none can equal one that is in use or yet to come. */
function drawKeys(
  rows: readonly (Pick<DraftRow, 'table' | 'original' | 'current'> & Pick<StoredRow, 'temporary'>)[],
  keys: GeneratedKeys,
): void {
  for (const [table, ofTable] of groupBy(rows, (row) => row.table)) {
    for (const column of storedColumns(table)) {
      for (const { counter } of numberSources(column))
        for (const { original } of ofTable) counter!.passOver(original?.[column.ordinal] ?? null)
    }
  }
  for (const { table, original, current, temporary } of rows) {
    for (const column of original ? [] : table.columns.items) {
      const value = current![column.ordinal] ?? null
      const isTemporary = column.autoIncrement || temporary?.includes?.(column.name)
      if (!isTemporary && value !== null) column.temporaryKeys?.choose(value)
      if (column.counter && isTemporary && value !== null && keys.realFor(column, value) === undefined)
        keys.learn(column, value, column.convert(column.counter.take()))
    }
  }
}

/** The values that came from the user, and not from the server. */
function enteredIn({ original = [], current = [] }: StoredRow): StoredCell[] {
  const before = new Map(original.map(([name, , value]) => [name, JSON.stringify(value)]))
  return current.filter(([name, , value]) => before.get(name) !== JSON.stringify(value))
}
