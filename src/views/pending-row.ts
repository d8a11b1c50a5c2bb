import { NONE, SLOT } from '../data/bulk.js'
import type { DataRow } from '../data/contract.js'
import type { DataView } from './data-view.js'
import type { ListChange } from './view-index.js'

/** The row from a view's `addNew`, which the view shows last until it joins the table or is discarded. */
export class PendingRow {
  row: DataRow | undefined

  constructor(
    private readonly view: DataView,
    private readonly announce: (change: ListChange) => void,
  ) {}

  /** Starts one, with the key that makes it one of the view's rows. */
  start(values: object | undefined): DataRow {
    const { table, settings } = this.view
    const { link } = settings
    return table.core.log.operation(() => {
      const key = link?.newKey?.map((value, i) => [link.key.columns[i]!.name, value]) ?? []
      const row = table.newRow({ ...values, ...Object.fromEntries(key) })
      this.set(row)
      return row
    })
  }

  /** Adds the row to the table, or discards it. */
  finish(commit: boolean): void {
    const { table } = this.view
    const row = this.row!
    table.core.log.operation(() => {
      if (commit && row.rowState === 'detached') table.add(row)
      else if (commit) row.endEdit()
      if (this.row !== row) return
      this.set(undefined)
      if (!commit) row.cancelEdit()
    })
  }

  /** Announces a change to the committed rows, together with what it means for this one. */
  relay(change: ListChange, slot: number): void {
    const { row, view } = this
    const { core } = view.table
    if (row && change.type === 'itemAdded' && slot === row[SLOT]) {
      this.set(undefined, false)
      const oldIndex = view.count - 1
      if (change.index !== oldIndex) this.announce({ type: 'itemMoved', index: change.index, oldIndex })
    }
    if (change.type !== 'reset') this.announce(change)
    // ADO.NET drops a pending row when the last other row leaves. Under a binding source that would lose typing.
    const isKept =
      view.followers.size > 0 ||
      core.log.undoing ||
      core.set.origin === 'server' ||
      core.set.origin === 'restore'
    if (this.row && !isKept && view.count === 1) {
      this.set(undefined)
      if (row!.rowState === 'detached' && row![SLOT] !== NONE) core.setProposed(row![SLOT], NONE)
    }
    if (change.type === 'reset') this.announce(change)
  }

  private set(row: DataRow | undefined, announced = true): void {
    const { pending, log } = this.view.table.core
    const assign = (to: DataRow | undefined): void => {
      if (this.row) pending.delete(this.row)
      if (to) pending.add(to)
      this.row = to
      if (announced)
        this.announce({ type: to ? 'itemAdded' : 'itemDeleted', index: this.view.count - (to ? 1 : 0) })
    }
    const previous = this.row
    assign(row)
    log.record(() => assign(previous))
  }
}
