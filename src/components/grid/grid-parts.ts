import type { StoreApi } from 'zustand/vanilla'
import type { Features } from './features/features.js'
import type { GridFocus } from './grid-focus.js'
import type { GridHost } from './grid-options.js'
import type { GridState } from './grid-state.js'
import type { ActiveCell } from './interaction/active-cell.js'
import type { Editing } from './interaction/editing.js'
import type { LongWork } from './interaction/long-work.js'
import type { Refusals } from './interaction/refusals.js'
import type { Query } from './rows/query.js'
import type { ShownTable } from './shown-table.js'

export interface GridParts {
  readonly table: ShownTable
  readonly query: Query
  readonly focus: GridFocus
  readonly active: ActiveCell
  readonly editing: Editing
  readonly refusals: Refusals
  readonly work: LongWork
  readonly features: Features
  readonly host: GridHost
  readonly store: StoreApi<GridState>
  /** Does something that the user asked for, and draws. What it throws is shown as a refusal. */
  run<Result>(action: () => Result): Result | undefined
  /** As `run`, for a key. One that is not the grid's leaves a refusal on show. */
  press(handle: () => boolean): boolean | undefined
  /** As `run`, for what is no new request, such as scrolling: a refusal on show stays. */
  update<Result>(action: () => Result): Result | undefined
  /** Draws again after a change to the viewport alone. */
  publish(): void
}

/** The parts of a grid that a function works with. It can reach no others. */
export type Parts<Name extends keyof GridParts> = Pick<GridParts, Name>
