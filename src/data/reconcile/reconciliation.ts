import { entryOf, sameValue } from '../../values/contract.js'
import { announceRowChanged } from '../core/announce.js'
import type { Origin } from '../core/causes.js'
import type { DataRow } from '../core/faces.js'
import { childSlots, type Link, linksToChildren } from '../core/links.js'
import { SLOT, TABLE } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { TableKey } from '../indexes/table-key.js'
import type { NewKeys } from '../journal/sent-save.js'
import type { RowAction } from '../row-state.js'
import { type Cells, cellsOf, keyCells, sameCell, storedColumns, unloadedAt } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'
import { followUnsavedChanges, type Moved } from './late-children.js'
import { holdsAll, inBulk, recordWith, trustParents } from './records.js'
import { uniteTwins } from './twins.js'

/** The records that a row is going to point at. */
export interface Versions {
  readonly table: TableCore
  readonly slot: number
  original: number
  current: number
  proposed: number
  /** The original version came from the server, so no cascade may alter it. */
  confirmed?: boolean
  /** The row is removed once its children have followed its key. */
  leaving?: boolean
}

/** What a layer above may say of a row, when a conflict is settled. */
export interface RowNews {
  /** These are the row's values on the server. The user's own changes to it stay. */
  isNow(row: DataRow, theirs: Cells): void
  /** The server has no such row. With `isWanted` it stays here, to be added again. */
  isGone(row: DataRow, isWanted?: boolean): void
  /** Changes the row's current version, or with no `cells` gives a deleted row its original one back. */
  put(row: DataRow, cells?: Cells): void
  /** Makes the changes said so far. */
  apply(): void
}

/**
 * The one way in for "the server says that this row is now so, has this key, or is gone". No rule, constraint or veto
 * applies, open edits go on, and children follow by their relations' rules.
 *
 * All changes are staged first and written together. Children are thus found by the keys that they had before,
 * so a real key may equal another row's temporary one.
 */
export class Reconciliation implements RowNews {
  private staged = new Map<TableCore, Map<number, Versions>>()
  private readonly proposedByKey = new Map<TableKey, Map<KeyValue, number[]>>()
  /** Children of removed rows. They are the server's, so it is for the server to say what became of them. */
  private readonly orphans: [TableCore, number][] = []

  constructor(readonly action: RowAction) {}

  isNow(row: DataRow, theirs: Cells): void {
    const base = cellsOf(row, 'original') ?? []
    this.rebase(row[TABLE], row[SLOT], base, theirs)
  }

  isGone(row: DataRow, isWanted = false): void {
    if (isWanted && row.hasVersion('current')) this.dropOriginal(row[TABLE], row[SLOT])
    else if (row[SLOT] !== NONE) this.remove(row[TABLE], row[SLOT])
  }

  put(row: DataRow, cells: Cells = []): void {
    const versions = this.stage(row[TABLE], row[SLOT])
    if (versions.current === NONE) versions.current = versions.original
    versions.confirmed = true
    this.setCurrent(versions, cells)
  }

  stage(table: TableCore, slot: number): Versions {
    const { rows } = table
    return entryOf(
      entryOf(this.staged, table, () => new Map()),
      slot,
      () => ({
        table,
        slot,
        original: rows.original[slot]!,
        current: rows.current[slot]!,
        proposed: rows.proposedOf(slot),
      }),
    )
  }

  stagedAt(table: TableCore, slot: number): Versions | undefined {
    return this.staged.get(table)?.get(slot)
  }

  /** Makes `theirs` a row's original version. Its current one takes them too, wherever it still equals `base`. */
  rebase(table: TableCore, slot: number, base: Cells, theirs: Cells): Versions {
    const row = this.stage(table, slot)
    const { current } = row
    const unloaded = unloadedAt(table, slot)
    row.confirmed = true
    // Most answers to a save only repeat what was sent, and need no record of their own.
    if (!unloaded && current !== NONE && holdsAll(table, current, theirs)) {
      row.original = current
      return row
    }
    row.original = recordWith(row, row.original === NONE ? current : row.original, theirs)
    if (unloaded)
      table.setUnloaded(
        slot,
        [...unloaded].filter(({ ordinal }) => theirs[ordinal] === undefined),
      )
    if (current === NONE) return row
    const untouched = (column: DataColumn): boolean =>
      sameCell(column, column.store.get(current), base[column.ordinal] ?? null)
    this.setCurrent(
      row,
      table.columns.items.map((column) => (untouched(column) ? theirs[column.ordinal] : undefined)),
    )
    return row
  }

  /** Changes a row's current version, and each field of its open edit that the user has not touched. */
  setCurrent(row: Versions, cells: Cells): void {
    const { table, current, proposed } = row
    row.current = recordWith(row, current, cells)
    if (proposed === NONE) return
    const followed = table.columns.items.map(({ store, ordinal }) =>
      sameValue(store.get(proposed), store.get(current)) ? cells[ordinal] : undefined,
    )
    row.proposed = recordWith(row, proposed, followed)
  }

  remove(table: TableCore, slot: number): void {
    this.dropOriginal(table, slot)
    Object.assign(this.stage(table, slot), { current: NONE, proposed: NONE })
  }

  private dropOriginal(table: TableCore, slot: number): void {
    this.stage(table, slot).original = NONE
    const record = table.rows.original[slot]!
    for (const { parentKey, childKey, unloadedParents } of record === NONE ? [] : table.referencedBy) {
      const key = parentKey.of(record)
      if (key === null) continue
      unloadedParents.delete(key)
      for (const child of childKey.slots(key, 'original')) this.orphans.push([childKey.table, child])
    }
  }

  /** Gives another temporary key to any unsaved row that holds a number which the server has used. */
  vacate(column: DataColumn, value: unknown): void {
    const { core: table, counter, store, ordinal } = column
    if (!column.isTemporary(value)) return
    counter!.passOver(value)
    column.temporaryKeys?.release(value)
    if (table.changeCounts.added === 0 && table.rows.proposed.size === 0) return
    const key = table.key([column])
    const wanted = column.keyOf(value)
    const added = table.changeCounts.added === 0 ? [] : key.slots(wanted)
    for (const slot of [...added, ...this.proposedWith(key, wanted)]) {
      if (table.rows.original[slot] !== NONE) continue
      const row = this.stage(table, slot)
      const version = row.current === NONE ? 'proposed' : 'current'
      if (row.original !== NONE || row[version] === NONE || !sameValue(store.get(row[version]), value))
        continue
      const cells: unknown[] = []
      cells[ordinal] = column.convert(counter!.take())
      if (version === 'current') this.setCurrent(row, cells)
      else row.proposed = recordWith(row, row.proposed, cells)
    }
  }

  /** Carries each changed key to the children, writes everything, and has unsaved changes reach their new children. */
  apply(): void {
    if (this.staged.size === 0) return
    const waiting = new Set([...this.staged.values()].flatMap((rows) => [...rows.values()]))
    const newKeys: NewKeys = new Map()
    for (const row of waiting) {
      waiting.delete(row)
      for (const link of linksToChildren(row.table)) this.carryKey(link, row, waiting, newKeys)
    }
    const [childKey] = newKeys.keys()
    if (this.action !== 'commit') childKey?.table.set.journal.sent?.noteCarried(newKeys)
    for (const [table, rows] of this.staged) uniteTwins(this, table, rows.values())

    const { staged } = this
    this.staged = new Map()
    this.proposedByKey.clear()
    const written: Moved[] = []
    for (const [table, rows] of staged) {
      const columns = storedColumns(table)
      inBulk(table, rows.size, () => {
        for (const row of rows.values()) {
          const { slot } = row
          const moved = {
            table,
            slot,
            oldOriginal: table.rows.original[slot]!,
            oldCurrent: table.rows.current[slot]!,
          }
          if (write(row, columns)) written.push(moved)
        }
      })
    }
    for (const moved of written)
      followUnsavedChanges(moved, (table, slot) => Boolean(staged.get(table)?.has(slot)))
    for (const { table, slot } of written) trustParents(table, slot)
    for (const [table, slot] of this.orphans.splice(0)) trustParents(table, slot)
    for (const { table, slot } of written) announceRowChanged(table, slot, this.action)
  }

  private carryKey(link: Link, parent: Versions, waiting: Set<Versions>, newKeys: NewKeys): void {
    const { parentKey, childKey } = link
    const { rows } = parent.table
    const move = (
      from: number,
      to: number,
      versions: readonly ('original' | 'current' | 'proposed')[],
    ): void => {
      if (from === NONE || to === NONE || !parentKey.differs(from, to)) return
      const key = parentKey.of(from)
      if (key === null) return
      const cells = keyCells(childKey, parentKey.values(to))
      if (versions.includes('original')) entryOf(newKeys, childKey, () => new Map()).set(key, cells)
      for (const version of versions) {
        const slots =
          version === 'proposed' ? this.proposedWith(childKey, key) : childSlots(link, parent.slot, version)
        for (const slot of slots) {
          const child = this.stage(childKey.table, slot)
          const before = child[version]
          if (before === NONE || (version === 'original' && child.confirmed)) continue
          // The server has put this child under another parent, which the key must not undo.
          if (
            child.confirmed &&
            version === 'current' &&
            childKey.differs(before, childKey.table.rows.current[slot]!)
          )
            continue
          child[version] = recordWith(child, before, cells)
          if (child[version] !== before) waiting.add(child)
        }
      }
    }
    move(rows.original[parent.slot]!, parent.original, ['original'])
    move(rows.current[parent.slot]!, parent.current, ['current', 'proposed'])
    if (!rows.inTable(parent.slot)) move(rows.proposedOf(parent.slot), parent.proposed, ['proposed'])
  }

  /** No index holds proposed records, which include those of rows that are not in their table yet. */
  private proposedWith(key: TableKey, value: KeyValue): readonly number[] {
    const index = entryOf(this.proposedByKey, key, () => {
      const slots = new Map<KeyValue, number[]>()
      for (const [slot, record] of key.table.rows.proposed)
        entryOf(slots, key.of(record), () => []).push(slot)
      return slots
    })
    return index.get(value) ?? []
  }
}

function write(row: Versions, columns: readonly DataColumn[]): boolean {
  if (row.leaving) row.original = row.current = row.proposed = NONE
  const { table, slot, original, current } = row
  const { rows } = table
  table.setProposed(slot, row.proposed)
  const mayMatch = row.confirmed || rows.original[slot] === rows.current[slot]
  if (mayMatch && original !== NONE && current !== NONE && original !== current) {
    const same = columns.every((column) =>
      sameCell(column, column.store.get(original), column.store.get(current)),
    )
    if (same) return write({ ...row, original: current }, columns)
  }
  if (original === rows.original[slot] && current === rows.current[slot]) return false
  table.setRecords(slot, original, current)
  return true
}

/** Runs changes that are not the user's own: all or nothing, and with computed columns worked out once. */
export function reconcile(
  set: SetCore,
  action: RowAction,
  say: (news: Reconciliation) => void,
  origin: Origin = 'server',
): void {
  set.log.operation(() =>
    set.withOrigin(origin, () => {
      set.computed.deferred(() => {
        const news = new Reconciliation(action)
        say(news)
        news.apply()
      })
      set.log.flush()
    }),
  )
}
