import {
  checkedChoices,
  type DataRow,
  type DataTable,
  Emitter,
  lockOf,
  lockOfValues,
  type RuleRefusal,
  type Shape,
  type Vetoable,
} from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import type { DataRowView, DataView } from '../views/contract.js'
import type { BoundList } from './bound-list.js'
import { markedErrors } from './field-errors.js'
import { ListTracker } from './list-tracker.js'
import { Publisher } from './publisher.js'
import type { RowEdit } from './row-edit.js'
import { SOURCE_EVENTS, type SourceEvents, type SourceState, type StateStore } from './source-state.js'

/** A position in a list, and the edit of the row that stands there. Every BindingSource is one. */
export abstract class CurrencyManager<T extends Shape = Shape> implements Iterable<DataRowView<T>> {
  /** @internal */
  readonly events = new Emitter<SourceEvents>()
  /** @internal */
  readonly publisher: Publisher = new Publisher(() => this.readState())
  /** @internal */
  readonly tracker: ListTracker = new ListTracker(this.untyped)

  /** @internal What the cells of each running total share, by its column and order. */
  readonly runningSums = new Map<string, object>()

  /** Whether rows may be added. */
  abstract get allowNew(): boolean
  /** Whether rows may be changed. */
  abstract get allowEdit(): boolean
  /** Whether rows may be removed. */
  abstract get allowRemove(): boolean
  /** Whether fields stay read-only until `beginEdit` or `addNew`. */
  abstract get explicitEdit(): boolean
  /** @internal Works out the list, on first use. */
  abstract openList(): BoundList
  /** @internal Applies whatever had to wait for the list to have columns. */
  abstract catchUp(): void

  /** The table that the rows are in. For an array it is one that mirrors the array. */
  get table(): DataTable<T> {
    return this.view.table
  }

  /** The view that the rows come from. */
  get view(): DataView<T> {
    return this.bound.view as unknown as DataView<T>
  }

  /** The source whose current row this one follows. */
  get master(): CurrencyManager | undefined {
    return this.bound.master
  }

  /** The number of rows, with a new one that is not committed yet. */
  get count(): number {
    return this.bound.remote?.count ?? this.view.count
  }

  /** The index of the current row, or -1 when the list is empty. Assigning is `moveTo`. */
  get position(): number {
    return this.positionOf(this.tracker.locate())
  }

  set position(position: number) {
    this.moveTo(position)
  }

  /** Undefined when the list is empty. */
  get current(): DataRowView<T> | undefined {
    const index = this.tracker.locate()
    return index < 0 ? undefined : this.view.at(index)
  }

  /** The position, the count, the current row and its edit, as a zustand store. */
  get store(): StateStore<SourceState<T>> {
    return this.publisher.store as unknown as StateStore<SourceState<T>>
  }

  /** Works as an array's `at` does. In a remote list, a row that is not loaded is undefined too. */
  at(index: number): DataRowView<T> | undefined {
    const { remote } = this.bound
    if (!remote) return this.view.at(index)
    const loaded = remote.indexAt(index < 0 ? index + remote.count : index)
    return loaded < 0 ? undefined : this.view.at(loaded)
  }

  /** A row's position, or -1 if it is not in the list. */
  indexOf(item: DataRowView<T> | DataRow<T>): number {
    return this.positionOf(this.view.indexOf(item))
  }

  /** Goes over the rows in order. Of a remote list, it gives only those that are loaded. */
  [Symbol.iterator](): Iterator<DataRowView<T>> {
    return this.view[Symbol.iterator]()
  }

  /**
   * Commits the current row and its details, and moves. A refused commit throws, and a veto gives false;
   * either way the position and the edit stay. A position out of range goes to the nearer end.
   * In a remote list, the move to a row that is not loaded is made when that arrives.
   */
  moveTo(position: number): boolean {
    if (Number.isNaN(Number(position)))
      throw new RowbindError('Argument', `A position must be a number, not ${position}.`)
    return this.act(() => {
      const from = this.position
      const { remote } = this.bound
      remote?.seek(undefined)
      if (position === from || this.count === 0) return true
      const newPosition = Math.min(Math.max(Math.trunc(position), 0), this.count - 1)
      // The commit may reorder the list, and the row that was asked for is the one that stands there now.
      const target = this.at(newPosition)
      if (newPosition !== from && !this.permits('positionChanging', { position: from, newPosition }))
        return false
      this.tracker.commit()
      const found = target ? this.view.indexOf(target) : -1
      const index = found >= 0 ? found : (remote?.indexAt(newPosition) ?? newPosition)
      if (index >= 0) this.tracker.moveTo(index)
      else remote!.seek(newPosition)
      return true
    })
  }

  /** `moveTo` the first row. */
  moveFirst(): boolean {
    return this.moveTo(0)
  }

  /** `moveTo` the row before. */
  movePrevious(): boolean {
    return this.moveTo(this.heading - 1)
  }

  /** `moveTo` the row after. */
  moveNext(): boolean {
    return this.moveTo(this.heading + 1)
  }

  /** `moveTo` the last row. */
  moveLast(): boolean {
    return this.moveTo(this.count - 1)
  }

  /** Holds assignments to the current row until `endEdit` or `cancelEdit`. Bound controls need no call to this. */
  beginEdit(): void {
    this.act(() => {
      const { edit } = this
      if (!edit) return
      edit.begun = true
      edit.item.beginEdit()
    })
  }

  /** Takes any typed text and commits the current row, after its details. A refusal throws and keeps the edit. */
  endEdit(): void {
    this.act(() => this.tracker.commit())
  }

  /** Discards the current row's typed text and proposed values, or the row itself if it is new. */
  cancelEdit(): void {
    this.act(() => this.edit?.cancel(this.tracker.isRowShared))
  }

  /** Keeps changes from controls and listeners until as many calls to `resumeBinding` have been made. */
  suspendBinding(): void {
    this.publisher.suspend(1)
  }

  /** Ends one `suspendBinding`. After the last, controls and listeners catch up. */
  resumeBinding(): void {
    this.publisher.suspend(-1)
    this.act(() => this.emit('listChanged', { type: 'reset' }))
  }

  /** Whether a `suspendBinding` is still in force. */
  get isBindingSuspended(): boolean {
    return this.publisher.isSuspended
  }

  /** Listens to an event. Call the result to stop. */
  on<Name extends keyof SourceEvents>(
    name: Name,
    listener: (event: SourceEvents<T>[Name]) => void,
  ): () => void {
    checkedChoices(name, SOURCE_EVENTS, 'binding source event')
    return this.events.on(name, listener as (event: SourceEvents[Name]) => void)
  }

  /** Calls `listener` after anything that may change what is on show: state, rows or typed text. */
  subscribe(listener: () => void): () => void {
    return this.publisher.subscribe(listener)
  }

  /** @internal The same source, for code that works on any table. */
  get untyped(): CurrencyManager {
    return this as unknown as CurrencyManager
  }

  /** @internal */
  get bound(): BoundList {
    return this.tracker.list
  }

  /** @internal The position, or the one that a remote list is on its way to. */
  get heading(): number {
    return this.bound.remote?.seeking ?? this.position
  }

  /** @internal The position of the view's row at an index. They differ only in a remote list. */
  positionOf(index: number): number {
    return this.bound.remote?.positionOf(index) ?? index
  }

  /** @internal The edit of the current row. */
  get edit(): RowEdit | undefined {
    return this.tracker.edit
  }

  /** @internal Whether fields refuse typing now. */
  get isReadOnly(): boolean {
    const { current, edit } = this
    if (!current || current.rowVersion === 'original') return true
    return !current.isNew && (!this.allowEdit || (this.explicitEdit && !edit?.begun))
  }

  /** @internal The grant that keeps the list from getting rows, or the lock under which its master does. */
  get lockOnNew(): RuleRefusal | undefined {
    const { view } = this.bound
    const { link } = view.settings
    if (view.table.core.locks.isEmpty) return undefined
    return lockOfValues(
      view.table.core,
      undefined,
      (column) => link?.newKey?.[link.key.columns.indexOf(column)],
    )
  }

  /** @internal Runs one of this source's operations: up to date before it, and telling everyone after. */
  act<Result>(action: () => Result): Result {
    return this.tracker.act(action)
  }

  /** @internal For an event that cannot stop anything. */
  emit<Name extends keyof SourceEvents>(name: Name, event: SourceEvents[Name]): void {
    if (!this.isBindingSuspended || name === 'dataError')
      this.events.emit(name, event, this.table.core.log.report)
  }

  /** @internal Raises an event that can be vetoed, and tells whether it was not. */
  permits<Name extends 'positionChanging' | 'removing'>(
    name: Name,
    event: Omit<SourceEvents[Name], keyof Vetoable>,
  ): boolean {
    let vetoed = false
    this.events.emit(name, { ...event, veto: () => void (vetoed = true) } as SourceEvents[Name])
    return !vetoed
  }

  /** @internal */
  private readState(): SourceState {
    const { edit, count, position } = this
    const { core } = this.table
    const allowEdit = this.allowEdit && !core.set.rights?.rulesOut(core, 'update')
    const allowNew = this.allowNew && !this.lockOnNew
    // A many-to-many list removes a link, and not the row.
    const allowRemove = this.allowRemove && !(edit && !this.bound.exclude && lockOf(edit.item.row))
    const current = this.current as DataRowView | undefined
    const { view, progress } = this.bound
    return {
      ...{ position, count, current, allowNew, allowEdit, allowRemove },
      isNew: current?.isNew ?? false,
      isEditing: Boolean(edit?.begun || edit?.isDirty),
      readOnly: this.isReadOnly,
      sort: view.sort,
      errors: [...(edit?.errors ?? []), ...markedErrors(current?.row)],
      loading: progress?.loading ?? false,
      loadError: progress?.error,
    }
  }
}
