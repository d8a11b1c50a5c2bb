import type { DataColumn, TableCore } from '../../data/contract.js'
import { type Cells, cellsOf } from './records.js'

export function unloadedColumns(table: TableCore, slot: number): ReadonlySet<DataColumn> | undefined {
  const row = table.objects.existing(slot)
  return row && table.unloaded.get(row)
}

/** A row's original values, without the columns that were never loaded. */
export function originalCells(table: TableCore, slot: number): unknown[] {
  const cells = cellsOf(table, table.rows.original[slot]!)
  for (const { ordinal } of unloadedColumns(table, slot) ?? []) cells[ordinal] = undefined
  return cells
}

/** Notes that the columns which `cells` has are loaded now. */
export function noteLoaded(table: TableCore, slot: number, cells: Cells): void {
  const before = unloadedColumns(table, slot)
  if (!before) return
  const after = [...before].filter(({ ordinal }) => cells[ordinal] === undefined)
  if (after.length === before.size) return
  const row = table.objects.rowAt(slot)
  if (after.length > 0) table.unloaded.set(row, new Set(after))
  else table.unloaded.delete(row)
  table.log.record(() => table.unloaded.set(row, before))
}
