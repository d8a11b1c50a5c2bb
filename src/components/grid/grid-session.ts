import { createStore, type StoreApi } from 'zustand/vanilla'
import { type BindingSource, BindingSourceClass, type ListTracker } from '../../binding/contract.js'
import { type DataRelation, Emitter } from '../../data/contract.js'
import { hasOwnEdit, StrayText } from '../../react/contract.js'
import type { Layouts } from './columns/saved-layout.js'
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

  constructor(
    source: BindingSource,
    public options: GridOptions,
    readonly layouts: Layouts,
  ) {
    this.store = createStore(() => ({ levels: [{ model: new GridModel(source, this, 'root') }] }))
  }

  attach(): () => void {
    const { model } = this.levels[0]!
    const stops = [model.attach(), model.table.source.on('dataSourceChanged', () => this.returnTo(0))]
    // A grid that was only hidden, as by `Activity`, comes back at the level that it was on.
    for (const level of this.levels.slice(1)) this.stops.push(level.model.attach())
    if (this.levels[1]?.relation!.parentTable !== model.table.source.table) this.returnTo(0)
    return () => {
      this.commitChildren()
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
    const { source } = this.levels.at(-1)!.model.table
    source.endEdit()
    const model = new GridModel(new BindingSourceClass(source, relation.name, {}, {}), this, 'drilled')
    this.stops.push(model.attach())
    this.store.setState({ levels: [...this.levels, { model, relation }] })
    model.update(() => model.focus.request())
  }

  /** Commits the row first, and throws if that is refused. */
  back(): boolean {
    const { levels } = this
    if (levels.length === 1) return false
    const {
      editing,
      table: { source },
    } = levels.at(-1)!.model
    if (!editing.close()) return true
    source.endEdit()
    this.returnTo(levels.length - 2)
    const { model } = levels.at(-2)!
    model.update(() => model.focus.request())
    return true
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

  private returnTo(depth: number): void {
    if (this.stops.length <= depth) return
    for (const stop of this.stops.splice(depth).reverse()) stop()
    this.store.setState({ levels: this.levels.slice(0, depth + 1) })
  }
}
