import { NONE, type RowChange, SLOT, type TableObserver } from '../data/bulk.js'
import type { DataRelation, DataRow, KeyValue, TableKey } from '../data/contract.js'

/** Narrows a view to the rows that are related to something: those whose `key` has one of `values`. */
export interface RowLink {
  readonly key: TableKey
  readonly values: ReadonlySet<KeyValue>
  /** What a new row needs in the key's columns to be one of them. */
  readonly newKey?: readonly unknown[]
}

/** The link to the children of a parent's record, which may be NONE. */
export function linkToChildren(relation: DataRelation, record: number): RowLink {
  const { parentKey, childKey } = relation
  const value = record === NONE ? null : parentKey.of(record)
  const newKey = record === NONE ? undefined : parentKey.values(record)
  return { key: childKey, values: new Set(value === null ? [] : [value]), newKey }
}

export function sameLink(a: RowLink | undefined, b: RowLink | undefined): boolean {
  if (!a || !b || a === b) return a === b
  return (
    a.key === b.key && a.values.size === b.values.size && [...a.values].every((value) => b.values.has(value))
  )
}

export function currentRecordOf(row: DataRow | undefined): number {
  return !row || row[SLOT] === NONE ? NONE : row.table.core.rows.current[row[SLOT]]!
}

/** Calls back after each change to a row, for as long as the result is kept. */
export function watchRow(row: DataRow, onChange: () => void): TableObserver {
  const { observers, log } = row.table.core
  const observer = {
    rowChanged: ({ slot }: RowChange): void => (slot === row[SLOT] ? log.soon(onChange) : undefined),
  }
  observers.add(observer)
  return observer
}
