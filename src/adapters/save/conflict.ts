import {
  type DataColumn,
  type DataRow,
  explain,
  linksToParents,
  type TableCore,
} from '../../data/contract.js'
import { NONE, SLOT } from '../../data/bulk.js'
import { familyOf, type Place } from '../merge/family.js'
import { noteLoaded, originalCells } from '../merge/loaded-columns.js'
import { type Cells, cellsOf, rowFrom, sameCell, storedColumns } from '../merge/records.js'
import { reconcile, Rewrite } from '../merge/rewrite.js'

/**
 * `bothChanged`: each side updated the row. `theyDeleted`: my update met their deletion. `iDeleted`: my deletion
 * met their update. `unconfirmed`: my insert got no answer from a server that cannot be asked again safely.
 */
export type ConflictKind = 'bothChanged' | 'theyDeleted' | 'iDeleted' | 'unconfirmed'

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

/** A side for all that is in dispute, or by column name a side or a third value. */
export type Resolution =
  'mine' | 'theirs' | Readonly<Record<string, 'mine' | 'theirs' | { readonly value: unknown }>>

type Values = Readonly<Record<string, unknown>>

/** @internal */
export interface ConflictHost {
  readonly versionColumn: DataColumn | undefined
  isOpen(conflict: Conflict): boolean
  /** Called inside the operation that resolves it, with the rows whose fate that has decided. */
  resolved(rows: readonly DataRow[]): void
}

/** A row that could not be saved because the server's has changed. It is immutable, and replaced if the row is edited. */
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
  /** The stored columns that were loaded or edited, without the version column. */
  readonly fields: readonly ConflictField[]
  /** @internal */
  readonly theirCells: Cells | null
  /** @internal */
  readonly host: ConflictHost

  /** @internal */
  constructor(row: DataRow, theirs: Cells | null, host: ConflictHost) {
    const table = row.table.core
    const record = table.rows.current[row[SLOT]]!
    const original = row.rowState === 'added' ? null : originalCells(table, row[SLOT])
    const mine = record === NONE ? null : cellsOf(table, record)
    this.row = row
    this.kind = !original ? 'unconfirmed' : !mine ? 'iDeleted' : theirs ? 'bothChanged' : 'theyDeleted'
    this.original = original && rowFrom(table, original)
    this.mine = mine && rowFrom(table, mine)
    this.theirs = theirs && rowFrom(table, theirs)
    this.theirCells = theirs
    this.host = host
    const isKnown = (column: DataColumn): boolean =>
      original?.[column.ordinal] !== undefined || (record !== NONE && !table.isUnloaded(record, column))
    this.fields = storedColumns(table)
      .filter((column) => column !== host.versionColumn && isKnown(column))
      .map((column) => fieldOf(column, original, mine, theirs))
  }

  /** Whether both sides changed the row but no field is in dispute, so that either side gives the same result. */
  get isMerged(): boolean {
    return this.kind === 'bothChanged' && this.fields.every(({ state }) => state !== 'conflict')
  }

  /**
   * Settles the conflict in the data set, for the next save to send. Changes that do not overlap are merged
   * whichever side is chosen. Where one side has no row, `mine` repeats my change and `theirs` gives it up.
   */
  resolve(resolution: Resolution): void {
    const { row, kind, theirCells, host } = this
    const table = row.table.core
    const isSide = resolution === 'mine' || resolution === 'theirs'
    if (!isSide && (kind !== 'bothChanged' || typeof resolution !== 'object' || resolution === null))
      throw table.error('Argument', `This conflict (${kind}) is resolved with 'mine' or 'theirs'.`, row[SLOT])
    if (!host.isOpen(this)) return
    const slot = row[SLOT]
    reconcile(table.set, () => {
      const rewrite = new Rewrite('change')
      let decided: Place[] = [[table, slot]]
      let chosen: [DataColumn, unknown][] = []
      if (theirCells) {
        if (kind === 'bothChanged') chosen = this.choices(resolution)
        this.takeTheirs(rewrite, table, theirCells, resolution)
      } else if (resolution === 'theirs') {
        decided = familyOf(table, slot, 'current')
        for (const place of decided) rewrite.remove(...place)
      } else if (kind === 'theyDeleted') {
        decided = familyOf(table, slot, 'original')
        for (const place of decided) rewrite.stage(...place).original = NONE
      }
      host.resolved(decided.map(([owner, each]) => owner.objects.rowAt(each)))
      rewrite.apply()
      // A third value is the user's own, so it meets the rules that any edit does.
      for (const [column, value] of chosen) row.set(column, value)
    })
  }

  /** @internal */
  private choices(resolution: Resolution): [DataColumn, unknown][] {
    const table = this.row.table.core
    return Object.entries(typeof resolution === 'string' ? {} : resolution).flatMap(([name, choice]) => {
      const column = table.column(name)
      if (choice === 'mine' || choice === 'theirs') return []
      if (typeof choice === 'object' && choice !== null && 'value' in choice) return [[column, choice.value]]
      throw table.error(
        'Argument',
        `Choose 'mine', 'theirs' or { value } for ${table.name}.${name}.`,
        NONE,
        column,
      )
    })
  }

  /** @internal */
  private takeTheirs(rewrite: Rewrite, table: TableCore, theirs: Cells, resolution: Resolution): void {
    const slot = this.row[SLOT]
    const base = originalCells(table, slot)
    const current = table.rows.current[slot]!
    if (current === NONE && resolution === 'theirs') {
      for (const place of deletedAlong(table, slot)) {
        const versions = rewrite.stage(...place)
        versions.current = versions.original
      }
    }
    const versions = rewrite.rebase(table, slot, base, theirs)
    noteLoaded(table, slot, theirs)
    if (current === NONE) return
    const picked: unknown[] = []
    for (const { column, state, mine } of this.fields) {
      const named = typeof resolution === 'object' && Object.hasOwn(resolution, column.name)
      const side = named ? resolution[column.name] : state === 'conflict' ? resolution : undefined
      // The row may have been edited again since this object was made, and that edit is the later word.
      if (!sameCell(column, mine, column.store.get(current))) continue
      if (side === 'mine' || side === 'theirs')
        picked[column.ordinal] = side === 'mine' ? mine : theirs[column.ordinal]
    }
    rewrite.setCurrent(versions, picked)
  }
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

/** A deleted row, the deleted rows below it, and those above it, without which it would have no parent. */
function deletedAlong(table: TableCore, slot: number): Place[] {
  const isDeleted = ([owner, each]: Place): boolean => owner.stateOf(each) === 'deleted'
  const places = familyOf(table, slot, 'original').filter(isDeleted)
  const above: Place[] = [[table, slot]]
  for (const [owner, each] of above) {
    for (const { parentKey, childKey } of linksToParents(owner)) {
      const key = childKey.of(owner.rows.original[each]!)
      if (key === null || parentKey.current.first(key) !== NONE) continue
      const parents = parentKey.slots(key, 'original').map((parent): Place => [parentKey.table, parent])
      above.push(
        ...parents.filter(
          (place) => isDeleted(place) && !above.some(([a, b]) => a === place[0] && b === place[1]),
        ),
      )
    }
  }
  for (const [owner, each] of [...places, ...above]) {
    const record = owner.rows.original[each]!
    const taken = owner.uniques.find(
      (unique) => !unique.exempts(record) && unique.key.current.first(unique.key.of(record)) !== NONE,
    )
    if (taken)
      throw owner.error(
        'Constraint',
        `${explain(taken.refusalOf(record)).message} Remove it to bring theirs back.`,
        each,
      )
  }
  return [...places, ...above]
}
