import { MANY_ROWS } from '../computed/computed-columns.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { appendRun, canLoadRun } from '../operations/load-run.js'
import { type Cells, type NamedValues, storedColumns } from '../rows/cells.js'

/** Many rows, as a list of values for each column that was sent. Any form that the column accepts will do. */
export interface ColumnValues {
  readonly count: number
  /** By the columns' ordinals. */
  readonly lists: readonly (readonly unknown[] | undefined)[]
}

/** A server's rows by column, if they are many and all have the same columns. */
export function columnsFrom(table: TableCore, rows: readonly NamedValues[]): ColumnValues | undefined {
  if (rows.length < MANY_ROWS) return undefined
  const lists: unknown[][] = []
  for (const { name, ordinal } of storedColumns(table)) {
    const list = rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))
    if (!list.includes(undefined)) lists[ordinal] = list
    else if (list.some((value) => value !== undefined)) return undefined
  }
  return { count: rows.length, lists }
}

export function valuesOfColumn(rows: readonly Cells[] | ColumnValues, column: DataColumn): unknown[] {
  if (!('lists' in rows)) return rows.map((cells) => cells[column.ordinal])
  return rows.lists[column.ordinal]?.map((value) => column.convert(value)) ?? []
}

export function cellsIn(table: TableCore, { count, lists }: ColumnValues): Cells[] {
  return Array.from({ length: count }, (_, i) =>
    table.columns.items.map((column) => lists[column.ordinal] && column.convert(lists[column.ordinal]![i])),
  )
}

/** Appends as many of the first rows as are new and sound, without making an array for each, and gives their slots. */
export function appendColumns(table: TableCore, { count, lists }: ColumnValues): number[] {
  const key = table.primaryKey?.key
  if (count === 0 || !canLoadRun(table)) return []
  if (key?.columns.some(({ ordinal }) => lists[ordinal]?.includes(null) ?? true)) return []
  // A refresh brings rows that are here, and writing them all would be wasted.
  if (key?.holds(key.fromValues(key.columns.map((column) => column.convert(lists[column.ordinal]![0])))))
    return []
  const columns = storedColumns(table)
  const missing = new Set(columns.filter(({ ordinal }) => !lists[ordinal]))
  const slots: number[] = []
  slots.length = appendRun(table, count, (first) => {
    for (const column of columns) if (!missing.has(column)) column.writeRun(first, lists[column.ordinal]!)
    for (let i = 0; i < count; i++) slots.push(table.rows.owner[first + i]!)
    if (missing.size > 0) for (const slot of slots) table.unloaded.set(table.objects.rowAt(slot), missing)
  })
  return slots
}
