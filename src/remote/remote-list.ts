import type { Include, RestAdapter, TransportQuery } from '../adapters/contract.js'
import type {
  BoundList,
  CurrencyManager,
  GroupsWanted,
  RemoteGroup,
  RemoteRows,
  ServerFigure,
  ServerGroup,
  Span,
} from '../binding/contract.js'
import {
  type Borrower,
  type DataColumn,
  type DataRow,
  type RowNotice,
  type TableCore,
  watchRows,
} from '../data/contract.js'
import type { AggregateName } from '../expression/contract.js'
import type { DataRowView } from '../views/contract.js'
import { ListFigures } from './figures.js'
import { Listing, type PageRows } from './listing.js'
import { PageReader } from './page-reader.js'
import { ListRequest, localSort } from './request.js'
import { ShownList } from './shown-list.js'

export interface RemoteSettings {
  readonly pageSize: number
  readonly maxRows: number
  readonly filterDelay: number
  readonly include: readonly Include[]
  readonly computed: TransportQuery['computed']
  readonly source: TransportQuery['source']
}

/** How often in a row the pages may fail to fit before that is an error. */
const MAX_SHIFTS = 3

/** Decides what a remote list must ask its server for, and asks for one page at a time. */
export class RemoteList implements RemoteRows, Borrower {
  private readonly list: BoundList
  private readonly table: TableCore
  private readonly reader: PageReader
  private readonly shown: ShownList
  private readonly ranges = new Map<object, readonly Span[]>()
  private readonly stops: (() => void)[]
  /** What the source asks for now. While `isStale`, the listing on show is not the answer to it. */
  private request: ListRequest
  private isStale = true
  /** The pages of the next listing that have come so far. */
  private coming: Listing | undefined
  private figures: ListFigures | undefined
  private target: { position: number; from: DataRowView | undefined } | undefined
  private reading: AbortController | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private error: unknown
  private shifts = 0
  private isActive = true

  constructor(
    private readonly source: CurrencyManager,
    private readonly adapter: RestAdapter,
    private readonly settings: RemoteSettings,
  ) {
    const list = (this.list = source.bound)
    const table = (this.table = source.table.core)
    this.request = new ListRequest(list, settings.source)
    this.reader = new PageReader(adapter.connection, table, settings.pageSize, {
      include: settings.include,
      computed: settings.computed,
    })
    const loaded = Array.from({ length: Math.min(source.count, settings.pageSize) }, (_, i) => source.at(i)!)
    const standIns = loaded.flatMap(({ row, isNew }) => (isNew ? [] : row))
    this.shown = new ShownList(source, this.emptyListing().standIn(standIns))
    source.act(() => {
      this.shown.replace(this.shown.listing)
      list.remote = this
    })
    table.coverage.borrowers.add(this)
    this.stops = [
      watchRows(table, (notice) => this.rowChanged(notice)),
      source.tracker.retain(),
      source.subscribe(() => this.follow()),
      adapter.store.subscribe((now, before) => before.saving && !now.saving && this.reload()),
    ]
    this.reload()
  }

  get count(): number {
    return this.shown.arranged.positions.count + (this.list.view.pendingRow ? 1 : 0)
  }

  get revision(): number {
    return this.shown.revision
  }

  get differences(): RemoteRows['differences'] {
    return this.shown.arranged.differences
  }

  get seeking(): number | undefined {
    return this.target && Math.min(this.target.position, this.count - 1)
  }

  get canGroup(): boolean {
    return this.adapter.connection.transport.groups !== undefined
  }

  get outermostGroups(): readonly RemoteGroup[] {
    return this.shown.listing.groups
  }

  positionAt(offset: number): number {
    const { arranged, listing } = this.shown
    return arranged.positions.countBefore(Math.min(offset, listing.total))
  }

  positionOf(index: number): number {
    return this.shown.arranged.positions.positionOf(index)
  }

  indexAt(position: number): number {
    const { view } = this.list
    const { positions } = this.shown.arranged
    return view.pendingRow && position === positions.count ? view.count - 1 : positions.indexAt(position)
  }

  seek(position: number | undefined): void {
    this.target = position === undefined ? undefined : { position, from: this.source.current }
    if (position !== undefined) this.retry()
  }

  show(viewer: object, spans: readonly Span[] | undefined): void {
    if (spans) this.ranges.set(viewer, spans)
    else this.ranges.delete(viewer)
    this.wake()
  }

  figure(aggregate: AggregateName, column: DataColumn, group?: RemoteGroup): ServerFigure {
    if (this.isStale) return this.error === undefined ? 'loading' : 'missing'
    this.figures ??= new ListFigures(this.adapter.connection, this.request, () =>
      this.source.act(() => this.report()),
    )
    return this.figures.get({ aggregate, column: column.name }, group)
  }

  get isOfQuery(): boolean {
    return this.settings.source !== undefined
  }

  async groups({ extraFilters, limit, signal, ...grouping }: GroupsWanted): Promise<readonly ServerGroup[]> {
    const { query } = new ListRequest(this.list, this.settings.source, extraFilters)
    return query ? this.adapter.connection.groups({ ...query, limit }, grouping, signal) : []
  }

  retry(): void {
    this.error = undefined
    this.figures?.retry()
    this.wake()
    this.source.act(() => this.report())
  }

  reload(): void {
    this.restart(0)
    this.report()
  }

  admit(row: DataRow): void {
    this.source.act(() => {
      this.shown.listing.hold(row, 0)
      this.shown.redraw()
    })
  }

  needs(row: DataRow): boolean {
    return this.shown.listing.has(row) || Boolean(this.coming?.has(row))
  }

  /**
   * The server's list may differ once a change is saved, a conflict is resolved their way, or a row on show has gone.
   */
  private rowChanged({ was, is, isRebased, row }: RowNotice): void {
    if (isRebased && (was === 'unchanged' ? is === 'detached' && row && this.needs(row) : was !== 'detached'))
      this.restart(0)
  }

  /** The source goes back to filtering and sorting the rows that are loaded. */
  stop(): void {
    if (!this.isActive) return
    this.isActive = false
    this.cancel()
    for (const stop of this.stops) stop()
    this.table.coverage.borrowers.delete(this)
    this.source.act(() => {
      this.list.remote = this.list.progress = undefined
      this.list.view.configure({ ranking: null, sort: localSort(this.table, this.list.view.sort) })
    })
  }

  private emptyListing(): Listing {
    return new Listing(this.table, this.request, undefined, this.settings.pageSize)
  }

  private cancel(): void {
    clearTimeout(this.timer)
    this.reading?.abort()
    this.figures?.stop()
    this.timer = this.reading = this.figures = this.coming = this.error = undefined
  }

  private restart(delay: number): void {
    // A save that ends during a pause in the typing must not cut the pause short.
    if (this.isStale && this.timer !== undefined && delay === 0) return
    this.cancel()
    this.isStale = true
    this.wake(delay)
  }

  private wake(delay = 0): void {
    if (this.isActive && !this.reading) this.timer ??= setTimeout(() => void this.work(), delay)
  }

  private follow(): void {
    const { source, shown, request: before } = this
    if (source.bound !== this.list) return
    const request = new ListRequest(this.list, this.settings.source)
    if (request.equals(before)) {
      if (!this.isStale && shown.listing.dismissGuests()) source.act(() => shown.redraw())
      this.wake()
      return this.report()
    }
    this.request = request
    this.target = undefined
    this.restart(request.filter === before.filter ? 0 : this.settings.filterDelay)
    if (request.masterRow !== before.masterRow) source.act(() => shown.replace(this.emptyListing()))
    else this.commitEdit()
    this.report()
  }

  /** The current row is about to leave the list. If its edit is refused, it stays, with its errors. */
  private commitEdit(): void {
    const { edit } = this.source
    if (!edit?.isDirty || edit.begun || edit.item.isNew) return
    try {
      this.source.endEdit()
    } catch {
      // The source has raised dataError.
    }
  }

  /** The pages of the listing on show that someone is looking at, or soon will be, the most urgent first. */
  private wantedPages(margin: number): number[] {
    const { listing, arranged } = this.shown
    const { seeking, source } = this
    const at = seeking ?? Math.max(0, source.position)
    const spans = [[at, at] as const, ...[...this.ranges.values()].flat()]
    const pages = new Set<number>()
    for (const reach of [0, margin]) {
      for (const [first, last] of spans) {
        const [from, to] = [Math.max(0, first - reach), Math.max(0, last + reach)].map((position) =>
          listing.pageOf(Math.min(arranged.positions.offsetAt(position), listing.total - 1)),
        )
        for (let page = Math.max(0, from!); page <= to!; page++) pages.add(page)
      }
    }
    return [...pages]
  }

  private async work(): Promise<void> {
    this.timer = undefined
    if (this.error !== undefined) return
    const { listing } = this.shown
    const wanted = this.wantedPages(Math.ceil(this.settings.pageSize / 4))
    const page = wanted.find((each) => !listing.pages.has(each))
    // A change made here may have put a loaded row at the position that was asked for.
    if (!this.isStale && page === undefined) return this.target && this.install(() => {})
    const { signal } = (this.reading = new AbortController())
    try {
      this.report()
      await (this.isStale ? this.open(signal) : this.extend(page!, signal))
    } catch (error) {
      if (!signal.aborted) this.fail(error)
    }
    if (signal.aborted) return
    this.reading = undefined
    this.wake()
    this.report()
  }

  /** The same rows are read again wherever they are on show, and take the old ones' place all at once. */
  private async open(signal: AbortSignal): Promise<void> {
    const { request, reader, shown } = this
    const [first = 0, ...others] = request.equals(shown.listing.request) ? this.wantedPages(0) : []
    const groups = await reader.groups(request, signal)
    const [total, rows, edges] = await reader.open(request, first, signal)
    if (signal.aborted) return
    // Someone has added or deleted rows between the two answers. If that keeps happening, the last ones will have to do.
    const isShifted = groups && groups.reduce((sum, { count }) => sum + count, 0) !== total
    if (isShifted && ++this.shifts <= MAX_SHIFTS) return this.reload()
    if (groups) this.shifts = 0
    const listing = (this.coming = new Listing(this.table, request, total, this.settings.pageSize))
    listing.groups = groups ?? []
    const last = listing.pageOf(total - 1)
    if (first <= last) listing.edges.set(first, edges)
    if (first <= last) listing.addPage(first, rows.slice(0, total - first * this.settings.pageSize))
    for (const page of first > last ? [last, ...others] : others) {
      if (page < 0 || page > last || listing.pages.has(page)) continue
      const more = await reader.extend(listing, page, signal)
      if (signal.aborted) return
      if (more) listing.addPage(page, more)
    }
    const row = this.source.current?.row
    if (
      request.source &&
      row &&
      !listing.has(row) &&
      request.equals(shown.listing.request) &&
      (await reader.lacks(request, row, signal))
    )
      listing.departed = row
    if (signal.aborted) return
    this.isStale = false
    this.coming = undefined
    this.install(() => shown.replace(listing))
  }

  private async extend(page: number, signal: AbortSignal): Promise<void> {
    const { listing } = this.shown
    const rows = await this.reader.extend(listing, page, signal)
    if (signal.aborted) return
    if (!rows) return this.shifted()
    this.shifts = 0
    this.install(() => this.addPage(listing, page, rows))
  }

  /** A server that never gives the same order twice would otherwise be asked for ever. */
  private shifted(): void {
    if (++this.shifts <= MAX_SHIFTS) return this.reload()
    this.shifts = 0
    const message = `The server's pages of ${this.table.name} do not fit together. Its rows keep changing, or their order is not stable.`
    throw this.table.error('BadResponse', message)
  }

  private addPage(listing: Listing, page: number, rows: PageRows): void {
    const { pageSize, maxRows } = this.settings
    const wanted = new Set([page, ...this.wantedPages(Math.ceil(pageSize / 4))])
    listing.addPage(page, rows)
    const farthestFirst = [...listing.pages.keys()].sort((a, b) => Math.abs(b - page) - Math.abs(a - page))
    for (const other of farthestFirst) {
      if (listing.pages.size * pageSize > maxRows && !wanted.has(other))
        listing.dropPage(other, this.source.current?.row)
    }
    this.shown.redraw()
  }

  /** Changes what is on show, makes the move that was waiting for it, and frees the rows that have left. */
  private install(change: () => void): void {
    const { source, target } = this
    source.act(() => {
      // If the user has since gone to another row or begun to type, the waiting move is dropped.
      if (target && (target.from !== source.current || source.tracker.hasEdit)) this.target = undefined
      const { current, position } = source
      change()
      // Next and Previous mean the neighbour, wherever other people's changes have put the current row.
      if (this.target && Math.abs(this.target.position - position) === 1 && source.current === current)
        this.target.position = Math.max(0, this.target.position + source.position - position)
      const index = this.seeking === undefined ? -1 : this.indexAt(this.seeking)
      if (index >= 0) source.tracker.moveTo(index)
      if (index >= 0 || this.count === 0) this.target = undefined
      else if (this.target) this.target.from = source.current
      this.reader.giveBack()
    })
  }

  private fail(error: unknown): void {
    const { source, shown } = this
    this.error = error
    this.coming = undefined
    // Rows from another filter or sort must not pass for the answer to this one.
    if (!shown.listing.isAnswer || !this.request.equals(shown.listing.request))
      this.install(() => shown.replace(this.emptyListing()))
    source.act(() => source.emit('dataError', { error, errors: [] }))
  }

  private report(): void {
    const { list, source, reading, isStale } = this
    const loading =
      this.error === undefined && (isStale || reading !== undefined || this.target !== undefined)
    const error = this.error ?? this.figures?.error
    if (!this.isActive || (list.progress?.loading === loading && list.progress.error === error)) return
    source.act(() => (list.progress = { loading, error }))
  }
}
