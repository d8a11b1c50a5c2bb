import { createStore, type StoreApi } from 'zustand/vanilla'
import {
  type BindingSource,
  BindingSourceClass,
  listIsComplete,
  type ListTracker,
} from '../../binding/contract.js'
import { type DataRelation, type DataRow, Emitter } from '../../data/contract.js'
import { hasOwnEdit, StrayText } from '../../react/contract.js'
import type { Notice } from '../status/notices.js'
import { watchSubject } from '../status/subject.js'
import type { Layouts } from './columns/saved-layout.js'
import { type PathStep, readPath, rowAt, stepTo, writePath } from './drill-path.js'
import { GridModel } from './grid-model.js'
import type { GridHost, GridOptions } from './grid-options.js'

/** A table on the drill-down path. All but the first were reached through a relation. */
export interface Level {
  readonly model: GridModel
  readonly relation?: DataRelation
}

function hasText({ edit, details }: ListTracker): boolean {
  return Boolean(edit?.texts.size) || [...details].some(hasText)
}

/** One `DataGrid`: its options, its layouts, and the path of tables that the user has drilled down. */
export class GridSession implements GridHost {
  readonly store: StoreApi<{ readonly levels: readonly Level[] }>
  readonly stray = new StrayText(() => this.events.emit('changed', undefined))
  private readonly events = new Emitter<{ changed: void }>()
  /** How to stop each level after the first. */
  private readonly stops: (() => void)[] = []
  /** The path that the application knows of. */
  private told = ''
  /** The path that it has asked for, until the rows on the way have come. */
  private wanted: readonly PathStep[] | undefined
  private isTravelling = false
  /** The parent of each level after the first, when the grid was last hidden. */
  private parents: (DataRow | undefined)[] = []

  constructor(
    source: BindingSource,
    public options: GridOptions,
    readonly layouts: Layouts,
  ) {
    this.store = createStore(() => ({ levels: [{ model: new GridModel(source, this, 'root') }] }))
  }

  attach(): () => void {
    const { model } = this.levels[0]!
    const { source } = model.table
    const stops = [
      model.attach(),
      source.on('dataSourceChanged', () => this.returnTo(0)),
      source.subscribe(this.followPath),
    ]
    // A grid that was only hidden, as by `Activity`, comes back at the level that it was on, if its parents are there.
    for (const [depth, level] of this.levels.slice(1).entries()) this.start(level, this.levels[depth]!.model)
    const lost = this.parents.findIndex(
      (row, depth) => row !== this.levels[depth]!.model.table.source.current?.row,
    )
    if (lost >= 0) this.returnTo(lost)
    return () => {
      this.commitChildren()
      this.parents = this.levels.slice(0, -1).map(({ model }) => model.table.source.current?.row)
      for (const stop of [...this.stops.splice(0).reverse(), ...stops]) stop()
    }
  }

  configure(options: GridOptions): void {
    this.options = options
    this.events.emit('changed', undefined)
  }

  subscribe(listener: () => void): () => void {
    return this.events.on('changed', listener)
  }

  drillInto(relation: DataRelation): void {
    this.travel(() => this.descend(relation))
    this.takeFocus()
  }

  /** Commits the row first, and throws if that is refused. */
  back(): boolean {
    if (this.levels.length === 1) return false
    if (this.travel(() => this.ascend())) this.takeFocus()
    return true
  }

  /** Goes up and down to a path, as soon as its rows are there. */
  showPath(path: string): void {
    if (path === this.told) return
    this.told = path
    this.wanted = readPath(path)
    this.followPath()
  }

  leave(): void {
    const { source } = this.levels.at(-1)!.model.table
    // Text that is still there has been refused, and asking again would take the focus back to it.
    if (!this.options.isAlone || !hasOwnEdit(source.tracker) || hasText(source.tracker)) return
    try {
      source.endEdit()
    } catch (error) {
      // A refused row keeps its edit and shows why.
      if (!source.edit?.errors.length) throw error
    }
  }

  /** The sources of nested and drilled tables end with the grid, and what was typed into them must not. */
  private commitChildren(): void {
    for (const { model, relation } of this.levels.toReversed()) {
      try {
        if (relation) model.table.source.endEdit()
        else model.table.details.commit()
      } catch (error) {
        this.options.reportError(error)
      }
    }
  }

  private get levels(): readonly Level[] {
    return this.store.getState().levels
  }

  private get last(): GridModel {
    return this.levels.at(-1)!.model
  }

  private get steps(): PathStep[] {
    return this.levels.slice(1).flatMap(({ relation }, depth): PathStep[] => {
      const row = this.levels[depth]!.model.table.source.current?.row
      return row?.hasVersion('current') ? [stepTo(row, relation!.name)] : []
    })
  }

  private takeFocus(): void {
    const { last } = this
    last.update(() => last.focus.request())
  }

  /** Makes a move that the user has asked for, which is a step in a browser's history. */
  private travel<Result>(move: () => Result): Result {
    this.wanted = undefined
    this.isTravelling = true
    try {
      return move()
    } finally {
      this.isTravelling = false
      this.tell(false)
    }
  }

  private tell(replace: boolean): void {
    const path = writePath(this.steps)
    if (path !== this.told) this.options.onPathChange?.((this.told = path), { replace })
    this.told = path
  }

  private readonly followPath = (): void => {
    if (this.isTravelling) return
    if (!this.wanted) return this.tell(true)
    const { last, wanted } = this
    const hadFocus = last.focus.isWithin
    this.isTravelling = true
    // A refusal is shown, and leaves the grid where it is.
    const outcome = last.update(() => this.approach(wanted)) ?? 'refused'
    this.isTravelling = false
    if (hadFocus && last !== this.last) this.takeFocus()
    if (outcome === 'waiting') return
    this.wanted = undefined
    if (outcome === 'missing') this.say({ text: last.table.strings.pathNotFound, tone: 'news' })
    this.tell(outcome !== 'refused')
  }

  private approach(wanted: readonly PathStep[]): 'there' | 'waiting' | 'missing' | 'refused' {
    const isOnTheWay = (): boolean =>
      writePath(this.steps) === writePath(wanted.slice(0, this.levels.length - 1))
    while (!isOnTheWay() && this.levels.length > 1) if (!this.ascend()) return 'refused'
    for (const step of wanted.slice(this.levels.length - 1)) {
      const { table, query, editing } = this.last
      const { source } = table
      const { relation } =
        table.columns.find(
          (column) => column.relation && encodeURIComponent(column.relation.name) === step[1],
        ) ?? {}
      const row = rowAt(source.table, step)
      if (relation && !row && (!listIsComplete(source) || source.table.rows.count === 0)) return 'waiting'
      if (row && source.indexOf(row) < 0) query.clear()
      if (!relation || !row || source.indexOf(row) < 0) return 'missing'
      if (!editing.close() || !source.moveTo(source.indexOf(row))) return 'refused'
      this.descend(relation)
    }
    return 'there'
  }

  private descend(relation: DataRelation): void {
    const parent = this.last
    const { source } = parent.table
    const { current } = source
    // The link of a row that is not committed yet must not lead to a neighbour's children.
    const keep = (): boolean => true
    source.tracker.keepers.add(keep)
    try {
      source.endEdit()
    } finally {
      source.tracker.keepers.delete(keep)
    }
    if (source.current !== current) return
    const level = {
      relation,
      model: new GridModel(new BindingSourceClass(source, relation.name, {}, {}), this, 'drilled'),
    }
    this.start(level, parent)
    this.store.setState({ levels: [...this.levels, level] })
  }

  private ascend(): boolean {
    const { editing, table } = this.last
    if (!editing.close()) return false
    table.source.endEdit()
    this.returnTo(this.levels.length - 2)
    return true
  }

  /** A level belongs to its parent row, and ends when that leaves its list. */
  private start({ model }: Level, parent: GridModel): void {
    const depth = this.stops.length
    const end = (notice: Notice): void => {
      const { last } = this
      // It keeps what was being typed.
      last.update(() => undefined)
      const hadFocus = last.focus.isWithin
      this.returnTo(depth)
      if (hadFocus) this.takeFocus()
      this.say(notice)
      this.followPath()
    }
    const stops = [
      model.attach(),
      watchSubject(parent.table.source, () => this.options.wording, end),
      model.table.source.subscribe(this.followPath),
    ]
    this.stops.push(() => stops.forEach((stop) => stop()))
  }

  private say(notice: Notice): void {
    const { last } = this
    last.update(() => last.refusals.say(notice))
  }

  private returnTo(depth: number): void {
    if (this.stops.length <= depth) return
    for (const stop of this.stops.splice(depth).reverse()) stop()
    this.store.setState({ levels: this.levels.slice(0, depth + 1) })
  }
}
