import type { TableCore } from '../core/table-core.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import { NONE } from '../storage/row-store.js'

const NO_ROWS: readonly number[] = []

/** The primary key among values in column order, or undefined when the table or the values lack one. */
export function primaryKeyIn(table: TableCore, values: readonly unknown[]): KeyValue {
  const key = table.primaryKey?.key
  if (key?.columns.length === 1) {
    const column = key.columns[0]!
    const value = values[column.ordinal]
    return value === undefined ? undefined : column.keyOf(column.convert(value))
  }
  if (!key || key.columns.some(({ ordinal }) => values[ordinal] === undefined)) return undefined
  return key.fromValues(key.columns.map((column) => column.convert(values[column.ordinal])))
}

/**
 * The rows whose key, in the given version, is that of an incoming row. A row that lacks that version is matched by the
 * one that it has: an added row by its current key, and a deleted row by its original key.
 */
export function matchRows(key: TableKey, value: KeyValue, by: 'original' | 'current'): readonly number[] {
  return key.holds(value) ? slotsAmong(key, value, by) : NO_ROWS
}

function slotsAmong(key: TableKey, value: KeyValue, by: 'original' | 'current'): number[] {
  const superseded = key.table.changed.size === 0 ? NO_ROWS : key.superseded.all(value)
  const { owner, original, current, sequence } = key.table.rows
  const slots = [
    ...key.current
      .all(value)
      .filter((record) => by === 'current' || [NONE, record].includes(original[owner[record]!]!)),
    ...superseded.filter((record) => by === 'original' || current[owner[record]!] === NONE),
  ].map((record) => owner[record]!)
  return slots.sort((a, b) => sequence[a]! - sequence[b]!)
}
