import { sameValue, setOwn, valueToJson } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import { findRecord } from '../core/row-edits.js'
import { SLOT, TABLE } from '../core/row-objects.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import type { RowVersion } from '../row-state.js'
import { NONE } from '../storage/row-store.js'

/** A row's values in column order, with undefined for those that are computed or not known. */
export type Cells = readonly unknown[]

/** A row's values by column name. From a server, any form that the column accepts will do. */
export type NamedValues = Readonly<Record<string, unknown>>

export function storedColumns(table: TableCore): DataColumn[] {
  return table.columns.items.filter(({ isComputed }) => !isComputed)
}

/** An `object` value that has been to a server and back is another object, so those compare by content. */
export function sameCell({ type }: DataColumn, a: unknown, b: unknown): boolean {
  if (sameValue(a, b)) return true
  return type === 'object' && JSON.stringify(valueToJson(type, a)) === JSON.stringify(valueToJson(type, b))
}

export function recordCells(table: TableCore, record: number): unknown[] {
  return table.columns.items.map(({ isComputed, store }) => (isComputed ? undefined : store.get(record)))
}

/** One version of a row, without the columns that were never loaded. Undefined if it has no such version. */
export function cellsAt(table: TableCore, slot: number, version: RowVersion): unknown[] | undefined {
  const record = findRecord(table, slot, version)
  if (record === NONE) return undefined
  const cells = recordCells(table, record)
  for (const { ordinal } of unloadedAt(table, slot) ?? [])
    if (version === 'original' || cells[ordinal] === null) cells[ordinal] = undefined
  return cells
}

export function cellsOf(row: DataRow, version: RowVersion): unknown[] | undefined {
  return cellsAt(row[TABLE], row[SLOT], version)
}

export function unloadedAt(table: TableCore, slot: number): ReadonlySet<DataColumn> | undefined {
  const row = table.objects.existing(slot)
  return row && table.unloaded.get(row)
}

/** Converts a server's row. Properties that are no stored column are left out. */
export function cellsFrom(table: TableCore, row: NamedValues): unknown[] {
  return table.columns.items.map((column) => {
    const value = !column.isComputed && Object.hasOwn(row, column.name) ? row[column.name] : undefined
    return value === undefined ? undefined : column.convert(value)
  })
}

export function rowFrom(table: TableCore, cells: Cells): NamedValues {
  const row = {}
  for (const { name, ordinal } of table.columns.items)
    if (cells[ordinal] !== undefined) setOwn(row, name, cells[ordinal])
  return row
}

export function valuesIn(key: TableKey, cells: Cells): unknown[] {
  return key.columns.map(({ ordinal }) => cells[ordinal] ?? null)
}

export function keyIn(key: TableKey, cells: Cells): KeyValue {
  return key.fromValues(valuesIn(key, cells))
}

/** Cells that have only a key's columns. */
export function keyCells({ columns }: TableKey, values: readonly unknown[]): unknown[] {
  const cells: unknown[] = []
  columns.forEach(({ ordinal }, i) => (cells[ordinal] = values[i]))
  return cells
}

/** Cells that give a row's key its original values. */
export function savedKeyCells(key: TableKey, row: DataRow): unknown[] {
  return keyCells(key, valuesIn(key, cellsOf(row, 'original')!))
}

/** A key's value in one version of a row. It is null too if the row has no such version. */
export function keyOf(key: TableKey, row: DataRow, version: RowVersion): KeyValue {
  const record = findRecord(key.table, row[SLOT], version)
  return record === NONE ? null : key.of(record)
}

export function rowsWith(key: TableKey, value: KeyValue, version: 'original' | 'current'): DataRow[] {
  return value === null ? [] : key.slots(value, version).map((slot) => key.table.objects.rowAt(slot))
}

/** The changed row, if there is one, that has a value of a key now or had it when it was loaded. */
export function changedRowWith(
  key: TableKey,
  value: KeyValue,
  version: 'original' | 'current',
): DataRow | undefined {
  const { rows, changed, objects } = key.table
  if (value === null || changed.size === 0) return undefined
  const record = key[version === 'current' ? 'current' : 'superseded'].first(value)
  return record !== NONE && changed.has(rows.owner[record]!) ? objects.rowAt(rows.owner[record]!) : undefined
}

/** The slot of the row that stands for the server's row with this primary key, or NONE. */
export function savedSlot(table: TableCore, value: KeyValue): number {
  const { key } = table.primaryKey!
  const { owner, original } = table.rows
  for (let record = key.current.first(value); record !== NONE; record = key.current.next(record))
    if (original[owner[record]!] === record) return owner[record]!
  const superseded = table.changed.size === 0 ? NONE : key.superseded.first(value)
  return superseded === NONE ? NONE : owner[superseded]!
}

/** The row that stands for the server's row with this primary key. */
export function savedRow(table: TableCore, value: KeyValue): DataRow | undefined {
  const slot = savedSlot(table, value)
  return slot === NONE ? undefined : table.objects.rowAt(slot)
}

/** The loaded row that has the key under which the server has `row`. */
export function savedHolderOf({ table }: DataRow, theirs: Cells): DataRow | undefined {
  return savedRow(table.core, keyIn(table.core.primaryKey!.key, theirs))
}

/** The added, modified and deleted rows, in table order. */
export function changedRows(table: TableCore): DataRow[] {
  return table.inTableOrder(table.changed).map((slot) => table.objects.rowAt(slot))
}

export function isChanged({ rowState }: DataRow): boolean {
  return rowState !== 'unchanged' && rowState !== 'detached'
}

/** A row that has no values, as one has that has left its table. */
export function emptyRow(table: TableCore): DataRow {
  return table.log.operation(() => {
    const slot = table.rows.allocateSlot()
    // The slot's only record is freed with the operation, and the slot with it.
    table.newRecord(slot)
    return table.objects.rowAt(slot)
  })
}

/** A number that rises in table order. */
export function placeOf(row: DataRow): number {
  return row[TABLE].rows.placeOf(row[SLOT])
}

/** What a message calls a row that the server has: its `displayMember`, or else its primary key. */
export function describeSaved(row: DataRow): string {
  const table = row[TABLE]
  const record = table.rows.original[row[SLOT]]!
  return table.nameOf(record) ?? table.primaryKey!.key.describe(record)
}
