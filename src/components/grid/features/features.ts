import { shallow } from 'zustand/vanilla/shallow'
import type { MenuItem } from '../../parts/menu.js'
import type { GridParts } from '../grid-parts.js'
import type { Key } from '../interaction/keys.js'
import type { ShownTable } from '../shown-table.js'
import type { Checks } from './checks.js'
import type { Moves } from './moves.js'
import type { Tree } from './tree.js'
import type { Wrapping } from './wrapping.js'

/** A part of the grid that few grids have. It is made once, and keeps its state while it is stopped. */
export interface Feature {
  /** Works until the result is called. */
  follow(): () => void
  /** Catches up with the source, before each drawing. */
  sync?(): void
  /** Tells whether the key was its own. */
  key?(press: Key): boolean
  /** Its entries in the menu of the active row. */
  menu?(): MenuItem[]
}

interface Kinds {
  tree: Tree
  moves: Moves
  checks: Checks
  wrapping: Wrapping
}

type Name = keyof Kinds

interface Recipe<Made> {
  /** Nothing where the table has no use for it. It starts again whenever this differs. */
  readonly inputs: (table: ShownTable) => unknown[] | false | undefined
  readonly load: (grid: GridParts) => Promise<Made>
}

const RECIPES: { readonly [Each in Name]: Recipe<Kinds[Each]> } = {
  tree: {
    inputs: ({ treeRelation, source }) => treeRelation && [treeRelation, source.view],
    load: (grid) => import('./tree.js').then(({ Tree }) => new Tree(grid)),
  },
  moves: {
    inputs: ({ treeRelation, orderColumn }) => (treeRelation ?? orderColumn) && [],
    load: (grid) => import('./moves.js').then(({ Moves }) => new Moves(grid)),
  },
  checks: {
    inputs: ({ hasCheckBoxes, source }) => hasCheckBoxes && [source.table],
    load: (grid) => import('./checks.js').then(({ Checks }) => new Checks(grid)),
  },
  wrapping: {
    inputs: ({ wraps }) => wraps && [],
    load: (grid) => import('./wrapping.js').then(({ Wrapping }) => new Wrapping(grid)),
  },
}

/** Runs the features that a table's style asks for. Each is fetched on first use, so other pages do not carry it. */
export class Features {
  readonly running: Partial<Kinds> = {}
  private readonly made = new Map<Name, Feature | 'loading' | 'failed'>()
  private readonly started = new Map<Name, { inputs: unknown[]; stop: () => void }>()

  constructor(private readonly grid: GridParts) {}

  get all(): Feature[] {
    return Object.values(this.running)
  }

  /** A tree's rows are not drawn until they can be drawn in their places. */
  get hidesRows(): boolean {
    return (
      this.grid.table.treeRelation !== undefined && !this.running.tree && this.made.get('tree') !== 'failed'
    )
  }

  sync(): void {
    for (const name of Object.keys(RECIPES) as Name[]) {
      const inputs = RECIPES[name].inputs(this.grid.table)
      if (!shallow(inputs, this.started.get(name)?.inputs)) this.end(name)
      if (!inputs) continue
      const feature = this.made.get(name) ?? this.load(name)
      if (typeof feature === 'string') continue
      if (!this.started.has(name)) this.started.set(name, { inputs, stop: feature.follow() })
      Object.assign(this.running, { [name]: feature })
      feature.sync?.()
    }
  }

  stop(): void {
    for (const name of this.started.keys()) this.end(name)
  }

  private end(name: Name): void {
    this.started.get(name)?.stop()
    this.started.delete(name)
    delete this.running[name]
  }

  private load(name: Name): 'loading' {
    const { grid, made } = this
    const fail = (cause: unknown): never => {
      made.set(name, 'failed')
      throw new Error(grid.table.strings.gridNotFetched, { cause })
    }
    made.set(name, 'loading')
    RECIPES[name].load(grid).then(
      (feature) => grid.update(() => made.set(name, feature)),
      (cause: unknown) => grid.update(() => fail(cause)),
    )
    return 'loading'
  }
}
