import { createStore, type StoreApi } from 'zustand/vanilla'
import type { DataSet } from '../../../data/contract.js'
import { RowbindError } from '../../../values/contract.js'
import { arrange, placeRest, type Places, type Point } from './arrange.js'
import { dataSetOf, type Design, designOf } from './design.js'

const MAX_STEPS = 200

/** What the property panel shows, by index so that renaming keeps it. With no table and no link, it is the schema. */
export interface Selection {
  readonly table?: number
  readonly column?: number
  readonly link?: number
  /** It has just been added, so its name is what to type first. */
  readonly isNew?: boolean
}

interface Moment {
  readonly design: Design
  readonly places: Places
  readonly selection: Selection
}

export interface DesignerState extends Moment {
  readonly past: readonly Moment[]
  readonly future: readonly Moment[]
  /** Rises whenever the whole diagram is laid out anew. */
  readonly arrangements: number
  /** The design as it was opened or last saved, and the file that it went to. */
  readonly saved: { readonly design: Design; readonly file?: string }
}

export type Edit = (design: Design) => Design

/** A design, its diagram and their undo history. It knows nothing of React. */
export class DesignerModel {
  readonly store: StoreApi<DesignerState>
  /** What the design started from, and can take tables from again. */
  readonly source: Design
  /** The box that the last step moved, so that a drag or a run of arrow keys is one step. */
  private moving: string | undefined

  constructor(dataSet: Pick<DataSet, 'core'>) {
    const design = (this.source = designOf(dataSet))
    this.store = createStore<DesignerState>(() => ({
      design,
      places: arrange(design),
      selection: {},
      past: [],
      future: [],
      arrangements: 0,
      saved: { design },
    }))
  }

  get isSaved(): boolean {
    const { design, saved } = this.store.getState()
    return design === saved.design
  }

  /** Why an edit would be refused, if it would. */
  check(edit: Edit): string | undefined {
    const outcome = this.attempt(edit)
    return typeof outcome === 'string' ? outcome : undefined
  }

  /** Makes an edit as one step, or gives the reason why not and changes nothing. */
  apply(edit: Edit, selection?: Selection): string | undefined {
    const design = this.attempt(edit)
    if (typeof design === 'string') return design
    const state = this.store.getState()
    const before = state.design.tables
    const names = new Set(design.tables.map(([name]) => name))
    const places = new Map<string, Point>()
    design.tables.forEach(([name], i) => {
      // A table that stands where one of another name stood has been renamed.
      const former =
        before.length === design.tables.length && !names.has(before[i]![0]) ? before[i]![0] : name
      if (state.places.has(former)) places.set(name, state.places.get(former)!)
    })
    const isMostlyNew = design.tables.length - places.size > 1
    this.step(
      {
        design,
        places: isMostlyNew ? arrange(design) : placeRest(design, places),
        selection: selection ?? { ...state.selection, isNew: false },
      },
      isMostlyNew,
    )
    return undefined
  }

  select(selection: Selection): void {
    this.store.setState({ selection })
  }

  move(table: string, place: Point): void {
    const places = new Map(this.store.getState().places).set(table, place)
    if (this.moving === table) this.store.setState({ places })
    else this.step({ places })
    this.moving = table
  }

  endMove(): void {
    this.moving = undefined
  }

  arrange(): void {
    this.step({ places: arrange(this.store.getState().design) }, true)
  }

  travel(direction: 'undo' | 'redo'): void {
    const { past, future, design, places, selection } = this.store.getState()
    const [from, to] = direction === 'undo' ? [past, future] : [future, past]
    if (from.length === 0) return
    const [left, grown] = [
      from.slice(0, -1),
      [...to, { design, places, selection: { ...selection, isNew: false } }],
    ]
    this.moving = undefined
    this.store.setState({
      ...from.at(-1),
      ...(direction === 'undo' ? { past: left, future: grown } : { past: grown, future: left }),
    })
  }

  noteSaved(design: Design, file: string): void {
    this.store.setState({ saved: { design, file } })
  }

  private attempt(edit: Edit): Design | string {
    try {
      return designOf(dataSetOf(edit(this.store.getState().design)))
    } catch (error) {
      if (error instanceof RowbindError) return error.message
      throw error
    }
  }

  private step(changes: Partial<Moment>, isArranged = false): void {
    const { past, design, places, selection, arrangements } = this.store.getState()
    this.moving = undefined
    this.store.setState({
      ...changes,
      past: [...past.slice(1 - MAX_STEPS), { design, places, selection: { ...selection, isNew: false } }],
      future: [],
      arrangements: arrangements + Number(isArranged),
    })
  }
}
