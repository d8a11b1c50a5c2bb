import {
  type DataColumn,
  numberSources,
  RecordFilter,
  type SetCore,
  type TableCore,
} from '../../data/contract.js'
import {
  type ChangeElsewhere,
  coverageOf,
  type CurrencyManager,
  marksOn,
  sourcesOn,
} from '../../binding/contract.js'
import { announceRowChanged, compileRowFilter, NONE, SLOT } from '../../data/bulk.js'
import { sameValue } from '../../values/contract.js'
import { noteLoaded, originalCells, unloadedColumns } from '../merge/loaded-columns.js'
import { type Cells, keyIn, openEdits, sameCell, slotByOriginalKey, storedColumns } from '../merge/records.js'
import { inBulk, Rewrite, trustParents } from '../merge/rewrite.js'
import type { SentSave } from '../save/sent-save.js'
import type { Read } from './open-reads.js'

/** Rows of one table, as a server sent them. */
export interface Arrival {
  readonly table: TableCore
  readonly rows: readonly Cells[]
}

/** Hears which rows are left alone for their edits. With one, a row that is being typed into takes nothing at all. */
export interface HeldRowWatcher {
  held(table: TableCore, slot: number, change: ChangeElsewhere): void
  /** The row is not behind the server's. */
  agrees(table: TableCore, slot: number): void
}

export interface MergeContext {
  readonly watcher?: HeldRowWatcher
  readonly read: Read
  /** The reads that were sent earlier, and have not been answered. */
  readonly earlier: readonly Read[]
  /** A save whose outcome is not known yet. */
  readonly sent: SentSave | undefined
  readonly versionColumnOf: (table: TableCore) => DataColumn | undefined
  /** Takes a row that may be one of that save's own, under its new key. */
  readonly withhold: (table: TableCore, cells: Cells) => void
}

/** Takes in a server's rows, leaving every unsaved edit alone. It gives each row's slot, or NONE if it was left out. */
export function mergePage(set: SetCore, arrivals: readonly Arrival[], context: MergeContext): number[][] {
  freeRealKeys(arrivals)
  const slots = arrivals.map((arrival) => new TableMerge(arrival.table, context).merge(arrival.rows))
  arrivals.forEach(({ table }, i) => {
    for (const slot of slots[i]!) if (slot !== NONE) trustParents(table, slot)
    const coverage = coverageOf(table)
    if (coverage.extent === 'local') set.assign(coverage, 'extent', 'some')
  })
  return slots
}

function freeRealKeys(arrivals: readonly Arrival[]): void {
  const rewrite = new Rewrite('changeCurrentAndOriginal')
  const each = (visit: (source: DataColumn, value: unknown) => void): void => {
    for (const { table, rows } of arrivals) {
      for (const column of storedColumns(table)) {
        for (const source of numberSources(column)) {
          for (const cells of rows)
            if ((cells[column.ordinal] ?? null) !== null) visit(source, cells[column.ordinal])
        }
      }
    }
  }
  // The counters move first, so that no row is given a number that comes later in the page.
  each((source, value) => source.counter!.passOver(value))
  each((source, value) => rewrite.vacate(source, value))
  rewrite.apply()
}

class TableMerge {
  private readonly rewrite = new Rewrite('changeCurrentAndOriginal')
  private readonly columns: readonly DataColumn[]
  private readonly edits: ReadonlyMap<number, ReadonlySet<DataColumn>>
  private readonly editing: readonly CurrencyManager[]
  private readonly merged = new Map<number, Cells>()
  private missing: ReadonlySet<DataColumn> = new Set()

  constructor(
    private readonly table: TableCore,
    private readonly context: MergeContext,
  ) {
    this.columns = storedColumns(table)
    this.edits = openEdits(table)
    this.editing = [...sourcesOn(table)].filter(({ edit, tracker }) => edit && tracker.hasEdit)
  }

  merge(rows: readonly Cells[]): number[] {
    let slots: number[] = []
    inBulk(this.table, rows.length, () => {
      slots = rows.map((cells) => this.mergeRow(cells))
      this.rewrite.apply()
    })
    return slots
  }

  private mergeRow(cells: Cells): number {
    const { table } = this
    const { read, earlier, sent, withhold } = this.context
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
    let slot = slotByOriginalKey(table, key)
    if (read.isStale(table, cells)) return slot
    if (slot !== NONE) {
      this.refuseTwin(slot, cells)
      this.update(slot, cells)
    } else if (primary.current.first(key) !== NONE) {
      // An unsaved row has taken this key. Its save will say so.
      return NONE
    } else if (sent?.mayHaveWritten(table, cells)) {
      withhold(table, cells)
      return NONE
    } else {
      slot = this.add(cells)
    }
    this.merged.set(slot, cells)
    if (earlier.length > 0 && !unloadedColumns(table, slot))
      for (const older of earlier) older.overtake(primary, key)
    return slot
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

  private update(slot: number, cells: Cells): void {
    const { table, columns } = this
    const base = originalCells(table, slot)
    const isNews = (column: DataColumn): boolean => {
      const { ordinal } = column
      return (
        cells[ordinal] !== undefined &&
        base[ordinal] !== undefined &&
        !sameCell(column, cells[ordinal], base[ordinal])
      )
    }
    const unloaded = unloadedColumns(table, slot)
    const { sent, watcher } = this.context
    const hasNews = columns.some(isNews)
    if (watcher && !hasNews && base.every((value, i) => value === undefined || cells[i] !== undefined))
      watcher.agrees(table, slot)
    if (!unloaded && !hasNews) return
    if (sent?.has(table.objects.existing(slot)))
      return hasNews ? watcher?.held(table, slot, 'changed') : undefined
    let theirs = [...cells]
    // A changed row keeps the values that it was changed from, so that its save finds the clash.
    const typed = [...(this.edits.get(slot) ?? [])]
    const isHeld = typed.length > 0 && (watcher || marksOn(table).has(table.objects.rowAt(slot)))
    const isEdited = table.changed.has(slot) || isHeld || typed.some(isNews)
    if (isEdited || this.wouldEndEdit(slot, cells)) {
      if (hasNews) watcher?.held(table, slot, 'changed')
      theirs = theirs.map((value, ordinal) => (base[ordinal] === undefined ? value : undefined))
    }
    // A version vouches for the whole row, so it is taken only along with all that is loaded.
    const version = this.context.versionColumnOf(table)
    if (
      version &&
      columns.some(({ ordinal }) => base[ordinal] !== undefined && theirs[ordinal] === undefined)
    ) {
      theirs[version.ordinal] = undefined
    }
    if (theirs.every((value) => value === undefined)) return
    const wasChanged = table.changed.has(slot)
    this.rewrite.rebase(table, slot, base, theirs).confirmed = !wasChanged
    noteLoaded(table, slot, theirs)
  }

  /** Whether these values would take a row out of a list in which it, or one of its details, is being typed into. */
  private wouldEndEdit(slot: number, cells: Cells): boolean {
    const { table } = this
    return this.editing.some(({ edit, view }) => {
      if (edit!.item.row[SLOT] !== slot) return false
      const record = this.rewrite.recordWith({ table, slot }, table.rows.current[slot]!, cells)
      const { link, rowFilter, extraFilters } = view.settings
      if (link && !link.values.has(link.key.of(record))) return true
      return [rowFilter, ...extraFilters].some((filter) => {
        if (filter instanceof RecordFilter) return !filter.test(record)
        const { test, scope } = compileRowFilter(table, filter)
        const passes = test?.(record) ?? true
        scope.dispose()
        return !passes
      })
    })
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
    table.setRecords(slot, record, this.afterCascades(slot, record))
    announceRowChanged(table, slot, 'changeCurrentAndOriginal')
    return slot
  }

  /** What would have become of a row had it been here when its parent was deleted or given another key. */
  private afterCascades(slot: number, record: number): number {
    let current = record
    for (const { parentKey, childKey, onDelete, onUpdate } of this.table.foreignKeys) {
      const { rows, changed } = parentKey.table
      const key = changed.size === 0 ? null : childKey.of(record)
      const before = key === null ? NONE : parentKey.superseded.first(key)
      if (before === NONE) continue
      const after = rows.current[rows.owner[before]!]!
      const rule = after === NONE ? onDelete : onUpdate
      if (rule === 'none' || !parentKey.differs(before, after)) continue
      if (rule === 'cascade' && after === NONE) return NONE
      current = this.table.newRecord(slot, current)
      childKey.columns.forEach(({ store, defaultValue }, i) => {
        const detached = rule === 'setNull' ? null : defaultValue
        store.set(current, rule === 'cascade' ? parentKey.columns[i]!.store.get(after) : detached)
      })
    }
    return current
  }
}
