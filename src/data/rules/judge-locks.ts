// Whether a lock forbids a change. The data set and the server differ only in where they find saved rows.
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import type { TableKey } from '../indexes/table-key.js'
import { type LockSubject, NotAtHand } from './lock-scope.js'
import type { Lock } from './locks.js'
import type { RuleRefusal } from './refusals.js'

/** A row's stored values. It gives undefined for one that is not loaded. */
export type CellReader = (column: DataColumn) => unknown

/** Finds the saved values of related rows. Undefined means that they are not at hand, and then no lock is known of. */
export interface SavedRows {
  /** The parent whose saved key (`original`) or coming key (`current`) this is. Null if there is none, or if it is a new row. */
  parent(
    relation: DataRelation,
    key: readonly unknown[],
    version: 'original' | 'current',
  ): CellReader | null | undefined
  children(relation: DataRelation, key: readonly unknown[]): readonly CellReader[] | undefined
}

export interface LockAttempt {
  readonly table: TableCore
  /** An insert has none. */
  readonly saved: CellReader | undefined
  /** A delete has none. */
  readonly coming: CellReader | undefined
  /** The columns to which an update gives other values. */
  readonly changed: readonly DataColumn[]
}

function atHand<T>(value: T | undefined): T {
  if (value === undefined) throw new NotAtHand()
  return value
}

function keyIn({ columns }: TableKey, cells: CellReader): unknown[] | undefined {
  const key = columns.map((column) => atHand(cells(column)))
  return key.includes(null) ? undefined : key
}

function parentOf(
  rows: SavedRows,
  relation: DataRelation,
  cells: CellReader,
  version: 'original' | 'current',
): LockSubject | null {
  const key = keyIn(relation.childKey, cells)
  const parent = key && atHand(rows.parent(relation, key, version))
  return parent ? subjectOf(rows, parent) : null
}

export function subjectOf(rows: SavedRows, cells: CellReader): LockSubject {
  return {
    cell: (column) => atHand(cells(column)),
    parent: (relation) => parentOf(rows, relation, cells, 'original'),
    children(relation) {
      const key = keyIn(relation.parentKey, cells)
      return key ? atHand(rows.children(relation, key)).map((child) => subjectOf(rows, child)) : []
    },
  }
}

/** Whether a row would come under a parent that locks it. */
function forbidsEntry(lock: Lock, { saved, coming, changed }: LockAttempt, rows: SavedRows): boolean {
  const moves = lock.parents.filter(({ childColumns }) =>
    childColumns.some((column) => !saved || (changed.includes(column) && lock.covers(column))),
  )
  if (moves.length === 0) return false
  const own = subjectOf(rows, saved ?? coming!)
  let hasSavedParent = false
  const parent = (relation: DataRelation): LockSubject | null => {
    if (!moves.includes(relation)) return own.parent(relation)
    const found = parentOf(rows, relation, coming!, 'current')
    hasSavedParent ||= found !== null
    return found
  }
  if (saved) return lock.holdsFor({ ...own, parent }) === true && hasSavedParent
  // A new row's own values are not saved, so they count only where it takes the parent as well to lock it.
  const row = { ...own, parent, children: () => [] }
  const isByParent = lock.holdsFor({ ...row, cell: () => null }) === true && hasSavedParent
  return (
    isByParent ||
    (lock.holdsFor(row) === true && hasSavedParent && lock.holdsFor({ ...row, parent: () => null }) === false)
  )
}

export function judgeLocks(attempt: LockAttempt, rows: SavedRows): RuleRefusal | undefined {
  const { table, saved, coming, changed } = attempt
  const forbidden = table.set.rights?.judge(attempt, rows)
  if (forbidden) return forbidden
  for (const lock of table.locks.all) {
    const column = changed.find((each) => lock.covers(each))
    const refusal = {
      reason: 'locked',
      table: table.name,
      column: column?.name,
      message: lock.message,
    } as const
    const isCovered = coming ? column !== undefined : !lock.column
    if (saved && isCovered && lock.holdsFor(subjectOf(rows, saved)))
      return { ...refusal, scope: lock.column ? 'column' : 'row' }
    if (coming && !lock.column && forbidsEntry(lock, attempt, rows)) return { ...refusal, scope: 'parent' }
  }
  return undefined
}
