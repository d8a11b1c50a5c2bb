import { groupBy, sameValue } from '../../values/contract.js'
import { announceRowChanged } from '../core/announce.js'
import { type Editor, openEdits } from '../core/editors.js'
import type { DataRow } from '../core/faces.js'
import { childFate, numberSources } from '../core/links.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { KeyValue } from '../indexes/hash-index.js'
import type { Journal } from '../journal/journal.js'
import { Likenesses } from '../journal/likenesses.js'
import type { Read } from '../journal/open-reads.js'
import {
  type Cells,
  cellsAt,
  cellsOf,
  keyIn,
  keyOf,
  rowsWith,
  sameCell,
  savedSlot,
  storedColumns,
  unloadedAt,
} from '../rows/cells.js'
import { rowsUnderWork, unsavedRows } from '../rows/family.js'
import { keySeemedFree } from '../rows/free-keys.js'
import { NONE } from '../storage/row-store.js'
import { appendColumns, cellsIn, type ColumnValues, valuesOfColumn } from './by-column.js'
import { holdMoved } from './gone.js'
import { followUnsavedChanges, movedParent } from './late-children.js'
import { reconcile, type Reconciliation } from './reconciliation.js'
import { inBulk, recordWith, trustParents } from './records.js'
import { Taken } from './taken.js'

/** Rows of one table, as a server sent them. */
export interface Arrival {
  readonly table: TableCore
  readonly rows: readonly Cells[] | ColumnValues
}

/** How rows that were read are taken in. Whatever it says, no unsaved change is overwritten. */
export interface IntakePolicy {
  readonly read: Read
  readonly versionColumnOf: (table: TableCore) => DataColumn | undefined
  /** The user did not ask for these rows, so a row that is being typed into is not updated at all. */
  readonly isUnasked?: boolean
}

/** Takes in a server's rows, and leaves every unsaved edit alone. */
export function takeIn(
  set: SetCore,
  arrivals: readonly Arrival[],
  policy: IntakePolicy,
  then?: (taken: Taken[]) => void,
): void {
  reconcile(set, 'changeCurrentAndOriginal', (news) => {
    freeRealKeys(news, arrivals)
    const taken = arrivals.map(({ table, rows }) => new TableIntake(news, table, policy).take(rows))
    for (const { table, slots } of taken) {
      if (table.foreignKeys.length > 0) for (const slot of slots) if (slot !== NONE) trustParents(table, slot)
      if (table.coverage.extent === 'local') set.assign(table.coverage, 'extent', 'some')
    }
    then?.(taken)
  })
}

/** As `takeIn`, for rows that the server has found by what they were here, whatever their keys are now. */
export function takeInTraced(set: SetCore, traced: ReadonlyMap<DataRow, Cells>, policy: IntakePolicy): void {
  const present = [...traced].filter(([row]) => row.hasVersion('original'))
  const waiting: [DataRow, Cells][] = []
  reconcile(set, 'changeCurrentAndOriginal', (news) => {
    const byTable = [...groupBy(present, ([row]) => row.table.core)]
    freeRealKeys(
      news,
      byTable.map(([table, rows]) => ({ table, rows: rows.map(([, cells]) => cells) })),
    )
    for (const [table, rows] of byTable)
      waiting.push(...new TableIntake(news, table, policy).takeTraced(new Map(rows)))
  })
  holdMoved(waiting)
}

function freeRealKeys(news: Reconciliation, arrivals: readonly Arrival[]): void {
  const numbers = arrivals.flatMap(({ table, rows }) =>
    storedColumns(table).flatMap((column) =>
      numberSources(column).map((source) => ({
        source,
        values: valuesOfColumn(rows, column).filter((value) => (value ?? null) !== null),
      })),
    ),
  )
  // The counters move first, so that no row is given a number that comes later in the page.
  for (const { source, values } of numbers) for (const value of values) source.counter!.passOver(value)
  for (const { source, values } of numbers) for (const value of values) news.vacate(source, value)
  news.apply()
}

class TableIntake {
  private readonly journal: Journal
  private readonly columns: readonly DataColumn[]
  private readonly edits: ReadonlyMap<number, ReadonlySet<DataColumn>>
  private readonly editors: readonly Editor[]
  /** The reads that were sent before this one, and have not been answered. */
  private readonly earlier: readonly Read[]
  private readonly merged = new Map<number, Cells>()
  private readonly withheld: Cells[] = []
  private missing: ReadonlySet<DataColumn> = new Set()
  private underWork: ReadonlySet<DataRow> | undefined

  constructor(
    private readonly news: Reconciliation,
    private readonly table: TableCore,
    private readonly policy: IntakePolicy,
  ) {
    this.journal = table.set.journal
    this.columns = storedColumns(table)
    this.edits = openEdits(table)
    this.editors = [...table.editors].filter(({ hasEdit }) => hasEdit)
    this.earlier = this.journal.reads.before(policy.read)
  }

  take(given: Arrival['rows']): Taken {
    const { table } = this
    const since = table.rows.nextSequence()
    const arrived = 'lists' in given && !this.isUneventful() ? cellsIn(table, given) : given
    let slots: number[] = []
    if (!('lists' in arrived)) nameSavedRows(this.news, table, arrived)
    inBulk(table, 'lists' in arrived ? arrived.count : arrived.length, () => {
      slots = 'lists' in arrived ? this.takeColumns(arrived) : arrived.map((cells) => this.takeRow(cells))
      this.news.apply()
    })
    if (this.withheld.length > 0) this.takeAfterSave(this.withheld)
    return new Taken(table, slots, since)
  }

  /** Returns the rows that cannot take their new keys yet. */
  takeTraced(traced: Map<DataRow, Cells>): [DataRow, Cells][] {
    const waiting: [DataRow, Cells][] = []
    const { table, journal, policy } = this
    const primary = table.primaryKey!.key
    const isMoving = (row: DataRow): boolean =>
      keyOf(primary, row, 'original') !== keyIn(primary, traced.get(row)!)
    const holdersOf = (cells: Cells): DataRow[] =>
      (['original', 'current'] as const).flatMap((version) =>
        rowsWith(primary, keyIn(primary, cells), version),
      )
    const isBusy = (row: DataRow): boolean =>
      this.isEdited(row[SLOT]) ||
      journal.awaits(row) ||
      (!traced.has(row) && journal.held.changeTo(row) !== undefined)
    // A row that must stay at its key keeps any other from taking it.
    for (let size = Infinity; traced.size < size;) {
      size = traced.size
      for (const [row, cells] of traced) {
        if (policy.read.isStale(table, cellsOf(row, 'original')!)) traced.delete(row)
        else if (isMoving(row) && [row, ...holdersOf(cells)].some(isBusy)) {
          traced.delete(row)
          journal.held.hold(row, 'changed')
          waiting.push([row, cells])
        }
      }
    }
    for (const [row, cells] of traced) {
      for (const read of this.earlier)
        for (const key of [keyOf(primary, row, 'original'), keyIn(primary, cells)])
          read.overtake(primary, key)
      this.update(row[SLOT], cells)
    }
    return waiting
  }

  /** Whether nothing is going on that `takeRow` would heed, so that a row with a new key is simply added. */
  private isUneventful(): boolean {
    const { table, journal } = this
    const isSaving = journal.sent !== undefined || journal.unnamed.size > 0
    return (
      !isSaving && journal.held.isEmpty && !this.policy.read.isOvertaken(table) && !hasChangedParents(table)
    )
  }

  private takeColumns(columns: ColumnValues): number[] {
    const { table } = this
    const slots = appendColumns(table, columns)
    const primary = table.primaryKey?.key
    if (primary && this.earlier.length > 0)
      for (const slot of slots) this.overtakeEarlier(slot, primary.of(table.rows.current[slot]!))
    if (slots.length === columns.count) return slots
    const rows = cellsIn(table, columns)
    slots.forEach((slot, i) => this.merged.set(slot, rows[i]!))
    return slots.concat(rows.slice(slots.length).map((cells) => this.takeRow(cells)))
  }

  private takeRow(cells: Cells): number {
    const { table, journal } = this
    const primary = table.primaryKey?.key
    if (!primary) return this.add(cells)
    const blank = primary.columns.find(({ ordinal }) => (cells[ordinal] ?? null) === null)
    if (blank)
      throw table.error(
        'BadResponse',
        `The server sent a row of ${table.name} with no ${blank.name}.`,
        NONE,
        blank,
      )
    const key = keyIn(primary, cells)
    let slot = savedSlot(table, key)
    if (this.policy.read.isStale(table, cells)) return slot
    if (slot !== NONE) {
      this.refuseTwin(slot, cells)
      this.update(slot, cells)
    } else {
      const holder = primary.current.first(key)
      // An unsaved row has taken this key, or is this very row under its old one. Its save will say so.
      const blocker =
        holder === NONE ? journal.held.movedTo(table, key) : table.objects.rowAt(table.rows.owner[holder]!)
      if (blocker && !keySeemedFree(blocker)) journal.onOldKeys.add(blocker)
      if (blocker) journal.held.holdOther(blocker, cells)
      // Live updates read such a row again after the save, so they need no copy that may be old by then.
      else if (this.policy.isUnasked && journal.sent?.wasAnnounced(table, key)) return NONE
      else if (journal.sent?.mayHaveWritten(table, cells)) this.withheld.push(cells)
      else slot = this.add(cells)
      if (slot === NONE) return NONE
    }
    this.merged.set(slot, cells)
    if (this.earlier.length > 0) this.overtakeEarlier(slot, key)
    return slot
  }

  private overtakeEarlier(slot: number, key: KeyValue): void {
    const { table } = this
    if ([...(unloadedAt(table, slot) ?? [])].every(({ lazy }) => lazy))
      for (const older of this.earlier) older.overtake(table.primaryKey!.key, key)
  }

  /**
   * Takes these rows in once the save has ended. The save's own rows are skipped then, which leaves only other
   * people's.
   */
  private takeAfterSave(rows: readonly Cells[]): void {
    const { table, journal } = this
    const policy = { ...this.policy, read: journal.reads.open() }
    journal.sent!.afterwards.push(() => {
      try {
        takeIn(table.set, [{ table, rows }], policy)
      } finally {
        journal.reads.close(policy.read)
      }
    })
  }

  private refuseTwin(slot: number, cells: Cells): void {
    const { table } = this
    const twin = this.merged.get(slot)
    const column =
      twin && table.primaryKey!.columns.find(({ ordinal }) => !sameValue(twin[ordinal], cells[ordinal]))
    if (!column) return
    const both = `'${String(twin[column.ordinal])}' and '${String(cells[column.ordinal])}'`
    const message = `The server has both ${both} in ${table.name}.${column.name}, which count as one key here. Give the column exact: true.`
    throw table.error('Constraint', message, NONE, column)
  }

  private isEdited(slot: number): boolean {
    return this.table.changed.has(slot) || Boolean(this.edits.get(slot)?.size)
  }

  private update(slot: number, cells: Cells): void {
    const { table, columns, journal } = this
    const row = table.objects.existing(slot)
    const base = cellsAt(table, slot, 'original')!
    const isNews = (column: DataColumn): boolean => {
      const { ordinal } = column
      return (
        cells[ordinal] !== undefined &&
        base[ordinal] !== undefined &&
        !sameCell(column, cells[ordinal], base[ordinal])
      )
    }
    const hasNews = columns.some(isNews)
    if (row && !hasNews && !this.lacksAny(base, cells)) journal.held.agree(row)
    if (row) journal.unnamed.delete(row)
    if (!hasNews && !unloadedAt(table, slot)) return
    if (journal.awaits(row)) return hasNews ? journal.held.hold(row!) : undefined

    // A gone row that is kept for the work under it must not turn into the one that has its key now.
    const isKeptGone = hasNews && !table.changed.has(slot) && journal.held.changeTo(row) === 'deleted'
    if (isKeptGone && this.isUnderWork(slot)) return journal.held.holdOther(row!, cells)

    let theirs = [...cells]
    // A changed row keeps the values that it was changed from, so that its save finds the clash.
    const typed = [...(this.edits.get(slot) ?? [])]
    const isHeld =
      typed.length > 0 && (this.policy.isUnasked || (journal.held.isShown && journal.held.changeTo(row)))
    if (table.changed.has(slot) || isHeld || typed.some(isNews) || this.wouldCostWork(slot, cells)) {
      if (hasNews) journal.held.hold(table.objects.rowAt(slot), 'changed')
      theirs = theirs.map((value, ordinal) => (base[ordinal] === undefined ? value : undefined))
    }
    // A version column stands for the whole row, so it is updated only when every loaded column is.
    const version = this.policy.versionColumnOf(table)
    if (version && this.lacksAny(base, theirs)) theirs[version.ordinal] = undefined
    if (theirs.every((value) => value === undefined)) return
    this.news.rebase(table, slot, base, theirs).confirmed = !table.changed.has(slot)
  }

  /**
   * Whether the server's row lacks a column that is loaded here. Lazy columns do not count, since they are seldom sent.
   */
  private lacksAny(base: Cells, cells: Cells): boolean {
    return this.columns.some(
      ({ ordinal, lazy }) => !lazy && base[ordinal] !== undefined && cells[ordinal] === undefined,
    )
  }

  /**
   * Whether these values would take a row out of a list in which it, or one of its details, is being typed into, or
   * would put it under a deleted parent along with unsaved work.
   */
  private wouldCostWork(slot: number, cells: Cells): boolean {
    const { table } = this
    const editors = this.editors.filter(({ currentRow }) => currentRow?.[SLOT] === slot)
    if (editors.length === 0 && !hasChangedParents(table)) return false
    const record = recordWith({ table, slot }, table.rows.current[slot]!, cells)
    if (editors.some((editor) => !editor.wouldShow(record))) return true
    const isDoomed = table.foreignKeys.some((link) => {
      const parent = movedParent(link, record)
      return (
        parent !== NONE && link.parentKey.table.stateOf(parent) === 'deleted' && childFate(link) === 'delete'
      )
    })
    return isDoomed && this.isUnderWork(slot)
  }

  private isUnderWork(slot: number): boolean {
    const { set, objects } = this.table
    return (this.underWork ??= rowsUnderWork(unsavedRows(set))).has(objects.rowAt(slot))
  }

  private add(cells: Cells): number {
    const { table, columns } = this
    const slot = table.rows.allocateSlot()
    const record = table.newRecord(slot)
    let whole = true
    for (const { store, ordinal } of columns) {
      if (cells[ordinal] === undefined) whole = false
      else store.set(record, cells[ordinal])
    }
    if (!whole) {
      if (columns.some((column) => this.missing.has(column) !== (cells[column.ordinal] === undefined)))
        this.missing = new Set(columns.filter(({ ordinal }) => cells[ordinal] === undefined))
      table.unloaded.set(table.objects.rowAt(slot), this.missing)
    }
    // A new row moves no key, so it need not be staged, which would cost a large fill dearly.
    table.setRecords(slot, record, record)
    if (hasChangedParents(table))
      followUnsavedChanges({ table, slot, oldOriginal: NONE, oldCurrent: NONE }, () => true)
    announceRowChanged(table, slot, this.news.action)
    return slot
  }
}

function hasChangedParents({ foreignKeys }: TableCore): boolean {
  return foreignKeys.some(({ parentKey }) => parentKey.table.changed.size > 0)
}

/** Gives the rows that were saved without being told their keys the keys that they come back under. */
function nameSavedRows(news: Reconciliation, table: TableCore, rows: readonly Cells[]): void {
  const { unnamed } = table.set.journal
  for (const row of unnamed.keys()) if (!row.hasVersion('original')) unnamed.delete(row)
  const primary = table.primaryKey?.key
  if (unnamed.size === 0 || !primary) return
  const saved = [...unnamed.values()].map((sent) => ({ ...sent, current: cellsOf(sent.row, 'original')! }))
  const likenesses = new Likenesses(saved)
  // Of rows that look alike, the server's latest are the likeliest to be ours.
  for (const cells of [...rows].reverse()) {
    const row = likenesses.find(table, cells).findLast((sent) => unnamed.has(sent.row))?.row
    if (!row || savedSlot(table, keyIn(primary, cells)) !== NONE) continue
    unnamed.delete(row)
    news.isNow(row, cells)
  }
  news.apply()
}
