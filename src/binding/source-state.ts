import type { Inputs, Shape, Vetoable } from '../data/contract.js'
import type { DataRowView, ListChange } from '../views/contract.js'
import type { FieldError } from './field-errors.js'

/** What a binding source publishes. It is immutable, and replaced only when a part of it differs. */
export interface SourceState<T extends Shape = Shape> {
  /** -1 when the list is empty. */
  readonly position: number
  /** The number of rows, with a new one that is not committed yet. */
  readonly count: number
  /** Undefined when the list is empty. */
  readonly current: DataRowView<T> | undefined
  /** The current row comes from `addNew`, and is not in its table yet. */
  readonly isNew: boolean
  /** The current row has typed text or proposed values, or `beginEdit` was called. */
  readonly isEditing: boolean
  /** Whether rows may be added. */
  readonly allowNew: boolean
  /** Whether rows may be changed. */
  readonly allowEdit: boolean
  /** Whether rows may be removed. */
  readonly allowRemove: boolean
  /** Fields cannot be typed into now: there is no row, editing is not allowed, or it must be begun first. */
  readonly readOnly: boolean
  /** Columns, each with an optional direction: `'Name, Price DESC'`. */
  readonly sort: string
  /** What is wrong with the current row. */
  readonly errors: readonly FieldError[]
  /** Rows are still arriving. */
  readonly loading: boolean
  /** Why the rows did not all arrive. */
  readonly loadError: unknown
}

/** A binding source's events, by name. */
export interface SourceEvents<T extends Shape = Shape> {
  /** Before a move that was asked for. After a veto the move gives false. */
  positionChanging: { readonly position: number; readonly newPosition: number } & Vetoable
  /** The current row's index differs, whether or not it is another row. */
  positionChanged: { readonly position: number }
  /** Another row is current, or none. */
  currentChanged: { readonly current: DataRowView<T> | undefined }
  /** A row has joined, left, moved or changed. */
  listChanged: ListChange
  /** Before `addNew` makes its row. Set `values` for its defaults, or for a list of objects, `item`. */
  addingNew: { values: Partial<Inputs<T>>; item?: unknown }
  /** Before a row is removed. After a veto the removal gives false. */
  removing: { readonly item: DataRowView<T> } & Vetoable
  /** A control's text or value has been written to the row, or with `error`, refused. */
  bindingComplete: { readonly column: string; readonly error?: unknown }
  /** An edit, a commit or a removal failed. `errors` has the parts of it that concern the current row. */
  dataError: { readonly error: unknown; readonly errors: readonly FieldError[] }
  /** The source shows another list. */
  dataSourceChanged: undefined
}

export const SOURCE_EVENTS: readonly (keyof SourceEvents)[] = [
  'positionChanging',
  'positionChanged',
  'currentChanged',
  'listChanged',
  'addingNew',
  'removing',
  'bindingComplete',
  'dataError',
  'dataSourceChanged',
]

/** A read-only zustand store, as `useStore` takes. */
export interface StateStore<State> {
  /** The snapshot of this moment. */
  getState(): State
  /** The first snapshot, for rendering on a server. */
  getInitialState(): State
  /** Listens to each new snapshot. Call the result to stop. */
  subscribe(listener: (state: State, previous: State) => void): () => void
}
