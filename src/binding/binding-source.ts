import {
  checkOptions,
  type ColumnName,
  type DataRow,
  type Inputs,
  type RowFilter,
  type RowMembers,
  sameKey,
  type Shape,
} from '../data/contract.js'
import type { DataRowView, ViewSettings } from '../views/contract.js'
import type { BoundList } from './bound-list.js'
import { CurrencyManager } from './currency-manager.js'
import { type DuplicateOptions, duplicateRow } from './duplicate.js'
import type { ItemColumns } from './item-columns.js'
import { type MasterFor, needsMember, resolveList } from './resolve-list.js'
import { insertRow, removeItem, requireAllowed, startRow } from './source-rows.js'
import type {
  CheckedMember,
  DataMember,
  DataSource,
  ItemShape,
  LoneItem,
  SourceShape,
} from './source-types.js'

/** A binding source's settings. All but `columns` are also properties that can be assigned later. */
export interface BindingSourceOptions<T extends Shape = Shape> {
  /** Expression text, or a function of a row's values. Rows that fail it are left out. */
  readonly filter?: RowFilter<T>
  /** Columns, each with an optional direction: `'Name, Price DESC'`. */
  readonly sort?: string
  /** Whether rows may be added. */
  readonly allowNew?: boolean
  /** Whether rows may be changed. */
  readonly allowEdit?: boolean
  /** Whether rows may be removed. */
  readonly allowRemove?: boolean
  /** Keeps fields read-only until `beginEdit` or `addNew`. */
  readonly explicitEdit?: boolean
  /** For an array or iterable: types, captions and rules for its properties, which an empty one cannot tell. */
  readonly columns?: ItemColumns
}

const OPTIONS = ['filter', 'sort', 'allowNew', 'allowEdit', 'allowRemove', 'explicitEdit', 'columns']

/** Values, a row, or in a list of primitives one of those. */
type Addable<T extends Shape> = Partial<Inputs<T>> | RowMembers<T> | Inputs<T>[keyof Inputs<T> & 'value']

/** @internal How React and BindingContext make a source that listens only while something retains it. */
export interface Dormant {
  readonly masterFor?: MasterFor
}

/** A list to bind controls to, with a position, a filter, a sort and an edit that is never lost. */
export class BindingSourceClass<T extends Shape = Shape> extends CurrencyManager<T> {
  /** @internal */
  private origin: { dataSource: unknown; dataMember: DataMember | undefined }
  /** @internal */
  private options: BindingSourceOptions
  /** @internal A list with no columns yet, such as an empty array, has nothing to check a filter or sort against. */
  private queryWaits = false
  /** @internal */
  private readonly masterFor: MasterFor
  /** @internal */
  private readonly isDormant: boolean
  /** @internal */
  private readonly release: (() => void) | undefined

  /** @internal */
  constructor(
    dataSource: unknown,
    dataMember?: DataMember,
    options: BindingSourceOptions = {},
    dormant?: Dormant,
  ) {
    super()
    checkOptions(options, OPTIONS, 'A BindingSource')
    this.origin = { dataSource, dataMember }
    this.options = options
    this.isDormant = dormant !== undefined
    this.masterFor =
      dormant?.masterFor ??
      ((source, member) => new BindingSourceClass(source, member, { columns: options.columns }, {}))
    if (!dormant) this.release = this.tracker.retain()
  }

  /** What the list comes from. Assigning is `setDataSource`. */
  get dataSource(): unknown {
    return this.origin.dataSource
  }

  set dataSource(dataSource: unknown) {
    this.setDataSource(dataSource, this.dataMember)
  }

  /** The table or relation within the data source. Assigning is `setDataSource`. */
  get dataMember(): DataMember | undefined {
    return this.origin.dataMember
  }

  set dataMember(dataMember: DataMember | undefined) {
    this.setDataSource(this.dataSource, dataMember)
  }

  /** Commits the edit and shows another list. The filter and the sort carry over where they still apply. */
  setDataSource(dataSource: unknown, dataMember?: DataMember): void {
    if (dataSource === this.dataSource && JSON.stringify(dataMember) === JSON.stringify(this.dataMember))
      return
    this.act(() => {
      // As in Windows Forms, the member may be assigned after the data set.
      const list =
        needsMember(dataSource) && !dataMember
          ? resolveList(null, undefined, this.masterFor)
          : this.listFor(dataSource, dataMember)
      for (let master = list.master; master; master = master.master) {
        if (master.tracker === this.tracker)
          throw this.table.core.error('InvalidOperation', 'A BindingSource cannot follow itself.')
      }
      this.tracker.commit()
      this.queryWaits = list.view.table.columns.length === 0
      for (const settings of this.queryWaits
        ? []
        : [{ sort: this.options.sort }, { rowFilter: this.options.filter }]) {
        try {
          list.view.configure(settings)
        } catch {
          this.options = { ...this.options, ['sort' in settings ? 'sort' : 'filter']: undefined }
        }
      }
      const position = this.positionIn(list)
      this.origin = { dataSource, dataMember }
      this.tracker.replace(list, position)
      for (const detail of [...this.tracker.details]) (detail.source as BindingSourceClass).reopen()
      this.emit('dataSourceChanged', undefined)
      this.emit('listChanged', { type: 'reset' })
    })
  }

  /** Expression text, or a function of a row's values. Assigning is `setFilter`. */
  get filter(): RowFilter<T> {
    const { rowFilter } = this.view
    return this.queryWaits ? (this.options.filter ?? '') : rowFilter
  }

  set filter(filter: RowFilter<T>) {
    this.setFilter(filter)
  }

  /** The current row stays current if it passes. If it does not, its edit is committed first. */
  setFilter(filter: RowFilter<T>): void {
    this.act(() => this.queryWaits || this.narrow({ rowFilter: (filter as RowFilter) ?? '' }))
    this.options = { ...this.options, filter: filter as RowFilter }
  }

  /** Columns, each with an optional direction: `'Name, Price DESC'`. Assigning is `setSort`. */
  get sort(): string {
    const { sort } = this.view
    return this.queryWaits ? (this.options.sort ?? '') : sort
  }

  set sort(sort: string) {
    this.setSort(sort)
  }

  /** The current row stays current, with its edit. */
  setSort(sort: string): void {
    this.act(() => this.queryWaits || this.view.configure({ sort: sort ?? '' }))
    this.options = { ...this.options, sort }
  }

  /** Also false where the list forbids it, or there is no master row for a new row to belong to. */
  get allowNew(): boolean {
    const { view, allows, master } = this.bound
    return (
      (this.options.allowNew ?? true) &&
      view.allowNew &&
      allows?.new !== false &&
      (!master || master.count > 0)
    )
  }

  set allowNew(allowNew: boolean) {
    this.configure({ allowNew })
  }

  /** Also false where the list forbids it. */
  get allowEdit(): boolean {
    return (this.options.allowEdit ?? true) && this.view.allowEdit && this.bound.allows?.edit !== false
  }

  set allowEdit(allowEdit: boolean) {
    this.configure({ allowEdit })
  }

  /** Also false where the list forbids it. */
  get allowRemove(): boolean {
    return (this.options.allowRemove ?? true) && this.view.allowDelete && this.bound.allows?.remove !== false
  }

  set allowRemove(allowRemove: boolean) {
    this.configure({ allowRemove })
  }

  /** Whether fields stay read-only until `beginEdit` or `addNew`. */
  get explicitEdit(): boolean {
    return this.options.explicitEdit ?? false
  }

  set explicitEdit(explicitEdit: boolean) {
    this.configure({ explicitEdit })
  }

  /** The index of the first row with this value in a column, or -1. It does not move. */
  find<C extends ColumnName<T>>(
    column: C,
    value: C extends keyof Inputs<T> ? Inputs<T>[C] : unknown,
  ): number {
    const target = this.table.core.column(column)
    const wanted = target.keyOf(target.convert(value))
    return this.positionOf(
      this.view.records().findIndex((record) => sameKey(target.keyOf(target.store.get(record)), wanted)),
    )
  }

  /** Commits the current row and any pending master, then starts a new row and makes it current. */
  addNew(values?: Partial<Inputs<T>>): DataRowView<T> {
    return this.act(() => {
      requireAllowed(this.untyped, this.allowNew, 'new rows')
      this.tracker.commit()
      this.tracker.commitMasters()
      const item = startRow(this.untyped, values)
      this.tracker.moveTo(this.view.count - 1)
      return item as unknown as DataRowView<T>
    })
  }

  /**
   * Adds a finished row without moving: values, a row, or for an array its item. A detail's row gets its
   * master's key, and in a many-to-many list it gets its link.
   */
  add(row: Addable<T>): DataRowView<T> {
    return this.insert(row, Infinity)
  }

  /** As `add`, before the row that is at `index` now. That shows only while the list is not sorted. */
  insert(row: Addable<T>, index: number): DataRowView<T> {
    return this.act(() => insertRow(this.untyped, row, index)) as unknown as DataRowView<T>
  }

  /**
   * Copies the current row, with the children that `include` names, and moves to the copy. It first loads whatever of
   * them is still on a server. The copy is one undo step, and if it fails, nothing has been added.
   */
  duplicate(
    // Spelt out, so that a typed source still passes for an untyped one.
    options: { readonly [Name in keyof DuplicateOptions]?: DuplicateOptions<T>[Name] } = {},
  ): Promise<DataRowView<T>> {
    return duplicateRow(this.untyped as BindingSourceClass, options as object) as Promise<DataRowView<T>>
  }

  /** Deletes the current row, or discards it if it is new. After a veto it gives false. */
  removeCurrent(): boolean {
    return this.removeAt(this.position)
  }

  /** Gives false for a row that is not in the list. */
  remove(item: DataRowView<T> | DataRow<T>): boolean {
    const index = this.view.indexOf(item)
    return index >= 0 && this.act(() => removeItem(this.untyped, this.bound.view.at(index)))
  }

  /** As `removeCurrent`, for the row at a position. */
  removeAt(index: number): boolean {
    return this.act(() => removeItem(this.untyped, index < 0 ? undefined : this.untyped.at(index), index))
  }

  /** Says that an array's item, by default the current one, was changed directly. */
  resetItem(index = this.position): void {
    this.act(() => {
      const { mirror } = this.bound
      const row = index < 0 ? undefined : (this.at(index)?.row as DataRow | undefined)
      if (row && mirror) mirror.refresh(row)
      else if (row) this.emit('listChanged', { type: 'itemChanged', index })
    })
  }

  /** Says that an array or its items were changed directly, or that a filter function now answers differently. */
  resetBindings(): void {
    this.act(() => {
      const { view, mirror } = this.bound
      if (mirror) mirror.reload()
      else view.configure({ extraFilters: [...view.settings.extraFilters] })
    })
  }

  /** The array's own item behind a row. For a table it is the row. */
  itemOf(item: DataRowView<T>): unknown {
    const row = item.row as DataRow
    return this.bound.mirror ? this.bound.mirror.itemOf(row) : row
  }

  /** Stops following the data. An open edit is neither committed nor cancelled. */
  dispose(): void {
    this.release?.()
  }

  /** @internal */
  openList(): BoundList {
    const { filter, sort } = this.options
    const list = this.listFor(this.dataSource, this.dataMember)
    this.queryWaits = list.view.table.columns.length === 0
    if (!this.queryWaits) list.view.configure({ rowFilter: filter, sort })
    return list
  }

  /** @internal */
  catchUp(): void {
    if (!this.queryWaits || this.table.columns.length === 0) return
    this.queryWaits = false
    this.view.configure({ rowFilter: this.options.filter, sort: this.options.sort })
  }

  /** @internal */
  configure(options: Omit<BindingSourceOptions, 'filter' | 'sort'>): void {
    this.act(() => (this.options = { ...this.options, ...options }))
  }

  /** @internal Applies filters that may hide the current row, unless that would strand an edit that is refused. */
  narrow(filters: Partial<Pick<ViewSettings, 'rowFilter' | 'extraFilters'>>): void {
    this.act(() => {
      const { view } = this.bound
      const { rowFilter, extraFilters } = view.settings
      const item = this.edit?.item
      view.configure(filters)
      if (!item || view.indexOf(item) >= 0 || !this.tracker.hasEdit) return
      view.configure({ rowFilter, extraFilters })
      this.tracker.commit()
      view.configure(filters)
    })
  }

  /** @internal With no data, a source has a list of its own. One of React's is waiting for data, which would replace it. */
  private listFor(dataSource: unknown, dataMember: DataMember | undefined): BoundList {
    const ownList = this.isDormant || dataMember ? null : []
    return resolveList(dataSource ?? ownList, dataMember, this.masterFor, this.options.columns)
  }

  /** @internal The master shows another list now. */
  private reopen(): void {
    const { dataSource, dataMember } = this.origin
    this.origin = { dataSource: undefined, dataMember: undefined }
    try {
      this.setDataSource(dataSource, dataMember)
    } catch {
      // The new list has no such relation. This stays empty, and tied to its master for the next change.
      this.tracker.replace({ ...resolveList(null, undefined, this.masterFor), master: this.master }, 0)
    } finally {
      this.origin = { dataSource, dataMember }
    }
  }

  /** @internal The same row or item stays current where the new list has it. */
  private positionIn({ view, mirror }: BoundList): number {
    const current = this.edit?.item
    if (!current) return 0
    const index = mirror?.array.indexOf(this.bound.mirror?.itemOf(current.row) ?? current.row) ?? -1
    return Math.max(0, view.indexOf(index < 0 ? current.row : view.table.rows.at(index)!))
  }
}

/** A list to bind controls to, with a position, a filter, a sort and an edit that is never lost. */
export type BindingSource<T extends Shape = Shape> = BindingSourceClass<T>

/** Shows a table of a data set, the details of another binding source, a view, an array, an iterable or one object. */
export const BindingSource = BindingSourceClass as unknown as {
  new <Item extends object>(
    item: Item & LoneItem<Item>,
    dataMember?: undefined,
    options?: NoInfer<BindingSourceOptions<ItemShape<Item>>>,
  ): BindingSource<ItemShape<Item>>
  // A class's own constructor cannot work out its type parameter from two arguments.
  new <Source extends DataSource, const Member extends DataMember | undefined = undefined>(
    dataSource?: Source,
    dataMember?: CheckedMember<Source, Member>,
    options?: NoInfer<BindingSourceOptions<SourceShape<Source, Member>>>,
  ): BindingSource<SourceShape<Source, Member>>
  readonly prototype: BindingSource
}
