import { sourcesOn } from '../../binding/contract.js'
import { NONE, SLOT } from '../../data/bulk.js'
import type { DataColumn, KeyValue, TableCore, TableKey } from '../../data/contract.js'
import { sameValue, valueToJson } from '../../values/contract.js'
import type { TransportRow } from '../transport.js'

/** A row's values in column order, with undefined for those that are not known. */
export type Cells = readonly unknown[]

export function storedColumns(table: TableCore): DataColumn[] {
  return table.columns.items.filter(({ isComputed }) => !isComputed)
}

/** An `object` value that has been to a server and back is another object, so those compare by content. */
export function sameCell({ type }: DataColumn, a: unknown, b: unknown): boolean {
  if (sameValue(a, b)) return true
  return type === 'object' && JSON.stringify(valueToJson(type, a)) === JSON.stringify(valueToJson(type, b))
}

export function cellsOf(table: TableCore, record: number): unknown[] {
  return table.columns.items.map(({ isComputed, store }) => (isComputed ? undefined : store.get(record)))
}

/** Converts a server's row. Properties that are no stored column are left out. */
export function cellsFrom(table: TableCore, row: TransportRow): unknown[] {
  return table.columns.items.map((column) => {
    const value = !column.isComputed && Object.hasOwn(row, column.name) ? row[column.name] : undefined
    return value === undefined ? undefined : column.convert(value)
  })
}

export function rowFrom(table: TableCore, cells: Cells): TransportRow {
  const known = table.columns.items.filter(({ ordinal }) => cells[ordinal] !== undefined)
  return Object.fromEntries(known.map(({ name, ordinal }) => [name, cells[ordinal]]))
}

export function keyIn(key: TableKey, cells: Cells): KeyValue {
  return key.fromValues(key.columns.map(({ ordinal }) => cells[ordinal] ?? null))
}

/** The row that stands for the server's row with this primary key, or NONE. */
export function slotByOriginalKey(table: TableCore, value: KeyValue): number {
  const { key } = table.primaryKey!
  const { owner, original } = table.rows
  for (let record = key.current.first(value); record !== NONE; record = key.current.next(record))
    if (original[owner[record]!] === record) return owner[record]!
  const superseded = table.changed.size === 0 ? NONE : key.superseded.first(value)
  return superseded === NONE ? NONE : owner[superseded]!
}

/** The columns that a user is changing in each row, by slot: those with proposed values or typed text. */
export function openEdits(table: TableCore): Map<number, Set<DataColumn>> {
  const edits = new Map<number, Set<DataColumn>>()
  for (const [slot, proposed] of table.rows.proposed) {
    const current = table.rows.current[slot]!
    const touched = (column: DataColumn): boolean =>
      current === NONE || !sameValue(column.store.get(proposed), column.store.get(current))
    edits.set(slot, new Set(storedColumns(table).filter(touched)))
  }
  for (const { edit } of sourcesOn(table)) {
    for (const [column, { text, start }] of edit?.texts ?? []) {
      const slot = edit!.item.row[SLOT]
      if (text !== start.text) edits.set(slot, (edits.get(slot) ?? new Set()).add(column))
    }
  }
  return edits
}

/** The value for a key, made on first use. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: (key: Key) => Value): Value {
  if (!map.has(key)) map.set(key, create(key))
  return map.get(key)!
}
