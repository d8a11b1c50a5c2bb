import { shallow } from 'zustand/vanilla/shallow'
import { createStore, type StoreApi } from 'zustand/vanilla'
import { type BindingSource, listIsComplete, type RemoteRows } from '../../binding/contract.js'
import { ADDED, childrenAreLoaded, type DataRelation } from '../../data/contract.js'
import { type Strings, watchSource } from '../../react/contract.js'
import type { DataRowView, DataView, ListChange } from '../../views/contract.js'
import type { LookupList } from '../lists/lookup.js'
import { ColumnLayout, type PlacedColumn } from './columns/column-layout.js'
import type { GridColumn } from './columns/grid-column.js'
import { resolveColumns } from './columns/resolve-columns.js'
import type { TableLayout } from './columns/saved-layout.js'
import { type GridHost, type GridOptions, styleFault, styleFor } from './grid-options.js'
import type { GridState } from './grid-state.js'
import type { AnyTableStyle } from './grid-styles.js'
import { ActiveCell } from './interaction/active-cell.js'
import { Editing } from './interaction/editing.js'
import { Refusals } from './interaction/refusals.js'
import { gridsOn } from './mounted-grids.js'
import { readState } from './read-state.js'
import { Details } from './rows/details.js'
import { Lines } from './rows/lines.js'
import { Query } from './rows/query.js'
import { Summary } from './rows/summary.js'
import { Viewport } from './rows/viewport.js'

/** What is drawn before there is an element to measure, as on a server. */
const FIRST_MEASURES = { width: 1200, height: 480, rowHeight: 36 }

/** What a menu is open for, and where. Without a point it opens at the active cell. */
export interface MenuRequest {
  readonly column?: string
  readonly point?: { readonly x: number; readonly y: number }
}

/** One table on show: it joins the grid's parts to a binding source, and publishes what to draw. It needs no React. */
export class GridModel {
  readonly store: StoreApi<GridState>
  readonly query = new Query(this)
  readonly details = new Details(this)
  readonly active = new ActiveCell(this)
  readonly editing = new Editing(this)
  readonly refusals = new Refusals(this)
  readonly viewport: Viewport
  summary!: Summary
  layout!: ColumnLayout
  /** What is wrong with the style. It stays the same object for as long as it is the same fault. */
  fault: Error | undefined
  style!: AnyTableStyle
  columns: readonly GridColumn[] = []
  menu: MenuRequest | undefined
  hasFocus = false
  wantsFocus = false
  /** Rises whenever rows join, leave or move. */
  revision = 0

  private view: DataView | undefined
  private remote: RemoteRows | undefined
  private busy = false
  private stopFollowing: (() => void) | undefined
  private attached = false
  private readonly lookups = new Map<LookupList, () => void>()
  private seen: {
    current?: DataRowView
    view?: DataView
    filter?: unknown
    count?: number
    query?: unknown[]
    remoteRevision?: number
  } = {}

  /** `role` is `root` for the grid's own source, and otherwise says how the user came to this table. */
  constructor(
    readonly source: BindingSource,
    readonly host: GridHost,
    readonly role: 'root' | 'nested' | 'drilled',
  ) {
    this.resolve()
    const rowHeight = this.style.rowHeight ?? FIRST_MEASURES.rowHeight
    this.viewport = new Viewport({ ...FIRST_MEASURES, rowHeight }, () => {
      const { count, details } = this.lines
      const heightOf = (index: number): number => this.details.of(source.at(index)!)!.height ?? 4 * rowHeight
      return { count, tall: details.map(({ line, index }) => ({ line, height: heightOf(index) })) }
    })
    this.store = createStore(() => readState(this))
  }

  get options(): GridOptions {
    return this.host.options
  }

  get strings(): Strings {
    return this.options.wording.strings
  }

  get lines(): Lines {
    const { source } = this
    const { view } = source
    const outline = source.bound.remote
      ? { groups: [], depth: 0, lineCount: source.count - (view.pendingRow ? 1 : 0) }
      : this.summary.outline
    const hasNewLine =
      this.canAdd &&
      (view.stateMask & ADDED) !== 0 &&
      this.placed.some(({ column }) => column.isWritable(true))
    return new Lines(source, outline, this.details.indexes(), hasNewLine)
  }

  get placed(): readonly PlacedColumn[] {
    return this.layout.place(this.rowHeaderWidth, this.viewport.measures.width)
  }

  get rowHeaderWidth(): number {
    return (this.style.rowHeadersVisible === false ? 0 : 32) + (this.nestedRelations.length > 0 ? 24 : 0)
  }

  get headerRows(): ('header' | 'filter')[] {
    const { columnHeadersVisible = true, filterRow } = this.style
    return [...(columnHeadersVisible ? ['header' as const] : []), ...(filterRow ? ['filter' as const] : [])]
  }

  get hasFooter(): boolean {
    return this.placed.some(({ column }) => column.style.total && column.data)
  }

  get isTree(): boolean {
    return this.nestedRelations.length > 0 || this.source.view.settings.groupBy.length > 0
  }

  get canAdd(): boolean {
    return this.source.allowNew && !this.style.readOnly && !this.source.explicitEdit
  }

  /** Whether the rows are a remote list's or a parent's children, and a server may have more. */
  get lacksRows(): boolean {
    const { path, master, remote } = this.source.bound
    if (remote) return !listIsComplete(this.source)
    const parent = master?.current?.row
    return Boolean(path?.down && parent && !childrenAreLoaded(parent, path.down))
  }

  get nestedRelations(): DataRelation[] {
    return this.options.details === 'expand' ? this.relations : []
  }

  get savedLayout(): TableLayout | undefined {
    return this.host.layouts.of(this.source.table.name)
  }

  column(name: string): GridColumn | undefined {
    return this.columns.find((column) => column.name === name)
  }

  editLayout(changes?: Omit<TableLayout, 'name'>): void {
    this.host.layouts.edit(this.source.table.name, changes)
  }

  createChild(source: BindingSource): GridModel {
    return new GridModel(source, this.host, 'nested')
  }

  /** The active cell is to take the focus, wherever that is. */
  requestFocus(): void {
    this.wantsFocus = true
  }

  takeFocusRequest(): boolean {
    const { wantsFocus } = this
    this.wantsFocus = false
    return wantsFocus
  }

  setFocused(focused: boolean): void {
    this.hasFocus = focused
  }

  /** Asks a server again. The grid takes the focus from the button, without scrolling back to the active cell. */
  retry(): void {
    this.source.bound.remote?.retry()
    this.hasFocus = this.wantsFocus = true
  }

  showMenu(menu: MenuRequest | undefined): void {
    this.menu = menu
  }

  /** Follows the source, and the grid's options and layout, until the result is called. */
  attach(): () => void {
    const { events } = this.host.layouts
    const onClose = this.role === 'root' ? undefined : this.options.onDetailsOpen?.(this.source)
    const grids = gridsOn(this.source.table.core)
    grids.add(this)
    const stops = [
      () => grids.delete(this),
      watchSource(this.source, this.refresh),
      this.host.subscribe(this.refresh),
      events.on('edited', this.refresh),
      events.on('restored', () => this.update(() => this.query.restoreSort())),
    ]
    this.attached = true
    this.view = this.seen.view = undefined
    this.refresh()
    return () => {
      for (const stop of [...stops, ...this.lookups.values()]) stop()
      this.lookups.clear()
      this.attached = false
      this.remote?.show(this, undefined)
      this.stopFollowing?.()
      if (typeof onClose === 'function') onClose()
    }
  }

  /** Does something that the user asked for. What it throws is shown as a refusal. */
  run<Result>(action: () => Result): Result | undefined {
    return this.update(() => {
      this.refusals.dismiss()
      try {
        return action()
      } finally {
        // The action has put the focus where it belongs.
        this.seen.current = this.source.current
      }
    })
  }

  /** As `run`, for a key. One that is not the grid's leaves a refusal on show. */
  press(handle: () => boolean): boolean | undefined {
    const restore = this.refusals.keep()
    return this.run(() => handle() || (restore(), false))
  }

  /** As `run`, for what is no new request, such as scrolling: a refusal on show stays. */
  update<Result>(action: () => Result): Result | undefined {
    if (this.busy) return action()
    this.busy = true
    let result: Result | undefined
    try {
      try {
        result = action()
      } catch (error) {
        this.refusals.show(error)
      }
      if (this.attached) this.catchUp()
    } finally {
      this.busy = false
    }
    this.publish()
    return result
  }

  /** Draws again after a change to the viewport alone. */
  publish(): void {
    if (this.busy || !this.attached) return
    this.askForRows()
    this.store.setState((previous) => readState(this, previous), true)
  }

  private askForRows(): void {
    const remote = (this.remote = this.source.bound.remote)
    if (!remote) return
    const { first, last } = this.viewport.lineWindow()
    const { details } = this.lines
    const positionAt = (line: number): number => line - details.filter((detail) => detail.line <= line).length
    remote.show(this, [positionAt(first), positionAt(last)])
  }

  private readonly refresh = (): void => this.update(() => undefined)

  private get relations(): DataRelation[] {
    const { childRelations } = this.source.table
    const wanted = this.style.relations ?? childRelations.map(({ name }) => name)
    return wanted.flatMap((name) => childRelations.filter((relation) => relation.name === name))
  }

  /** Works out the style, the columns and their layout. */
  private resolve(): void {
    const { source, options } = this
    if (source.view !== this.view) this.follow(source.view)
    this.style = styleFor(options, source.table.name, this.role === 'root')
    const fault = styleFault(this.style, source)
    if (fault?.message !== this.fault?.message) this.fault = fault
    const links = options.details === 'drillDown' ? this.relations : []
    this.columns = resolveColumns(source.view, this.style.columns, links, options.wording, this.columns)
    const saved = this.savedLayout?.columns
    if (this.layout?.columns !== this.columns || this.layout.saved !== saved)
      this.layout = new ColumnLayout(this.columns, saved, (columns) => this.editLayout({ columns }))
  }

  private follow(view: DataView): void {
    this.stopFollowing?.()
    this.view = view
    this.summary = new Summary(view)
    this.active.selection = undefined
    if (!this.attached) return
    const stopSummary = this.summary.follow()
    view.followers.add(this.listChanged)
    this.stopFollowing = () => {
      this.stopFollowing = undefined
      view.followers.delete(this.listChanged)
      stopSummary()
      this.details.closeAll()
      this.query.release(view)
    }
  }

  /** A selection is a span of lines, which would now be other rows: Delete must never reach those. */
  private readonly listChanged = (change: ListChange): void => {
    // A page that arrives resets a remote list's view, and moves no row. `catchUp` hears of what does.
    if (change.type === 'itemChanged' || (change.type === 'reset' && this.source.bound.remote)) return
    this.revision++
    this.active.selection = undefined
  }

  private catchUp(): void {
    const { source, query, seen } = this
    const { view, position } = source
    this.resolve()
    this.watchLookups()
    try {
      if (view !== seen.view) query.takeUp(seen.view?.table.name !== view.table.name)
      query.sync()
      // A grid opens on its first row, and not wherever its groups or saved sort have put the source's first.
      if (!seen.query && position === 0 && source.position > 0 && !source.tracker.hasEdit) source.moveTo(0)
    } catch (error) {
      this.refusals.show(error)
    }
    const { current, filter, count } = source
    const filterText = typeof filter === 'string' ? filter : undefined
    const asked = [
      view.table.name,
      view.sort,
      filterText,
      view.stateMask,
      source.master?.current,
      query.revision,
    ]
    // A filter function that is written inline is another at each render, although it lets the same rows through.
    const isNewQuery =
      !shallow(asked, seen.query ?? asked) || (filter !== (seen.filter ?? filter) && count !== seen.count)
    // A row that is current only because the last one has gone is no move, and does not scroll.
    const hasMoved =
      current !== seen.current &&
      (seen.current ? source.indexOf(seen.current) >= 0 : !seen.query && position > 0)
    if (current !== seen.current) this.active.followSource()
    const remoteRevision = source.bound.remote?.revision
    if (remoteRevision !== seen.remoteRevision) this.active.selection = undefined
    this.seen = { current, view, filter, count, query: asked, remoteRevision }
    this.editing.sync()
    // A new master's first row is typed from its start, wherever the last one's typing ended.
    if (isNewQuery && this.active.spot === 'new') this.editing.toFirstWritable()
    if (isNewQuery) this.viewport.scrollTo(0)
    else if (hasMoved) {
      this.summary.expandTo(source.position)
      this.viewport.revealLine(this.lines.ofRow(source.position))
    }
  }

  private watchLookups(): void {
    const lists = new Set(this.columns.flatMap(({ lookup }) => lookup?.list ?? []))
    for (const [list, stop] of this.lookups) if (!lists.has(list) && this.lookups.delete(list)) stop()
    for (const list of lists)
      if (!this.lookups.has(list)) this.lookups.set(list, list.subscribe(this.refresh))
  }
}
