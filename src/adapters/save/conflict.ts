import {
  type Cells,
  cellsOf,
  type DataColumn,
  type DataRow,
  followedColumns,
  reconcile,
  rowFrom,
  sameCell,
  storedColumns,
} from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { type Dispute, settle, settleFamily, settleFields, type Settlement, type Side } from './settlement.js'

/**
 * `bothChanged`: each side updated the row. `bothAdded`: each side inserted a row with this key. `theyDeleted`: my
 * change to the row or to one below it met their deletion. `iDeleted`: my deletion met their change to the row or to
 * one below it. `unconfirmed`: my insert got no answer from a server that cannot be asked again safely.
 */
export type ConflictKind = 'bothChanged' | 'bothAdded' | 'theyDeleted' | 'iDeleted' | 'unconfirmed'

/** One column of a row in conflict. A side that has no row has undefined. */
export interface ConflictField {
  /** The column that these values are of. */
  readonly column: DataColumn
  /** The value that both sides started from. */
  readonly original: unknown
  /** The value in this data set. */
  readonly mine: unknown
  /** The value on the server. */
  readonly theirs: unknown
  /** Who changed it. In `both` they agree, and in `conflict` they do not. */
  readonly state: 'unchanged' | 'mine' | 'theirs' | 'both' | 'conflict'
  /** The value that it gets unless another is chosen: the changed one, and in a `conflict` mine. */
  readonly merged: unknown
}

/** One side for every field in dispute, or for each column a side or a third value. */
export type Resolution =
  'mine' | 'theirs' | Readonly<Record<string, 'mine' | 'theirs' | { readonly value: unknown }>>

type Values = Readonly<Record<string, unknown>>

/** @internal */
export interface ConflictHost {
  readonly versionColumn: DataColumn | undefined
  isOpen(conflict: Conflict): boolean
  /** Called inside the operation that resolves it. */
  resolved(conflict: Conflict, side: Side, settlement: Settlement): void
  /** A choice could not be carried out, because another row is in the way. */
  refused(): void
}

/**
 * A row, with its family, that could not be saved because the server's has changed. It is immutable, and replaced if
 * the row is edited.
 */
export class Conflict {
  /** The row in this data set. */
  readonly row: DataRow
  /** What each side did to it. */
  readonly kind: ConflictKind
  /** The values as they were loaded, or null if the row is new here. */
  readonly original: Values | null
  /** The values in this data set, or null if the row is deleted here. */
  readonly mine: Values | null
  /** The values on the server, or null if it has no such row. */
  readonly theirs: Values | null
  /** The stored columns that were loaded or edited, without the version column and others that only the server writes. */
  readonly fields: readonly ConflictField[]
  /** @internal */
  readonly dispute: Dispute
  /** @internal */
  readonly host: ConflictHost

  /** @internal */
  constructor(dispute: Dispute, host: ConflictHost) {
    const { row, theirs } = dispute
    const table = row.table.core
    const [original = null, mine = null] = [cellsOf(row, 'original'), cellsOf(row, 'current')]
    this.row = row
    this.kind = kindOf(dispute)
    this.original = original && rowFrom(table, original)
    this.mine = mine && rowFrom(table, mine)
    this.theirs = theirs && rowFrom(table, theirs)
    this.dispute = dispute
    this.host = host
    // Where both sides added the row, each has changed whatever it gave a value.
    const base = this.kind === 'bothAdded' ? table.columns.items.map(() => null) : original
    this.fields = storedColumns(table)
      .filter((column) => column !== host.versionColumn && !isServersOwn(column))
      .filter(({ ordinal }) => original?.[ordinal] !== undefined || mine?.[ordinal] !== undefined)
      .map((column) => ({ ...fieldOf(column, base, mine, theirs), original: original?.[column.ordinal] }))
  }

  /** @internal Whether each side has the row, so that there is a choice for each field. */
  get isByField(): boolean {
    return this.kind === 'bothChanged' || this.kind === 'bothAdded'
  }

  /** Whether both sides have the row and no field is in dispute, so that either side gives the same result. */
  get isMerged(): boolean {
    return this.isByField && this.fields.every(({ state }) => state !== 'conflict')
  }

  /**
   * Settles the conflict in the data set, for the next save to send. Changes that do not overlap are merged
   * whichever side is chosen. Where one side has no row, `mine` repeats my change and `theirs` gives it up.
   */
  resolve(resolution: Resolution): void {
    const { row, kind, host } = this
    const table = row.table.core
    const isSide = resolution === 'mine' || resolution === 'theirs'
    if (!isSide && (!this.isByField || typeof resolution !== 'object' || resolution === null)) {
      const message = `This conflict (${kind}) is resolved with 'mine' or 'theirs'.`
      throw new RowbindError('Argument', message, { table: table.name, row })
    }
    if (!host.isOpen(this)) return
    const chosen = this.choices(resolution)
    const settlement = this.settlementFor(resolution)
    reconcile(table.set, 'change', (news) => {
      host.resolved(this, isSide ? resolution : 'mine', settlement)
      try {
        settle(news, settlement)
      } catch (error) {
        host.refused()
        throw error
      }
      // A third value is the user's own, so it meets the rules that any edit does.
      for (const [column, value] of chosen) row.set(column, value)
    })
  }

  /** @internal What a choice would do. */
  settlementFor(resolution: Resolution): Settlement {
    if (!this.isByField) return settleFamily(this.dispute, resolution as Side)
    const picked: unknown[] = []
    for (const { column, state, mine, theirs } of this.fields) {
      const named = typeof resolution === 'object' && Object.hasOwn(resolution, column.name)
      const side = named ? resolution[column.name] : state === 'conflict' ? resolution : undefined
      // The row may have been edited again since this object was made, and that edit is the later word.
      if (!sameCell(column, mine, this.row.get(column, 'current'))) continue
      if (side === 'mine') picked[column.ordinal] = mine
      else if (side === 'theirs' || state === 'theirs') picked[column.ordinal] = theirs
    }
    return settleFields(this.dispute, picked)
  }

  /** @internal */
  private choices(resolution: Resolution): [DataColumn, unknown][] {
    const table = this.row.table.core
    return Object.entries(typeof resolution === 'string' ? {} : resolution).flatMap(([name, choice]) => {
      const column = table.column(name)
      if (choice === 'mine' || choice === 'theirs') return []
      if (typeof choice === 'object' && choice !== null && 'value' in choice) return [[column, choice.value]]
      throw new RowbindError('Argument', `Choose 'mine', 'theirs' or { value } for ${table.name}.${name}.`, {
        table: table.name,
        column: column.name,
      })
    })
  }
}

/** Where the last writer wins, a row that only followed its parent gives way to someone's move without a question. */
export function keepTheirMove(conflict: Conflict): void {
  const followed = conflict.kind === 'bothChanged' ? followedColumns(conflict.row) : []
  if (followed.length === 0) return
  const moved = conflict.fields.filter(
    ({ column, state }) => state === 'conflict' && followed.includes(column),
  )
  try {
    conflict.resolve(Object.fromEntries(moved.map(({ column }) => [column.name, 'theirs'])))
  } catch (error) {
    // An unsaved row is in the way, so the user must settle it after all.
    if (!(error instanceof RowbindError)) throw error
  }
}

export function kindOf({ row, theirs }: Dispute): ConflictKind {
  if (row.rowState === 'added') return theirs ? 'bothAdded' : 'unconfirmed'
  return row.rowState === 'deleted' ? 'iDeleted' : theirs ? 'bothChanged' : 'theyDeleted'
}

function fieldOf(column: DataColumn, ...rows: [Cells | null, Cells | null, Cells | null]): ConflictField {
  const [original, mine, theirs] = rows.map((cells) => cells?.[column.ordinal])
  const changed = (value: unknown): boolean => value !== undefined && !sameCell(column, value, original)
  const byThem = original !== undefined && changed(theirs)
  const byBoth = sameCell(column, mine, theirs) ? 'both' : 'conflict'
  const state = changed(mine) ? (byThem ? byBoth : 'mine') : byThem ? 'theirs' : 'unchanged'
  return {
    column,
    original,
    mine,
    theirs,
    state,
    merged: state === 'theirs' || mine === undefined ? theirs : mine,
  }
}

/** Whether only the server writes a column, such as a time of last change. The user has nothing to choose there. */
function isServersOwn(column: DataColumn): boolean {
  return column.readOnly && column.definition.generated === true && !column.table.primaryKey.includes(column)
}
