import { endEdit, requireRecord, SLOT, TABLE } from '../data/bulk.js'
import {
  type CellProperties,
  type ChildRelationName,
  type ChildShape,
  type ColumnName,
  type DataColumn,
  type DataRow,
  type Inputs,
  MODIFIED_CURRENT,
  MODIFIED_ORIGINAL,
  type Plain,
  type Shape,
  type Values,
  type WritableName,
} from '../data/contract.js'
import { valueToJson } from '../values/contract.js'
import type { DataView } from './data-view.js'
import type { DataViewOptions } from './view-settings.js'

const STATE = Symbol('state')

/** How to make a view of a row's children. */
export interface ChildViewOptions<T extends Shape = Shape> extends DataViewOptions<T> {
  /** Keeps to this row when its key changes, as it does when a new row is saved. */
  readonly followParent?: boolean
}

/** What every row view has besides its columns. As with a row, the list is closed. */
export class RowViewMembers<T extends Shape = Shape> {
  /** @internal */
  declare private readonly [STATE]: {
    view: DataView
    row: DataRow
    isOriginalTwin: boolean
    editWanted: boolean
  }

  /** @internal `isOriginalTwin` marks the original version in a view that also shows the current one. */
  constructor(view: DataView, row: DataRow, isOriginalTwin: boolean) {
    this[STATE] = { view, row, isOriginalTwin, editWanted: false }
  }

  /** The view that it belongs to. */
  get dataView(): DataView<T> {
    return this[STATE].view as DataView<T>
  }

  /** The row that it shows. */
  get row(): DataRow<T> {
    return this[STATE].row as DataRow<T>
  }

  /** Which of the row's versions this shows. `current` includes an open edit's proposed values. */
  get rowVersion(): 'current' | 'original' {
    const { view, row, isOriginalTwin } = this[STATE]
    const state = row.rowState
    if (state !== 'modified') return state === 'deleted' ? 'original' : 'current'
    const isHeld = view.settings.held === row && !(view.stateMask & MODIFIED_ORIGINAL)
    return !isOriginalTwin && (view.stateMask & MODIFIED_CURRENT || isHeld) ? 'current' : 'original'
  }

  /** Whether this is the view's pending row, which is not in the table until `endEdit`. */
  get isNew(): boolean {
    return this[STATE].view.pendingRow === this[STATE].row
  }

  /** Whether an edit is open. */
  get isEdit(): boolean {
    return this[STATE].editWanted || this[STATE].row.hasVersion('proposed')
  }

  /** Reads a column, in the version that this shows. */
  get<C extends ColumnName<T>>(column: C): Values<T>[C]
  get(column: number | DataColumn): unknown
  get(column: string | number | DataColumn): unknown {
    const { [TABLE]: table, [SLOT]: slot } = this[STATE].row
    const showsOriginal = table.changed.has(slot) && this.rowVersion === 'original'
    return table.column(column).store.get(requireRecord(table, slot, showsOriginal ? 'original' : 'default'))
  }

  /** Writes a column. Outside an edit the change is checked and committed at once. */
  set<C extends WritableName<T>>(column: C, value: Inputs<T>[C]): void
  set(column: number | DataColumn, value: unknown): void
  set(column: string | number | DataColumn, value: unknown): void {
    const state = this[STATE]
    const { view, row } = state
    const { core } = view.table
    const target = typeof column === 'string' ? core.columns.require(column, 'Data') : core.column(column)
    const refuse = (why: string): Error =>
      core.error('Data', `This view of ${core.name} ${why}.`, row[SLOT], target)
    if (!view.allowEdit && !this.isNew) throw refuse('does not allow editing')
    core.log.batch(() => {
      if (state.editWanted) {
        state.editWanted = false
        row.beginEdit()
      }
      if (this.rowVersion === 'original')
        throw refuse("shows this row's original values, which cannot be edited")
      row.set(target, value)
    })
  }

  /** Holds assignments until `endEdit` or `cancelEdit`. The row itself is left alone until the first one. */
  beginEdit(): void {
    this[STATE].editWanted = true
  }

  /** Commits the edit, or adds the pending row to its table. */
  endEdit(): void {
    const { view, row } = this[STATE]
    const { core } = view.table
    if (this.isNew) view.pending.finish(true)
    // Under a binding source a refused edit is kept.
    else if (view.followers.size > 0) core.log.operation(() => endEdit(core, row[SLOT]))
    else row.endEdit()
    this[STATE].editWanted = false
  }

  /** Discards the edit, or the pending row. */
  cancelEdit(): void {
    const { view, row } = this[STATE]
    if (this.isNew) view.pending.finish(false)
    else row.cancelEdit()
    this[STATE].editWanted = false
  }

  /** Deletes the row, or discards it if it is the pending one. */
  delete(): void {
    const { view, row } = this[STATE]
    if (this.isNew) return view.pending.finish(false)
    const { core } = view.table
    if (!view.allowDelete)
      throw core.error('Data', `This view of ${core.name} does not allow deleting.`, row[SLOT])
    row.delete()
  }

  /** A live view of this row's children. A row added through it gets this row's key. */
  createChildView<R extends ChildRelationName<T>>(
    relation: R,
    options?: ChildViewOptions<ChildShape<T, R>>,
  ): DataView<ChildShape<T, R>> {
    const { view, row } = this[STATE]
    return view.childView(row, relation, options as ChildViewOptions) as DataView<ChildShape<T, R>>
  }

  /** The values that this shows, as JSON holds them. */
  toJSON(): Record<string, unknown> {
    const { columns } = this[STATE].view.table
    return Object.fromEntries(
      columns.map((column) => [column.name, valueToJson(column.type, this.get(column))]),
    )
  }
}

/** A row as a view shows it. Each column is a property, unless its name is a member's. */
export type DataRowView<T extends Shape = Shape> = Plain<RowViewMembers<T>> &
  CellProperties<T, RowViewMembers>

/** For `instanceof`. Row views are made by their view. */
export const DataRowView = RowViewMembers as unknown as abstract new () => DataRowView
