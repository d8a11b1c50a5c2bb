import type { Cause } from '../core/causes.js'
import type { DataRow } from '../core/faces.js'
import type { TableCore } from '../core/table-core.js'
import { sameCell, storedColumns } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'

/** Stands in a cell for a value that was never loaded. */
export const UNLOADED = Symbol('unloaded')

/** A row's current values on one side of a step. */
export interface RowImage {
  /** By ordinal, with undefined for a column that is no part of the step. A generated number is a `KeyNumber`. */
  readonly cells: unknown[]
  /** The row counted as modified although it had its original values. */
  readonly isTouched: boolean
}

/** What a step did to one row. A side on which the row was deleted, or not in its table, has no image. */
export interface RowStep {
  readonly row: DataRow
  before: RowImage | undefined
  readonly after: RowImage | undefined
  /** The change to its parent that this one followed from. */
  readonly cause?: Cause
}

/** One thing that the user did. */
export interface Step {
  /** The row that the user acted on comes first. */
  readonly rows: RowStep[]
  readonly size: number
  /** Whether the user has been told what undoing it cannot do. */
  isWarned?: boolean
}

export type Direction = 'undo' | 'redo'

export function touches({ rows }: Step, table: TableCore): boolean {
  return rows.some(({ row }) => row.table.core === table)
}

export function imageOf(table: TableCore, original: number, current: number): RowImage | undefined {
  if (current === NONE) return undefined
  const cells = table.columns.items.map((column) => {
    if (column.isComputed) return undefined
    const value = column.store.get(current)
    return value === null && table.isUnloaded(current, column) ? UNLOADED : value
  })
  return { cells, isTouched: original !== current && matchesOriginal(table, original, current) }
}

export function matchesOriginal(table: TableCore, original: number, record: number): boolean {
  return (
    original !== NONE &&
    storedColumns(table).every((column) =>
      sameCell(column, column.store.get(original), column.store.get(record)),
    )
  )
}

/** How many characters or bytes count as one more value. */
const LENGTH_PER_VALUE = 32

export function sizeOf(image: RowImage | undefined): number {
  let size = 0
  for (const cell of image?.cells ?? []) {
    const length = typeof cell === 'string' || cell instanceof Uint8Array ? cell.length : 0
    size += 1 + Math.floor(length / LENGTH_PER_VALUE)
  }
  return size
}
