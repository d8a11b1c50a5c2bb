import { isDeepStrictEqual } from 'node:util'
import type { DataRelation } from '../../data/contract.js'
import type { Change, SaveIssue, WireRow } from '../../protocol/contract.js'
import { type ErrorCode, setOwn, valueToJson } from '../../values/contract.js'
import type { Access } from '../access.js'
import type { RequestContext } from '../request-context.js'
import type { Executor } from '../sql/statement.js'
import { type Cells, type StoredColumn, type StoredTable, tupleOf } from '../sql/stored-table.js'
import type { Procedures } from './procedures.js'

/** A request's context, with its transaction. */
export interface SaveScope extends RequestContext {
  readonly db: Executor
  readonly procedures: Procedures
  /** The tables whose rows this role cannot lock. */
  readonly unlockable: ReadonlySet<StoredTable>
  /** Whether the application is to hear of each row that a cascade reaches. */
  readonly reportsCascades: boolean
}

/** A row that a save writes, by one of its changes or through a cascade from one. */
export interface WrittenRow {
  /** The index of the change in the request. */
  readonly index: number
  readonly op: Change['op']
  readonly table: StoredTable
  /** The change whose cascade reaches this row, if it has none of its own. */
  readonly cause?: WrittenRow
  /** The columns that the change or its cascades write. */
  values: Cells
  /** Holds its primary key at this point in the save. There is none before its insert or after its delete. */
  place: Cells | undefined
  /** The whole row as it was locked. A cascade's row has it only if the application is to hear of it. */
  before?: Cells
  /** What the database last said of it after writing. */
  after?: Readback
}

export interface Readback {
  readonly cells: Cells
  readonly readable: boolean
  /** Whether it passes the caller's filter for this kind of change. */
  readonly allowed: boolean
}

/** One change of a save, checked against the schema. */
export interface Step extends WrittenRow {
  /** Those of an insert's values that stand for what the database will give. */
  readonly temporary: Cells
  readonly original: Cells
  /** For a delete, the relations in which it is to take no child but those that the save itself changes. */
  readonly allChildren?: readonly DataRelation[]
}

/** A step with the values that one statement writes for it, which have real keys in them. */
export interface Write {
  readonly step: Step
  readonly values: Cells
  /** Marks an extra write of a row: one that sets it aside for a swap, or fills in a reference to a later row. */
  readonly isPatch?: boolean
}

export function issueAt(
  { index, table }: WrittenRow,
  code: ErrorCode,
  message: string,
  column?: string,
): SaveIssue {
  return { code, message, change: index, table: table.name, column }
}

/** Text that is the same for two rows exactly when these columns are. */
export function identityOf(cells: Cells, columns: readonly StoredColumn[]): string {
  return JSON.stringify(tupleOf(cells, columns))
}

/** Whether a client that was sent one value would hold the other. It rounds a decimal to the schema's scale. */
export function looksSame({ type, declared }: StoredColumn, a: unknown, b: unknown): boolean {
  if (Object.is(a, b) || isDeepStrictEqual(a, b)) return true
  if (a === null || b === null) return false
  if (type === 'dateTimeOffset') return declared.keyOf(a) === declared.keyOf(b)
  try {
    return type === 'decimal' && declared.convert(a) === declared.convert(b)
  } catch {
    return false
  }
}

/** What a caller may see of a row. Of one that they can only write, that is its key. A lazy column must be in `also`. */
export function wireRowOf(
  table: StoredTable,
  cells: Cells,
  readable: boolean,
  access: Access,
  also: readonly StoredColumn[] = [],
): WireRow {
  const isSent = (column: StoredColumn): boolean =>
    !access.hides(table.name, column.name) &&
    (!column.declared.lazy || also.includes(column) || table.key.includes(column))
  const columns = readable ? table.columns.filter(isSent) : table.key
  const row: WireRow = {}
  for (const column of columns) setOwn(row, column.name, valueToJson(column.type, cells.get(column)))
  return row
}
