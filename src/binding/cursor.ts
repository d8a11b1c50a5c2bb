import type { DataRowView, DataView, ListChange } from '../views/contract.js'

/** A place in a view. It stays with its row wherever that goes, and passes to the next if the row leaves. */
export class Cursor {
  item: DataRowView | undefined
  /** Where the row was last seen. */
  position = -1

  readonly follow = (change: ListChange): void => {
    if (change.type === 'reset' || change.type === 'itemChanged') return
    const left =
      change.type === 'itemMoved' ? change.oldIndex : change.type === 'itemDeleted' ? change.index : undefined
    if (left === this.position) return
    if (left !== undefined && left < this.position) this.position--
    if (change.type !== 'itemDeleted' && change.index <= this.position) this.position++
  }

  /** Where the cursor stands now. It changes nothing, since a row may be out of the list for just a moment. */
  locate(view: DataView): number {
    const index = this.item ? view.indexOf(this.item) : -1
    return index >= 0 ? index : Math.min(Math.max(this.position, 0), view.count - 1)
  }

  place(view: DataView, position: number): void {
    this.position = Math.min(position, view.count - 1)
    this.item = this.position < 0 ? undefined : view.at(this.position)
  }
}
