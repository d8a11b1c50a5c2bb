import { checkOptions, type DataRow } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { DataView, type ListChange } from '../views/contract.js'
import type { ItemColumns } from './item-columns.js'
import { ItemTable } from './item-table.js'

/** How to make a BindingList. */
export interface BindingListOptions<Item> {
  /** Makes the item for `addNew`. Without it, that is a plain object. */
  readonly create?: () => Item
  /** Types, captions and rules for properties. Those left out are worked out from the items. */
  readonly columns?: ItemColumns
  /** Whether `addNew` is allowed. `add` and `insert` do not ask. */
  readonly allowNew?: boolean
  /** Whether items may be changed through a binding source. */
  readonly allowEdit?: boolean
  /** Whether items may be removed. */
  readonly allowRemove?: boolean
}

/** An array that tells its binding sources of each change. It keeps the array that it is given up to date. */
export class BindingList<Item> implements Iterable<Item> {
  /** @internal */
  readonly mirror: ItemTable
  /** @internal */
  private readonly view: DataView
  /** @internal The row from `addNew`, while `cancelNew` can still take it back. */
  private newRow: DataRow | undefined

  constructor(items: Item[] = [], options: BindingListOptions<Item> = {}) {
    checkOptions(options, ['create', 'columns', 'allowNew', 'allowEdit', 'allowRemove'], 'A BindingList')
    if (!Array.isArray(items))
      throw new RowbindError('Argument', 'A BindingList needs an array. Spread any other iterable into one.')
    const resizable = Object.isExtensible(items)
    const { create, columns, allowEdit } = options
    const [allowNew, allowRemove] = [resizable && options.allowNew, resizable && options.allowRemove]
    this.mirror = new ItemTable(items, columns, create)
    this.view = new DataView(this.mirror.table, { allowNew, allowEdit, allowDelete: allowRemove })
  }

  /** Whether `addNew` is allowed. `add` and `insert` do not ask. */
  get allowNew(): boolean {
    return this.view.allowNew
  }

  /** Whether items may be changed through a binding source. */
  get allowEdit(): boolean {
    return this.view.allowEdit
  }

  /** Whether items may be removed. */
  get allowRemove(): boolean {
    return this.view.allowDelete
  }

  /** The number of items. */
  get count(): number {
    return this.view.count
  }

  /** Works as an array's `at` does. */
  at(index: number): Item | undefined {
    const row = this.mirror.table.rows.at(index)
    return row && (this.mirror.itemOf(row) as Item)
  }

  /** -1 for an item that is not in the list. */
  indexOf(item: Item): number {
    return this.mirror.array.indexOf(item)
  }

  /** Goes over the items in order. */
  [Symbol.iterator](): Iterator<Item> {
    return (this.mirror.array.slice() as Item[]).values()
  }

  /** Puts an item at the end. */
  add(item: Item): void {
    this.insert(item, Infinity)
  }

  /** Puts an item before the one at `index`. */
  insert(item: Item, index: number): void {
    this.insertRow(item, index)
  }

  /** Tells whether the item was in the list. */
  remove(item: Item): boolean {
    const index = this.indexOf(item)
    if (index >= 0) this.removeAt(index)
    return index >= 0
  }

  /** Takes out the item at an index. */
  removeAt(index: number): void {
    if (!this.allowRemove)
      throw new RowbindError('InvalidOperation', 'This list does not allow removing items.')
    this.view.delete(index)
    this.endNew()
  }

  /** Appends a new item, which `cancelNew` takes back until `endNew` or the next change to the list. */
  addNew(): Item {
    if (!this.allowNew) throw new RowbindError('InvalidOperation', 'This list does not allow new items.')
    this.newRow = this.insertRow(undefined, Infinity)
    return this.mirror.itemOf(this.newRow) as Item
  }

  /** Keeps the new item, with whatever has been assigned to it since `addNew`. */
  endNew(): void {
    if (this.newRow) this.mirror.refresh(this.newRow)
    this.newRow = undefined
  }

  /** Takes out the item from `addNew`, unless `endNew` has kept it. */
  cancelNew(): void {
    this.newRow?.delete()
    this.endNew()
  }

  /** Says that the item at an index was changed directly. */
  resetItem(index: number): void {
    const row = this.mirror.table.rows.at(index)
    if (row) this.mirror.refresh(row)
  }

  /** Says that the array or its items were changed directly. */
  resetBindings(): void {
    this.mirror.reload()
  }

  /** Listens to changes in the list. Call the result to stop. */
  on(name: 'listChanged', listener: (change: ListChange) => void): () => void {
    return this.view.on(name, listener)
  }

  /** @internal */
  private insertRow(item: Item | undefined, index: number): DataRow {
    this.endNew()
    return this.mirror.insert(item, index)
  }
}
