import { entryOf } from '../../values/contract.js'
import { openEdits } from '../core/editors.js'
import type { DataRow } from '../core/faces.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { KeyValue } from '../indexes/hash-index.js'
import { type Cells, cellsOf, isChanged, keyIn, keyOf, sameCell, valuesIn } from '../rows/cells.js'
import { ownersOf, rowsUnderWork, unsavedRows } from '../rows/family.js'

export type ChangeElsewhere = 'changed' | 'deleted'

interface Hold {
  /** Undefined where the news may be of the row's own save, or is of another row. */
  readonly change: ChangeElsewhere | undefined
  readonly original: Cells | undefined
  /** The primary keys of the server's rows that were left out for this one. */
  readonly keys: Map<KeyValue, readonly unknown[]>
  /** The keys that the row has had while held. The news may be of another row, which has one of them now. */
  readonly ownKeys: Map<KeyValue, readonly unknown[]>
  /** The key that the server was last found to have the row under, if that is another. */
  newKey?: readonly unknown[]
  /** How far the data set's changes had got when the hold was first looked at, or -1 once its row has been busy. */
  since?: number
}

/** A row that is free to be read again, with the rows that waited for it. */
export interface Released {
  readonly row: DataRow
  readonly keys: readonly (readonly unknown[])[]
  /** It takes a new key late, and may pass that on to children which are already another row's. */
  readonly hasMoved: boolean
}

/** The rows that were not updated from the server, because that would have overwritten an unsaved change. */
export class HeldNews {
  /** Whether live updates are running. Marks are shown only then, because nothing else would ever remove them. */
  isShown = false
  private readonly holds = new Map<DataRow, Hold>()
  private readonly byKey = new Map<TableCore, Map<KeyValue, DataRow>>()

  get isEmpty(): boolean {
    return this.holds.size === 0
  }

  changeTo(row: DataRow | undefined): ChangeElsewhere | undefined {
    return row && this.holds.get(row)?.change
  }

  hold(row: DataRow, change?: ChangeElsewhere): void {
    const { log, set, primaryKey } = row.table.core
    const before = this.holds.get(row)
    const marked = set.journal.awaits(row) ? undefined : (change ?? before?.change)
    const original = cellsOf(row, 'original')
    const hold = { keys: new Map(), ownKeys: new Map(), ...before, change: marked, original }
    if (original && primaryKey)
      hold.ownKeys.set(keyIn(primaryKey.key, original), valuesIn(primaryKey.key, original))
    this.holds.set(row, hold)
    // Live updates must see a new hold now, or they would miss the very change that frees it.
    if (this.isShown && (!before || marked !== before.change)) log.touch()
  }

  /** The row has taken news that may be out of date. */
  doubt(row: DataRow): void {
    if (!this.holds.has(row)) this.hold(row)
  }

  /** Notes a row of the server's that waits for `row`. With `isItself`, it is that very row under another key. */
  holdOther(row: DataRow, cells: Cells, isItself = false): void {
    const table = row.table.core
    const { key } = table.primaryKey!
    table.log.batch(() => {
      this.hold(row, isItself ? 'changed' : undefined)
      const hold = this.holds.get(row)!
      hold.keys.set(keyIn(key, cells), valuesIn(key, cells))
      if (!isItself) return
      const moved = entryOf(this.byKey, table, () => new Map())
      const left = hold.newKey && key.fromValues(hold.newKey)
      if (left !== undefined && moved.get(left) === row) moved.delete(left)
      hold.newKey = valuesIn(key, cells)
      moved.set(keyIn(key, cells), row)
    })
  }

  /** The row here that the server is known to have under this key, although it has another. */
  movedTo(table: TableCore, key: KeyValue): DataRow | undefined {
    const row = this.byKey.get(table)?.get(key)
    return row && isUnsettled(row) ? row : undefined
  }

  /** The key that the server has this row under, where that is known not to be its key here. Null if it is gone. */
  keyElsewhere(row: DataRow): readonly unknown[] | null | undefined {
    const { change, newKey } = this.holds.get(row) ?? {}
    const { key } = row.table.core.primaryKey!
    if (change === 'deleted') return null
    return newKey && key.fromValues([...newKey]) !== keyOf(key, row, 'original') ? newKey : undefined
  }

  /** The row is up to date with the server. Any rows that were waiting for it go on waiting. */
  agree(row: DataRow | undefined): void {
    if (row && this.holds.get(row)?.keys.size === 0) this.forget(row)
  }

  /** Forgets and gives each row whose edits have been given up, saved or resolved. */
  release(set: SetCore): Released[] {
    if (this.holds.size === 0) return []
    const edits = new Map<TableCore, ReturnType<typeof openEdits>>()
    const isEdited = (row: DataRow, table = row.table.core): boolean =>
      isChanged(row) ||
      entryOf(edits, table, openEdits).has(row[SLOT]) ||
      [...table.editors].some(({ currentRow, hasEdit }) => currentRow === row && hasEdit)
    let underWork: Set<DataRow> | undefined
    const isBusy = (row: DataRow, { change, original, keys }: Hold): boolean => {
      if (set.journal.awaits(row)) return true
      if (row.rowState === 'detached' || (!change && keys.size === 0) || isRebased(row, original))
        return false
      if (change !== 'deleted') return isEdited(row)
      return this.isKept(row, (underWork ??= rowsUnderWork(unsavedRows(set))))
    }
    const now = progressOf(set)
    const free = [...this.holds].filter(([row, hold]) => {
      if (isBusy(row, hold)) return void (hold.since = -1)
      // It waits for some other row. While nothing changes, reading it would only hold it again, without end.
      return (!hold.change && hold.keys.size === 0) || (hold.since ??= now) !== now
    })
    set.log.batch(() => free.forEach(([row]) => this.forget(row)))
    return free.map(([row, { keys, ownKeys, newKey }]) => ({
      row,
      keys: [...keys.values(), ...ownKeys.values()],
      hasMoved: newKey !== undefined,
    }))
  }

  /** A family that the server has deleted is kept whole, for as long as unsaved work depends on any of it. */
  isKept(row: DataRow, underWork: ReadonlySet<DataRow>, gone?: ReadonlySet<DataRow>): boolean {
    const above = new Set([row])
    for (const each of above) {
      if (underWork.has(each)) return true
      for (const owner of ownersOf(each, 'current'))
        if (gone?.has(owner) || this.changeTo(owner) === 'deleted') above.add(owner)
    }
    return false
  }

  private forget(row: DataRow): void {
    const table = row.table.core
    const { change, keys } = this.holds.get(row)!
    this.holds.delete(row)
    const moved = this.byKey.get(table)
    for (const key of keys.keys()) if (moved?.get(key) === row) moved.delete(key)
    if (change && this.isShown) table.log.touch()
  }
}

/** Whether a row has a change, or had one in a save that has no answer yet. */
export function isUnsettled(row: DataRow): boolean {
  return isChanged(row) || row.table.core.set.journal.awaits(row)
}

/** A number that differs after any change to a row, and when an edit begins or ends. */
function progressOf({ tables }: SetCore): number {
  const editors = tables.items.flatMap((table) => [...table.editors])
  const changes = tables.items.reduce((sum, { revision }) => sum + revision, 0)
  return changes * (editors.length + 1) + editors.filter(({ hasEdit }) => hasEdit).length
}

function isRebased(row: DataRow, before: Cells | undefined): boolean {
  const now = cellsOf(row, 'original')
  if (!before || !now) return before !== now
  return row.table.columns.some((column) => !sameCell(column, now[column.ordinal], before[column.ordinal]))
}
