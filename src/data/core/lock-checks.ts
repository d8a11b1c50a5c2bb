import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { sameCell } from '../rows/cells.js'
import { childrenAreLoaded } from '../rows/completeness.js'
import { type CellReader, judgeLocks, type SavedRows } from '../rules/judge-locks.js'
import type { RuleRefusal } from '../rules/refusals.js'
import { NONE } from '../storage/row-store.js'
import type { DataRow } from './faces.js'
import { SLOT, TABLE } from './row-objects.js'
import type { TableCore } from './table-core.js'

function readerOf(table: TableCore, record: number): CellReader | undefined {
  if (record === NONE) return undefined
  return (column) => (table.isUnloaded(record, column) ? undefined : column.store.get(record))
}

const savedAt = (table: TableCore, slot: number): CellReader | undefined =>
  readerOf(table, table.rows.original[slot]!)

/** The original versions of the rows that are loaded. */
const LOADED: SavedRows = {
  parent({ parentKey }, key, version) {
    const [slot] = parentKey.slots(parentKey.fromValues([...key]), version)
    return slot === undefined ? undefined : (savedAt(parentKey.table, slot) ?? null)
  },
  children(relation: DataRelation, key) {
    const { parentKey, childKey } = relation
    const value = parentKey.fromValues([...key])
    const [parent] = parentKey.slots(value, 'original')
    if (parent === undefined || !childrenAreLoaded(parentKey.table.objects.rowAt(parent), relation))
      return undefined
    return childKey.slots(value, 'original').map((slot) => savedAt(childKey.table, slot)!)
  },
}

/** Judges a row's move from `previous` to `record`, where NONE is no row. Going back to what is saved is always allowed. */
export function judgeRecordLocks(
  table: TableCore,
  slot: number,
  previous: number,
  record: number,
): RuleRefusal | undefined {
  if (table.locks.isEmpty) return undefined
  const original = table.rows.original[slot]!
  const differs = (column: DataColumn, from: number): boolean =>
    from === NONE || !sameCell(column, column.store.get(record), column.store.get(from))
  const changed =
    record === NONE
      ? []
      : table.columns.items.filter(
          (column) => !column.isComputed && differs(column, previous) && differs(column, original),
        )
  if (record === NONE ? original === NONE : changed.length === 0) return undefined
  const attempt = { table, saved: readerOf(table, original), coming: readerOf(table, record) }
  return judgeLocks({ ...attempt, changed: original === NONE ? [] : changed }, LOADED)
}

/** The lock that keeps a column of a row from being changed or, with no column, the row from being deleted. */
export function lockOf(row: DataRow, column?: DataColumn): RuleRefusal | undefined {
  return row[SLOT] === NONE ? undefined : lockAt(row[TABLE], row[SLOT], column)
}

export function lockAt(table: TableCore, slot: number, column?: DataColumn): RuleRefusal | undefined {
  if (table.locks.isEmpty) return undefined
  const saved = savedAt(table, slot)
  if (!saved) return column && table.set.rights?.judgeColumn(column)
  const refusal = judgeLocks(
    { table, saved, coming: column && saved, changed: column ? [column] : [] },
    LOADED,
  )
  return refusal?.reason === 'locked' && refusal.scope === 'parent' ? undefined : refusal
}

/** The lock that would refuse these values, in a row or with none in a new one. */
export function lockOfValues(
  table: TableCore,
  row: DataRow | undefined,
  coming: CellReader,
  changed: readonly DataColumn[] = [],
): RuleRefusal | undefined {
  const saved = row?.hasVersion('original') ? savedAt(table, row[SLOT]) : undefined
  return judgeLocks({ table, saved, coming, changed: saved ? changed : [] }, LOADED)
}
