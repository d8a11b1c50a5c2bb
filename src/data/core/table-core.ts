import {
  type Collation,
  createCollation,
  describeValue,
  type ErrorCode,
  RowbindError,
  sameValue,
} from '../../values/contract.js'
import type { Constraint, ForeignKeyConstraint, UniqueConstraint } from '../constraints.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { TableKey } from '../indexes/table-key.js'
import { type ChangeState, type RowState, stateOf } from '../row-state.js'
import type { GroundedError } from '../rules/grounds.js'
import { Locks } from '../rules/locks.js'
import type { TableSchema } from '../schema.js'
import { NONE, RowStore } from '../storage/row-store.js'
import { AppendedRows } from './appended-rows.js'
import type { Cause } from './causes.js'
import type { ChangeLog, LogEvents } from './change-log.js'
import { ChangedSlots } from './changed-slots.js'
import { Coverage } from './coverage.js'
import type { Editor } from './editors.js'
import { Emitter } from './emitter.js'
import type { DataRow, DataTable, TableEvents } from './faces.js'
import { NamedList } from './named-list.js'
import { holding, Observers } from './observers.js'
import { PagedArray } from './paged-array.js'
import { ERRORS, RowObjects } from './row-objects.js'
import type { SetCore } from './set-core.js'

/** A row's move from one pair of records to another. Every committed change to data is one of these. */
export interface RowChange {
  readonly table: TableCore
  readonly slot: number
  readonly oldOriginal: number
  readonly oldCurrent: number
  readonly original: number
  readonly current: number
  /** The row's index and sequence number in the table, when this change makes it join or leave. */
  index: number
  sequence: number
}

export type TableSettings = Omit<TableSchema, 'columns' | 'primaryKey' | 'unique'>

/** The state of one table, and the only code that changes what its rows point at. `DataTable` is its face. */
export class TableCore {
  readonly rows = new RowStore()
  readonly columns = new NamedList<DataColumn>('column', () => this.name)
  readonly objects = new RowObjects(this)
  readonly observers = new Observers()
  readonly events = new Emitter<TableEvents>()
  /** They hear of changes to any table of the data set, and stay with the table if it joins one. */
  readonly subscribers = new Emitter<LogEvents>()

  primaryKey: UniqueConstraint | undefined
  /** The unique constraints and foreign keys together, in the order in which they were added and are checked. */
  constraints: readonly Constraint[] = []
  uniques: readonly UniqueConstraint[] = []
  /** The foreign keys in which this table is the child, and those in which it is the parent. */
  foreignKeys: readonly ForeignKeyConstraint[] = []
  referencedBy: readonly ForeignKeyConstraint[] = []
  parentRelations: readonly DataRelation[] = []
  childRelations: readonly DataRelation[] = []

  /** The added, modified and deleted rows, so that finding them never costs a pass over the table. */
  readonly changed = new ChangedSlots(this.rows)
  readonly changeCounts: Record<ChangeState, number> = { added: 0, modified: 0, deleted: 0 }
  /** For a changed row, the change to its parent that it follows from. It lasts until the row is saved or put back. */
  readonly causes = new PagedArray<Cause>()
  readonly withErrors = new Set<number>()
  /** A row's errors are only text, so the refusals that they stand for are kept beside it. */
  readonly grounds = new WeakMap<DataRow, readonly GroundedError[]>()
  /** Rows whose change is on its way to their children, each with the record that it is about to commit. */
  readonly cascading = new Map<number, number>()
  /** Rows whose `rowChanging` or `rowDeleting` event is being raised. */
  readonly announcing = new Set<number>()
  /** Detached rows that a view shows as its new row. */
  readonly pending = new Set<DataRow>()
  /** Rows whose proposed values a person has typed. Fresh data that arrives for them must not discard those. */
  readonly typedInto = new WeakSet<DataRow>()
  /** For a row that was filled with only some columns, the others. Their nulls stand for unknown values. */
  readonly unloaded = new WeakMap<DataRow, ReadonlySet<DataColumn>>()

  readonly coverage = new Coverage()
  readonly locks = new Locks(this)
  readonly editors = new Set<Editor>()
  /** The view that all users of the table share, once one has asked for it. */
  defaultView: { readonly isDisposed: boolean } | undefined
  /** Rises with each change to this table's committed values. */
  revision = 0
  collation: Collation
  private readonly keys: TableKey[] = []
  /** The controls and grids that show the table on a page. Each layer tells its own entries by their class. */
  readonly viewers = new Set<object>()
  /** By data source, the lists of choices that those controls share. */
  readonly lookupLists = new WeakMap<object, object>()
  private readonly looseRecords: number[] = []

  constructor(
    public set: SetCore,
    readonly face: DataTable,
    readonly name: string,
    public settings: TableSettings,
  ) {
    this.collation = createCollation(set.locale, this.caseSensitive)
  }

  get log(): ChangeLog {
    return this.set.log
  }

  get caseSensitive(): boolean {
    return this.settings.caseSensitive ?? this.set.caseSensitive
  }

  /** Resolves a column's name, ordinal or object. */
  column(column: string | number | DataColumn): DataColumn {
    if (typeof column === 'string') return this.columns.require(column)
    const found = this.columns.items[typeof column === 'number' ? column : column?.ordinal]
    if (found && (typeof column === 'number' || found === column)) return found
    throw typeof column === 'number'
      ? this.error(
          'IndexOutOfRange',
          `${this.name} has columns 0 to ${this.columns.items.length - 1}, not ${column}.`,
        )
      : this.error('Argument', `${this.name} has no column '${column?.name}'.`)
  }

  key(columns: readonly DataColumn[]): TableKey {
    const same = (key: TableKey): boolean =>
      key.columns.length === columns.length && key.columns.every((column, i) => column === columns[i])
    return this.keys.find(same) ?? this.keys[this.keys.push(new TableKey(this, columns)) - 1]!
  }

  isInKey(column: DataColumn): boolean {
    const links = [...this.foreignKeys, ...this.parentRelations, ...this.childRelations]
    const keys = [...this.uniques, ...links.flatMap(({ parentKey, childKey }) => [parentKey, childKey])]
    return keys.some(({ columns }) => columns.includes(column))
  }

  /** Whether a record's cell is null only because its column was not loaded. */
  isUnloaded(record: number, column: DataColumn): boolean {
    const row = this.objects.existing(this.rows.owner[record]!)
    return (
      row !== undefined && Boolean(this.unloaded.get(row)?.has(column)) && column.store.get(record) === null
    )
  }

  /** Whether a record's cell is null only because the database has yet to supply it. */
  awaitsValue(record: number, column: DataColumn): boolean {
    if (!column.generated || column.counter || this.primaryKey?.columns.includes(column)) return false
    const original = this.rows.original[this.rows.owner[record]!]!
    return column.store.get(record) === null && (original === NONE || column.store.get(original) === null)
  }

  /** Whether a record's cell may be null although its column is required. */
  mayLack(record: number, column: DataColumn): boolean {
    return this.isUnloaded(record, column) || this.awaitsValue(record, column)
  }

  setUnloaded(slot: number, columns: readonly DataColumn[]): void {
    const row = this.objects.rowAt(slot)
    const previous = this.unloaded.get(row)
    if (!previous && columns.length === 0) return
    const point = (to: ReadonlySet<DataColumn> | undefined): unknown =>
      to?.size ? this.unloaded.set(row, to) : this.unloaded.delete(row)
    point(new Set(columns))
    this.log.record(() => point(previous))
  }

  /** A record by its `displayMember`, such as `Number = 'A-1'`, if that has a value. */
  nameOf(record: number): string | undefined {
    const column = this.columns.find(this.settings.displayMember ?? '')
    const value = column && record !== NONE ? column.store.get(record) : null
    return value === null ? undefined : `${column!.name} = ${describeValue(value)}`
  }

  stateOf(slot: number): RowState {
    return slot === NONE ? 'detached' : stateOf(this.rows.original[slot]!, this.rows.current[slot]!)
  }

  inTableOrder(slots: Iterable<number>): number[] {
    return [...slots].sort((a, b) => this.rows.placeOf(a) - this.rows.placeOf(b))
  }

  error(code: ErrorCode, message: string, slot = NONE, column?: DataColumn): RowbindError {
    const row = slot === NONE ? undefined : this.objects.rowAt(slot)
    return new RowbindError(code, message, { table: this.name, row, column: column?.name })
  }

  /** A record of nulls or a copy of `source`. It is freed with the operation unless its row points at it by then. */
  newRecord(slot: number, source = NONE): number {
    const record = this.rows.allocateRecord(slot, source)
    this.loosen(record)
    return record
  }

  /** Points a row at other records, which adds it at `index`, changes it or removes it. Nothing is checked. */
  setRecords(slot: number, original: number, current: number, wantedIndex = Infinity, sequence = 0): void {
    const oldOriginal = this.rows.original[slot]!
    const oldCurrent = this.rows.current[slot]!
    if (original === oldOriginal && current === oldCurrent) return
    const index = Math.min(wantedIndex, this.rows.order.length)
    const change = { table: this, slot, oldOriginal, oldCurrent, original, current, index, sequence }
    this.log.record(change)
    this.apply(change)
    if (this.causes.get(slot) && (original === current || (current === NONE) !== (oldCurrent === NONE)))
      this.setCause(slot, undefined)
    this.set.computed.settle()
    this.log.flush()
  }

  /**
   * Appends records from `allocateRun` as unchanged rows, up to the first whose primary key is taken, and gives how
   * many that was. Observers must hear of each row before the next comes. Without any, all join in one step.
   */
  appendRecords(first: number, count: number): number {
    const { rows } = this
    const primary = this.primaryKey?.key
    const slot = rows.owner[first]!
    let added = 0
    if (!this.observers.isEmpty || this.changed.size > 0) {
      for (; added < count && !primary?.holds(primary.of(first + added)); added++)
        this.setRecords(slot + added, first + added, first + added)
      return added
    }
    const index = primary?.current
    index?.expectUnique()
    while (added < count && (index?.add(first + added, false) ?? true)) added++
    for (const key of this.keys) if (key !== primary) key.followRun(first, added)
    const joined = { oldOriginal: NONE, oldCurrent: NONE, original: first, current: first, sequence: 0 }
    this.log.recordRun(new AppendedRows({ table: this, slot, index: rows.order.length, ...joined }, added))
    rows.linkRun(first, added)
    this.revision += added
    return added
  }

  setCause(slot: number, cause: Cause | undefined): void {
    const previous = this.causes.get(slot)
    if (previous === cause) return
    this.causes.set(slot, cause)
    this.log.record(() => this.causes.set(slot, previous))
  }

  /** Gives a way to set one cause for any of these rows. It logs one entry for all, since they may be a million. */
  causeSetter(slots: readonly number[], cause: Cause): (slot: number) => void {
    const { causes } = this
    const previous = causes.size === 0 ? [] : slots.map((slot) => causes.get(slot))
    this.log.record(() => slots.forEach((slot, i) => causes.set(slot, previous[i])))
    return (slot) => causes.set(slot, cause)
  }

  setProposed(slot: number, record: number): void {
    const { proposed } = this.rows
    const previous = this.rows.proposedOf(slot)
    if (previous === record) return
    const point = (to: number): unknown => (to === NONE ? proposed.delete(slot) : proposed.set(slot, to))
    point(record)
    this.loosen(previous)
    this.log.record(() => point(previous))
  }

  /** Writes into a proposed record, which no index holds. */
  setProposedValue(record: number, column: DataColumn, value: unknown): void {
    const { store } = column
    const previous = store.get(record)
    store.set(record, value)
    this.log.record(() => store.set(record, previous))
  }

  /** Lets an open edit follow its row from one record to the next, in the columns that it has not changed. */
  rebaseEdit(slot: number, from: number, to: number): void {
    const proposed = this.rows.proposedOf(slot)
    if (proposed === NONE || from === NONE || to === NONE) return
    for (const column of this.columns.items) {
      const { store } = column
      if (sameValue(store.get(proposed), store.get(from)))
        this.setProposedValue(proposed, column, store.get(to))
    }
  }

  isTypedInto(slot: number): boolean {
    const row = this.rows.proposedOf(slot) === NONE ? undefined : this.objects.existing(slot)
    return row !== undefined && this.typedInto.has(row)
  }

  /** Writes a computed value into a committed record, which leaves the row's state as it is. */
  setComputedValue(record: number, column: DataColumn, value: unknown): void {
    const write = (to: unknown): unknown => {
      const from = column.store.get(record)
      this.observers.each((observer) => observer.cellChanging?.(record))
      column.store.set(record, to)
      this.revision++
      this.observers.each((observer) => observer.cellChanged?.(record, column, from))
      return from
    }
    const previous = write(value)
    this.log.record(() => write(previous))
  }

  /** Runs many changes with computed columns put off to the end, and one `reset` for each view. */
  bulk(action: () => void): void {
    const observers: { bulkEnded?(): void }[] = []
    this.observers.each((observer) => {
      observers.push(observer)
      observer.bulkStarted?.()
    })
    try {
      holding([this], () => this.set.computed.deferred(action))
    } finally {
      for (const observer of observers) observer.bulkEnded?.()
    }
  }

  undo(change: RowChange): void {
    const { slot, original, current, oldOriginal, oldCurrent } = change
    this.apply({
      ...change,
      oldOriginal: original,
      oldCurrent: current,
      original: oldOriginal,
      current: oldCurrent,
    })
    if (!this.events.has('rowChanged')) return
    const event = { row: this.objects.rowAt(slot), action: 'rollback' as const }
    this.log.soon(() => this.events.emit('rowChanged', event, this.log.report))
  }

  sweep(): void {
    for (const slot of this.rows.sweep(this.looseRecords)) this.objects.release(slot)
    this.looseRecords.length = 0
  }

  /** Frees a detached row that nothing refers to any more. It must run outside any operation. */
  forgetDetached(slot: number): void {
    this.loosen(this.rows.proposedOf(slot))
    this.rows.proposed.delete(slot)
    this.sweep()
  }

  /** Takes up a change of locale or case sensitivity. */
  refreshCollation(): void {
    this.collation = createCollation(this.set.locale, this.caseSensitive)
    for (const column of this.columns.items) column.refreshCollation()
    for (const key of this.keys) key.reset()
    this.locks.reset()
  }

  private apply(change: RowChange): void {
    const { rows } = this
    const { slot, oldOriginal, oldCurrent, original, current } = change
    const before = stateOf(oldOriginal, oldCurrent)
    const after = stateOf(original, current)
    if (before === 'detached') {
      this.objects.hold(slot)
      rows.link(slot, change.index, (change.sequence ||= rows.nextSequence()))
      if (this.objects.existing(slot)?.[ERRORS]?.any) this.withErrors.add(slot)
    } else if (after === 'detached') {
      change.index = rows.unlink(slot)
      change.sequence = rows.sequence[slot]!
      this.withErrors.delete(slot)
    }
    this.revision++
    rows.original[slot] = original
    rows.current[slot] = current
    if (oldOriginal !== original) this.loosen(oldOriginal)
    if (oldCurrent !== current && oldCurrent !== original) this.loosen(oldCurrent)
    if (before !== 'detached' && before !== 'unchanged') this.changeCounts[before]--
    if (after !== 'detached' && after !== 'unchanged') this.changeCounts[after]++
    this.changed.follow(slot, oldOriginal !== oldCurrent)
    for (const key of this.keys) key.follow(change)
    if (!this.observers.isEmpty) this.tellObservers(change)
  }

  private tellObservers(change: RowChange): void {
    this.observers.each((observer) => observer.rowChanged(change))
  }

  /** Frees a record with the operation, unless its row points at it by then. */
  loosen(record: number): void {
    if (record !== NONE && this.looseRecords.push(record) === 1) this.log.sweepLater(this)
  }
}
