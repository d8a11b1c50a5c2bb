import { computeOver, NONE, SLOT } from '../data/bulk.js'
import { type DataColumn, isComplete, type Shape, type Values } from '../data/contract.js'
import { sameValue, type TypedValue } from '../values/contract.js'
import type { DataRowView } from './data-row-view.js'

/** A row's values at one moment, to render. It is frozen, and replaced only when a value differs. */
export type RowSnapshot<T extends Shape = Shape> = Readonly<Values<T>>

/** What a control shows for a cell: the proposed value, and for a computed column what the open edits lead to. */
export function shownValue(item: DataRowView, column: DataColumn): unknown {
  const { rows, set } = column.core
  const slot = item.row[SLOT]
  if (slot === NONE) return null
  if (item.rowVersion === 'original') return column.store.get(rows.original[slot]!)
  const record = rows.latestOf(slot)
  return record === NONE ? null : set.previews.value(column, record)
}

/** Like the view's `compute`, but counts this row's open edit, and counts the row even if it is not committed yet. */
export function computeShown(item: DataRowView, expression: string): TypedValue['value'] {
  const { dataView: view, isNew } = item
  const committed = view.records()
  const records = isNew ? new Int32Array(committed.length + 1).fill(NONE) : committed
  if (isNew) records.set(committed)
  const own = records[view.indexOf(item)]
  const read = (column: DataColumn, record: number): unknown =>
    record === own ? shownValue(item, column) : column.store.get(record)
  return computeOver(view.table.core, expression, records, read).value
}

/** A total over only some of its rows must not be rendered as if it were the whole. */
function wholeValue(item: DataRowView, column: DataColumn): unknown {
  return column.isComputed && column.core.coverage.extent !== 'local' && !isComplete(item.row, column)
    ? null
    : shownValue(item, column)
}

export interface KeptSnapshot {
  revision: number
  /** A view's state filter can change this while the data stays as it is. */
  rowVersion: string
  readonly snapshot: RowSnapshot
}

/** The same object for as long as the row shows the same values, so it is safe under `memo` and the React Compiler. */
export function snapshotOf<T extends Shape>(rowView: DataRowView<T>): RowSnapshot<T>
export function snapshotOf(item: DataRowView): RowSnapshot {
  const { core } = item.row.table
  const { snapshots } = item.dataView
  const { revision } = core.log
  const { rowVersion } = item
  let kept = snapshots.get(item)
  if (kept?.revision !== revision || kept.rowVersion !== rowVersion) {
    const entries = core.columns.items.map((column) => [column.name, wholeValue(item, column)] as const)
    const previous = kept?.snapshot
    if (kept && entries.every(([name, value]) => sameValue(previous![name], value)))
      Object.assign(kept, { revision, rowVersion })
    else
      snapshots.set(
        item,
        (kept = { revision, rowVersion, snapshot: Object.freeze(Object.fromEntries(entries)) }),
      )
  }
  return kept!.snapshot
}
