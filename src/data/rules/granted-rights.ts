// A caller's grants, judged here as the schema's locks are. Whatever cannot be known here is left to the server.
import { entryOf, RowbindError } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { sameCell } from '../rows/cells.js'
import { type CellReader, type LockAttempt, type SavedRows, subjectOf } from './judge-locks.js'
import { Lock } from './locks.js'
import type { RuleRefusal } from './refusals.js'

type Action = 'insert' | 'update' | 'delete'

/** What a caller may do to one table. Each right is true, false, or a filter that names the rows it covers. */
export interface TableRights extends Readonly<Record<Action, boolean | string>> {
  /** The table's name in the data set. */
  readonly table: string
  /** The columns that may be written. */
  readonly writable: readonly string[]
}

function compiled(table: TableCore, filter: string): Lock | undefined {
  try {
    return new Lock(table, undefined, filter)
  } catch (error) {
    if (error instanceof RowbindError) return undefined
    throw error
  }
}

/** Whether a filter can be judged from the columns that `mayRead` allows. Of children, every row is needed. */
export function readsOnlyWhat(
  table: TableCore,
  filter: string,
  mayRead: (column: DataColumn, needsEveryRow: boolean) => boolean,
): boolean {
  const lock = compiled(table, filter)
  if (!lock) return false
  const keys = [...lock.relations].flatMap(({ parentColumns, childColumns }) => [
    ...parentColumns,
    ...childColumns,
  ])
  return [...lock.columns, ...keys].every((column) => mayRead(column, lock.childTables.has(column.core)))
}

export class GrantedRights {
  private readonly tables: ReadonlyMap<string, TableRights>
  /** Keyed by a table's locks, which are replaced whenever the schema changes. */
  private readonly filters = new WeakMap<object, Map<string, Lock | undefined>>()

  /** With `fillsBlanks`, the server may give a value to what a new row leaves empty. */
  constructor(
    tables: readonly TableRights[],
    private readonly fillsBlanks: boolean,
  ) {
    this.tables = new Map(tables.map((rights) => [rights.table, rights]))
  }

  /** Whether no row at all may be changed in this way. */
  rulesOut({ name }: TableCore, action: Action): boolean {
    return this.tables.get(name)?.[action] === false
  }

  judgeColumn({ core, name, isComputed }: DataColumn): RuleRefusal | undefined {
    const isOpen = isComputed || (this.tables.get(core.name)?.writable.includes(name) ?? true)
    return isOpen ? undefined : { reason: 'forbidden', table: core.name, column: name, action: 'write' }
  }

  judge(attempt: LockAttempt, rows: SavedRows): RuleRefusal | undefined {
    const { table, saved, coming, changed } = attempt
    const action = !saved ? 'insert' : coming ? 'update' : 'delete'
    const right = this.tables.get(table.name)?.[action] ?? true
    const refusal = { reason: 'forbidden', table: table.name, column: changed[0]?.name, action } as const
    if (right === false) return refusal
    const filter = right === true ? undefined : this.filterOf(table, right)
    if (saved && filter?.holdsFor(subjectOf(rows, saved)) === false) return refusal
    if (!coming) return undefined
    const written = saved ? changed : table.columns.items.filter((column) => isChosen(column, coming(column)))
    for (const column of written) {
      const barred = this.judgeColumn(column)
      if (barred) return barred
    }
    if (!filter || !restsOnSavedRows(table, filter)) return undefined
    const known: CellReader = (column) =>
      !saved && this.isServers(column, coming(column)) ? undefined : coming(column)
    if (filter.holdsFor(subjectOf(rows, known)) !== false) return undefined
    return {
      ...refusal,
      column: written.find((column) => filter.columns.has(column))?.name,
      action: 'produce',
    }
  }

  /** Whether the server is to put another value in the place of a new row's. */
  private isServers(column: DataColumn, value: unknown): boolean {
    if (column.isTemporary(value) || this.judgeColumn(column)) return true
    return value === null && (column.generated || this.fillsBlanks)
  }

  private filterOf(table: TableCore, text: string): Lock | undefined {
    const filters = entryOf(this.filters, table.locks.all, () => new Map<string, Lock | undefined>())
    if (!filters.has(text)) filters.set(text, compiled(table, text))
    return filters.get(text)
  }
}

/** Whether a new row has a value of its own in a column. */
function isChosen(column: DataColumn, value: unknown): boolean {
  if (value === undefined || column.counter || column.makeDefault) return false
  return !sameCell(column, value, column.defaultValue)
}

/** The server judges a new version among the other rows as the save leaves them. */
function restsOnSavedRows(table: TableCore, { relations, childTables }: Lock): boolean {
  return (
    childTables.size === 0 &&
    [...relations].every(({ parentKey }) => parentKey.table !== table && parentKey.table.changed.size === 0)
  )
}
