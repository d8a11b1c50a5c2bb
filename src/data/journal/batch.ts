import type { DataColumn } from '../data-column.js'
import type { NamedValues } from '../rows/cells.js'

/** One row to insert, update or delete. */
export interface TransportChange {
  /** What to do to the row. */
  readonly op: 'insert' | 'update' | 'delete'
  /** The table's name in the data set. */
  readonly table: string
  /** The loaded columns as the server is thought to have them. Empty for an insert. */
  readonly original: NamedValues
  /** The loaded columns as they are to be, with temporary keys. Empty for a delete. */
  readonly current: NamedValues
  /** The columns to write. */
  readonly write: readonly string[]
  /** For an insert, the generated keys whose values are temporary, which the server is to supply. */
  readonly temporary?: readonly string[]
  /** The columns, besides the primary key, that must still have their original values. */
  readonly check: readonly string[]
  /** Set when the server keeps a version in this column, which is then the only one in `check`. */
  readonly versionColumn?: string
  /** For a delete, the relations whose children are all in this save. Any other child is someone else's since. */
  readonly allChildren?: readonly string[]
  /** The indexes of the changes that must be saved for this one to make sense. Only in a cycle do any come later. */
  readonly needs: readonly number[]
}

/** The changes of one save, in an order that the database's constraints allow. */
export interface TransportBatch {
  /** Unique, and the same at each attempt. */
  readonly key: string
  /** The changes, in an order in which they can be made. */
  readonly changes: readonly TransportChange[]
  /** @internal Set for a save that a draft kept from before requests said `exclusive`, whose text must not change. */
  readonly isShared?: boolean
}

/** Whether a change holds a value in a column that the server is to replace. */
export function isTemporaryIn({ op, temporary }: TransportChange, column: DataColumn): boolean {
  return op === 'insert' && (column.autoIncrement !== undefined || Boolean(temporary?.includes(column.name)))
}
