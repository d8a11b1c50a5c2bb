import {
  type DataColumn,
  type DataRow,
  type DataTable,
  type ForeignKeyConstraint,
  TableKey,
  type UniqueConstraint,
} from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import { pacer, type Steps } from '../steps.js'

// What a preview has to ask of a table's keys, about values that no row holds yet.

/** Values are in the order of the columns. A key is equal for values that the table takes as equal, and null for all nulls. */
export interface RowFinder {
  keyOf(values: readonly unknown[]): unknown
  rowsWith(key: unknown): DataRow[]
}

function finderFor(key: TableKey, recordsWith: (key: unknown) => readonly number[]): RowFinder {
  const { objects, rows } = key.table
  return {
    keyOf: (values) => key.fromValues(values),
    rowsWith: (value) => recordsWith(value).map((record) => objects.rowAt(rows.owner[record]!)),
  }
}

export const uniqueFinder = ({ key }: UniqueConstraint): RowFinder =>
  finderFor(key, (value) => key.current.all(value))

/** Columns that no constraint covers get an index that lasts only as long as the import. */
export function* rowFinder({ core }: DataTable, columns: readonly DataColumn[]): Steps<RowFinder> {
  const unique = core.uniques.find(
    (one) => one.columns.length === columns.length && one.columns.every((column, i) => column === columns[i]),
  )
  if (unique) return uniqueFinder(unique)
  const key = new TableKey(core, columns)
  const index = new Map<unknown, number[]>()
  const slots = core.rows.order.toArray()
  const isTime = pacer()
  for (const [i, slot] of slots.entries()) {
    const record = core.rows.current[slot]!
    if (record !== NONE && !index.get(key.of(record))?.push(slot)) index.set(key.of(record), [slot])
    if (isTime(columns.length)) yield i / slots.length
  }
  // The table may have changed between the steps.
  return finderFor(key, (value) =>
    (index.get(value) ?? [])
      .map((slot) => core.rows.current[slot]!)
      .filter((record) => record !== NONE && key.of(record) === value),
  )
}

/** The key of a parent, from its own values or from those of a child. */
export const parentKeyOf = ({ parentKey }: ForeignKeyConstraint, values: readonly unknown[]): unknown =>
  parentKey.fromValues(values)

export function hasParent({ parentKey, unloadedParents }: ForeignKeyConstraint, key: unknown): boolean {
  return key === null || parentKey.current.first(key) !== NONE || unloadedParents.has(key)
}

/** Rises with each change to the table's data set. */
export const revisionOf = (table: DataTable): number => table.core.log.revision
