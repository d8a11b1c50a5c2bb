import {
  checkedChoices,
  type ColumnName,
  type DataRow,
  DataTable,
  Emitter,
  type Inputs,
  MODIFIED_CURRENT,
  RecordFilter,
  relationOf,
  resolveIndex,
  type RowFilter,
  RowMembers,
  type RowStateFilter,
  type Shape,
  stateMask,
  type TableCore,
} from '../data/contract.js'
import { computeOver, NONE, requireRecord, SLOT, TABLE } from '../data/bulk.js'
import { RowbindError, type TypedValue } from '../values/contract.js'
import type { ChildViewOptions, DataRowView } from './data-row-view.js'
import { PendingRow } from './pending-row.js'
import { type PropertyChange, watchProperties } from './property-changes.js'
import { currentRecordOf, linkToChildren, type RowLink, sameLink, watchRow } from './row-link.js'
import { RowViews } from './row-views.js'
import { toTable, type ToTableOptions } from './to-table.js'
import type { KeptSnapshot } from './row-snapshot.js'
import { type ListChange, ViewIndex } from './view-index.js'
import { searchView } from './view-search.js'
import {
  checkViewOptions,
  type DataViewOptions,
  DEFAULT_SETTINGS,
  type ViewSettings,
} from './view-settings.js'

/** A live, filtered and sorted list of a table's rows. */
export class DataView<T extends Shape = Shape> implements Iterable<DataRowView<T>> {
  /** The table whose rows it shows. */
  readonly table: DataTable<T>
  /** @internal */
  readonly pending: PendingRow = new PendingRow(this as DataView, (change) => this.announce(change))
  /** @internal Binding sources, which hear of each change before any listener and must change nothing. */
  readonly followers = new Set<(change: ListChange) => void>()
  /** @internal Running totals, which hear of each record that joins or leaves. A `reset` may make them void. */
  readonly tallies = new Set<(record: number, by: 1 | -1) => void>()
  /** @internal Keeps the observer of a followed parent row alive. */
  parentWatcher: object | undefined
  /** @internal */
  settings = DEFAULT_SETTINGS

  /** @internal */
  private readonly core: TableCore
  /** @internal */
  private index: ViewIndex | undefined
  /** @internal */
  private attached = true
  /** @internal */
  private moves = 0
  /** @internal */
  private readonly events = new Emitter<{ listChanged: ListChange }>()
  /** @internal The row views for current versions, and for original ones shown beside them. */
  private readonly items: readonly [RowViews, RowViews]
  /** @internal */
  readonly snapshots = new WeakMap<object, KeptSnapshot>()

  constructor(table: DataTable<T>, options: DataViewOptions<T> = {}) {
    if (!(table instanceof DataTable))
      throw new RowbindError('Argument', 'A DataView needs a DataTable to show.')
    this.table = table
    this.core = table.core
    const untyped = this as DataView
    this.items = [new RowViews(untyped, this.core, false), new RowViews(untyped, this.core, true)]
    checkViewOptions(options as DataViewOptions)
    this.configure(options as DataViewOptions)
  }

  /** Expression text, or a function of a row's values. Rows that fail it are left out. */
  get rowFilter(): RowFilter<T> {
    return this.settings.rowFilter
  }

  set rowFilter(rowFilter: RowFilter<T>) {
    this.configure({ rowFilter: (rowFilter as RowFilter) ?? '' })
  }

  /** Columns, each with an optional direction: `'Name, Price DESC'`. */
  get sort(): string {
    return this.settings.sort
  }

  set sort(sort: string) {
    this.configure({ sort: sort ?? '' })
  }

  /** Which rows to show, by their state and version. */
  get rowStateFilter(): RowStateFilter {
    return this.settings.rowStateFilter
  }

  set rowStateFilter(rowStateFilter: RowStateFilter) {
    this.configure({ rowStateFilter })
  }

  /** Whether rows may be added. */
  get allowNew(): boolean {
    return this.settings.allowNew
  }

  set allowNew(allowNew: boolean) {
    this.configure({ allowNew })
  }

  /** Whether rows may be changed. */
  get allowEdit(): boolean {
    return this.settings.allowEdit
  }

  set allowEdit(allowEdit: boolean) {
    this.configure({ allowEdit })
  }

  /** Whether rows may be deleted. */
  get allowDelete(): boolean {
    return this.settings.allowDelete
  }

  set allowDelete(allowDelete: boolean) {
    this.configure({ allowDelete })
  }

  /** The number of rows, with the pending one. */
  get count(): number {
    return (this.index?.list.length ?? 0) + (this.pendingRow ? 1 : 0)
  }

  /** Works as an array's `at` does. A row keeps the same row view for life. */
  at(index: number): DataRowView<T> | undefined {
    const committed = this.index?.list.length ?? 0
    const { row } = this.pending
    const resolved = resolveIndex(index, row ? committed + 1 : committed)
    if (resolved < 0) return undefined
    if (resolved === committed) return this.itemFor(row!)
    const record = this.index!.at(resolved)
    const { rows, objects } = this.core
    return this.itemFor(objects.rowAt(rows.owner[record]!), this.isOriginalTwin(record))
  }

  /** -1 for a row that the view does not show. */
  indexOf(item: DataRowView<T> | DataRow<T>): number {
    const row = (item instanceof RowMembers ? item : (item as DataRowView<T> | undefined)?.row) as
      DataRow | undefined
    if (row && row === this.pendingRow) return this.count - 1
    const { rows } = this.core
    if (!this.index || row?.[TABLE] !== this.core || !rows.inTable(row[SLOT])) return -1
    const index = this.items[1].existing(row) === item ? -1 : this.index.indexOf(rows.current[row[SLOT]]!)
    return index >= 0 ? index : this.index.indexOf(rows.original[row[SLOT]]!)
  }

  /** Goes over the rows that the view had at the start, so it is safe to edit or delete them on the way. */
  *[Symbol.iterator](): Iterator<DataRowView<T>> {
    const { rows, objects } = this.core
    const { pendingRow } = this
    const start = rows.nextSequence()
    // Each record gives way to its slot, which is inverted for an original shown beside its current version.
    const slots = this.records()
    for (let i = 0; i < slots.length; i++) {
      const slot = rows.owner[slots[i]!]!
      slots[i] = this.isOriginalTwin(slots[i]!) ? ~slot : slot
    }
    for (let i = 0; i < slots.length; i++) {
      const isTwin = slots[i]! < 0
      const slot = isTwin ? ~slots[i]! : slots[i]!
      if (rows.heldSince(slot, start)) yield this.itemFor(objects.rowAt(slot), isTwin)
    }
    if (pendingRow?.hasVersion('default')) yield this.itemFor(pendingRow)
  }

  /** The index of the first row with these values in the sort columns, or -1. */
  find(...key: readonly unknown[]): number {
    const [first = -1] = searchView(this.core, this.index, key)
    return first
  }

  /** The rows with these values in the sort columns. */
  findRows(...key: readonly unknown[]): DataRowView<T>[] {
    return Array.from(searchView(this.core, this.index, key), (index) => this.at(index)!)
  }

  /** As a table's `computeTyped`, over the committed rows that the view shows. */
  computeTyped(expression: string): TypedValue {
    return computeOver(this.core, expression, this.records())
  }

  /** As a table's `compute`, over the committed rows that the view shows. */
  compute(expression: string): TypedValue['value'] {
    return this.computeTyped(expression).value
  }

  /** Starts a pending row, which comes last and joins the table at its `endEdit`. An earlier one is committed. */
  addNew(values?: Partial<Inputs<T>>): DataRowView<T> {
    const { core } = this
    if (!this.allowNew || !this.index)
      throw core.error('Data', `This view of ${core.name} does not allow new rows.`)
    return core.log.batch(() => {
      if (this.pendingRow) this.itemFor(this.pendingRow).endEdit()
      return this.itemFor(this.pending.start(values))
    })
  }

  /** Deletes the row at an index. */
  delete(index: number): void {
    const item = index < 0 ? undefined : this.at(index)
    if (!item)
      throw this.core.error(
        'IndexOutOfRange',
        `This view has ${this.count} rows, and none at index ${index}.`,
      )
    item.delete()
  }

  /** Copies the rows on show into a new table that stands alone. */
  toTable(options: ToTableOptions<T> = {}): DataTable {
    const records = Array.from(this, ({ row, rowVersion }) =>
      requireRecord(this.core, row[SLOT], rowVersion === 'original' ? 'original' : 'default'),
    )
    return toTable(this.core, records, options as ToTableOptions)
  }

  /** Listens to changes in the list, each as it happens. Call the result to stop. */
  on(name: 'listChanged', listener: (change: ListChange) => void): () => void
  /** Listens to each committed change of a value in one of its row views, whoever made it. */
  on(
    name: 'propertyChanged',
    listener: (change: { readonly item: DataRowView<T>; readonly column: ColumnName<T> }) => void,
  ): () => void
  on(name: 'listChanged' | 'propertyChanged', listener: (change: never) => void): () => void {
    checkedChoices(name, ['listChanged', 'propertyChanged'], 'view event')
    if (name === 'propertyChanged')
      return watchProperties(this as DataView, listener as (change: PropertyChange) => void)
    const off = this.events.on(name, listener as (change: ListChange) => void)
    this.core.observers.pin(this, true)
    return () => {
      off()
      this.core.observers.pin(this, !this.events.isEmpty)
    }
  }

  /** Stops following the table, and empties the view. One with no listeners is also collected without this. */
  dispose(): void {
    if (this.pendingRow) this.pending.finish(false)
    this.index?.detach()
    this.index = this.parentWatcher = undefined
    this.core.observers.pin(this, false)
  }

  /** @internal */
  get pendingRow(): DataRow | undefined {
    return this.pending.row
  }

  /** @internal */
  get isDisposed(): boolean {
    return !this.index
  }

  /** @internal */
  get stateMask(): number {
    return this.index?.query.stateMask ?? stateMask(this.rowStateFilter)
  }

  /** @internal Differs once rows have joined, left or moved. Undefined while the view is not following its table. */
  get arrangement(): number | undefined {
    return this.attached ? this.moves : undefined
  }

  /** @internal Running totals outlast a `reset` if this is defined, and the same as at the one before. */
  get edition(): object | undefined {
    return this.index?.edition
  }

  /** @internal The committed records on show, in order. */
  records(): Int32Array {
    return this.index?.list.toArray() ?? new Int32Array()
  }

  /** @internal The committed record at an index, which must not be the pending row's. */
  recordAt(index: number): number {
    return this.index!.list.at(index)
  }

  /** @internal Changes several settings for the cost of one. If any is refused, all stay as they were. */
  configure(changes: Partial<ViewSettings>): void {
    const { settings: before, index: previous } = this
    // Comparers belong to the sort that they came with.
    if (changes.sort !== undefined && changes.sort !== before.sort)
      changes = { comparers: DEFAULT_SETTINGS.comparers, ...changes }
    const changed = (Object.keys(DEFAULT_SETTINGS) as (keyof ViewSettings)[]).filter(
      (name) => changes[name] !== undefined && changes[name] !== before[name],
    )
    const settings = { ...before, ...Object.fromEntries(changed.map((name) => [name, changes[name]])) }
    const { rowFilter, extraFilters, sort, link, groupBy, comparers, ranking } = settings
    ranking?.check(settings)
    const mask = stateMask(settings.rowStateFilter)
    const differs = changed.filter((name) => name !== 'rowStateFilter' || mask !== previous?.query.stateMask)
    if (!previous || differs.some((name) => !name.startsWith('allow'))) {
      const query = { filters: [rowFilter, ...extraFilters], sort, stateMask: mask, link, groupBy, comparers }
      const ranked = ranking && {
        ...{ sort: '', stateMask: mask, link, rankOf: ranking.rankOf },
        filters: [new RecordFilter((record) => ranking.rankOf(record) !== undefined, 'true')],
      }
      this.index = new ViewIndex(
        this.core,
        { ...(ranked ?? query), heldSlot: settings.held?.[SLOT], spared: settings.spared },
        (change, slot) => {
          if (change.type === 'reset' || change.type === 'itemDeleted') this.core.log.afterBatch(this.tidy)
          this.pending.relay(change, slot)
        },
        (record, by) => this.tallies.forEach((tally) => tally(record, by)),
      )
      previous?.detach()
      if (this.attached) this.index.attach()
    }
    this.settings = settings
    if (previous && differs.length > 0) this.core.log.operation(() => this.announce({ type: 'reset' }))
  }

  /** @internal As `configure({ link })`, which a detail does at each move of its master, but with the same index. */
  relink(link: RowLink): void {
    if (!this.index || this.settings.ranking || this.settings.held) return this.configure({ link })
    this.index.relink(link)
    this.settings = { ...this.settings, link }
    this.core.log.operation(() => this.announce({ type: 'reset' }))
  }

  /** @internal A view that is not attached costs its table nothing and raises no events, but can be read. */
  setAttached(attached: boolean): void {
    this.attached = attached
    this.moves++
    if (attached) this.index?.attach()
    else this.index?.detach()
  }

  /** @internal */
  childView(row: DataRow, name: string, { followParent, ...options }: ChildViewOptions = {}): DataView {
    const relation = relationOf(this.core, 'parent', name)
    const version = this.itemFor(row).rowVersion === 'original' ? 'original' : 'default'
    const link = linkToChildren(
      relation,
      followParent ? currentRecordOf(row) : requireRecord(this.core, row[SLOT], version),
    )
    // ADO.NET's child view, unlike getChildRows, takes a null key to match null keys.
    const fixed = followParent || link.values.size > 0 ? link : { ...link, values: new Set([null]) }
    const view = new DataView(relation.childTable, { ...options, link: fixed } as DataViewOptions)
    const relink = (): void => {
      const link = linkToChildren(relation, currentRecordOf(row))
      if (view.parentWatcher && !sameLink(link, view.settings.link)) view.relink(link)
    }
    if (followParent) view.parentWatcher = watchRow(row, relink)
    return view
  }

  /** @internal */
  itemFor(row: DataRow, isOriginalTwin = false): DataRowView<T> {
    return this.items[isOriginalTwin ? 1 : 0].of(row) as unknown as DataRowView<T>
  }

  /** @internal */
  private isOriginalTwin(record: number): boolean {
    const { rows } = this.core
    const current = rows.current[rows.owner[record]!]
    return current !== record && current !== NONE && (this.stateMask & MODIFIED_CURRENT) !== 0
  }

  /** @internal */
  private readonly tidy = (): void => this.items.forEach((items) => items.tidy())

  /** @internal */
  private announce(change: ListChange): void {
    const { log } = this.core
    if (change.type !== 'itemChanged') this.moves++
    for (const follow of this.followers) follow(change)
    if (this.events.isEmpty) return
    log.soon(() => {
      // Listeners are told of single changes only while there is an index to find them in.
      void this.count
      this.events.emit('listChanged', change, log.report)
    })
  }
}
