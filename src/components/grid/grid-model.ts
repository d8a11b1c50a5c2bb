import { shallow } from 'zustand/vanilla/shallow'
import { createStore, type StoreApi } from 'zustand/vanilla'
import type { BindingSource, CurrencyManager } from '../../binding/contract.js'
import type { DataRow } from '../../data/contract.js'
import { watchSource } from '../../react/contract.js'
import type { DataRowView, DataView, ListChange } from '../../views/contract.js'
import type { LookupList } from '../lists/lookup.js'
import type { Notice } from '../status/notices.js'
import { mastersOf, watchSubject } from '../status/subject.js'
import { Features } from './features/features.js'
import { GridFocus } from './grid-focus.js'
import type { GridHost } from './grid-options.js'
import type { GridParts } from './grid-parts.js'
import type { GridState } from './grid-state.js'
import { ActiveCell } from './interaction/active-cell.js'
import { Aim } from './interaction/aim.js'
import { Editing } from './interaction/editing.js'
import { LongWork } from './interaction/long-work.js'
import { Refusals } from './interaction/refusals.js'
import { mountGrid } from './mounted-grids.js'
import { readState } from './read-state.js'
import { Query } from './rows/query.js'
import { ShownTable, type TableRole } from './shown-table.js'

/** Makes the parts for one table, keeps them in step with its source, and publishes what to draw. It needs no React. */
export class GridModel implements GridParts {
  readonly table: ShownTable
  readonly query: Query
  readonly focus = new GridFocus()
  readonly active: ActiveCell
  readonly editing: Editing
  readonly refusals: Refusals
  readonly work: LongWork = new LongWork(this)
  readonly features: Features = new Features(this)
  readonly store: StoreApi<GridState>

  private readonly aim: Aim
  private view: DataView | undefined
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
    rowsRevision?: number
  } = {}

  constructor(
    source: BindingSource,
    readonly host: GridHost,
    role: TableRole,
  ) {
    const { focus } = this
    const table = (this.table = new ShownTable(source, host, role, (details) => {
      const grid = new GridModel(details, host, 'nested')
      return { grid, close: grid.attach() }
    }))
    this.query = new Query(table)
    this.active = new ActiveCell(table, focus, () => this.editing.close())
    this.editing = new Editing(table, focus, this.active, host.stray)
    this.aim = new Aim(table, focus, this.active, this.editing, host.stray)
    this.refusals = new Refusals(table, focus, this.active, this.editing, this.query)
    this.store = createStore(() => readState(this))
  }

  /** Follows the source, and the grid's options and layout, until the result is called. */
  attach(): () => void {
    const { source, role, options } = this.table
    const { events } = this.host.layouts
    const onClose = role === 'root' ? undefined : options.onDetailsOpen?.(source)
    const stops = [
      mountGrid(source.table.core, this),
      watchSource(source, this.refresh),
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
      if (role === 'nested') this.aim.interrupt('rowRemoved')
      this.features.stop()
      this.stopFollowing?.()
      if (typeof onClose === 'function') onClose()
    }
  }

  run<Result>(action: () => Result): Result | undefined {
    return this.update(() => {
      this.refusals.dismiss()
      try {
        return action()
      } finally {
        // The action has put the focus where it belongs.
        this.seen.current = this.table.source.current
        this.aim.take()
      }
    })
  }

  press(handle: () => boolean): boolean | undefined {
    const restore = this.refusals.keep()
    return this.run(() => handle() || (restore(), false))
  }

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

  publish(): void {
    if (this.busy || !this.attached) return
    this.table.askForRows()
    this.store.setState((previous) => readState(this, previous), true)
  }

  private readonly refresh = (): void => this.update(() => undefined)

  private follow(view: DataView): void {
    this.stopFollowing?.()
    this.view = view
    this.active.selection = undefined
    const stopTable = this.table.follow()
    const stopKeeping = this.keepSubjects()
    view.followers.add(this.listChanged)
    this.stopFollowing = () => {
      this.stopFollowing = undefined
      view.followers.delete(this.listChanged)
      stopTable()
      stopKeeping()
      this.query.release(view)
    }
  }

  /** Neither a row that was just added nor the parent of these rows gives way to a neighbour without a word. */
  private keepSubjects(): () => void {
    const { table } = this
    const keep = ({ tracker }: CurrencyManager, wants: (row: DataRow) => boolean): (() => void) => {
      tracker.keepers.add(wants)
      return () => tracker.keepers.delete(wants)
    }
    const masters = table.role === 'nested' ? [] : mastersOf(table.source)
    const tell = (notice: Notice, isAsked: boolean): void =>
      this.update(() => void (isAsked || this.refusals.say(notice)))
    const stops = [
      keep(table.source, ({ rowState }) => rowState === 'added'),
      ...masters.map((master) => keep(master, () => true)),
      ...(table.role === 'root' ? masters : []).map((master) =>
        watchSubject(master, () => table.options.wording, tell),
      ),
    ]
    return () => stops.forEach((stop) => stop())
  }

  /** A selection is a span of lines, which would now be other rows: Delete must never reach those. */
  private readonly listChanged = (change: ListChange): void => {
    this.query.noteNewRow()
    if (!this.table.rows.movesRows(change)) return
    this.table.revision++
    this.active.selection = undefined
  }

  private catchUp(): void {
    const { table, query, seen } = this
    const { source, viewport } = table
    const { view, position } = source
    if (view !== this.view) this.follow(view)
    table.resolve()
    this.watchLookups()
    try {
      if (view !== seen.view) query.takeUp(seen.view?.table.name !== view.table.name)
      query.sync()
      this.features.sync()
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
    if (query.revision !== (seen.query?.at(-1) ?? query.revision)) this.refusals.say(undefined)
    if (current !== seen.current) this.active.followSource(hasMoved)
    const rowsRevision = table.rows.revision
    if (rowsRevision !== seen.rowsRevision) this.active.selection = undefined
    this.seen = { current, view, filter, count, query: asked, rowsRevision }
    this.editing.followRow()
    this.aim.check()
    this.editing.sync()
    // A new master's first row is typed from its start, wherever the last one's typing ended.
    if (isNewQuery && this.active.spot === 'new') this.editing.toFirstWritable()
    if (isNewQuery && this.editing.open) this.active.reveal()
    else if (isNewQuery) viewport.scrollTo(0)
    else if (hasMoved) {
      table.rows.expandTo(source.position)
      viewport.revealLine(table.lines.ofRow(source.position))
    }
  }

  private watchLookups(): void {
    const lists = new Set(this.table.columns.flatMap(({ lookup }) => lookup?.list ?? []))
    for (const [list, stop] of this.lookups) if (!lists.has(list) && this.lookups.delete(list)) stop()
    for (const list of lists)
      if (!this.lookups.has(list)) this.lookups.set(list, list.subscribe(this.refresh))
  }
}
