import { type BindingSource, type RowSnapshot, snapshotOf } from '../../binding/contract.js'
import type { DataRow } from '../../data/contract.js'
import type { DataRowView } from '../../views/contract.js'

/** Reads a stretch of a source as snapshots, and remembers whose each is. */
export class ShownRows {
  private readonly views = new WeakMap<object, DataRowView>()
  private readonly ids = new WeakMap<DataRow, string>()
  private lastId = 0

  constructor(private readonly source: BindingSource) {}

  /** The rows of a remote list that have not arrived are left out. */
  between(first: number, end: number): RowSnapshot[] {
    const rows: RowSnapshot[] = []
    for (let position = first; position < Math.min(end, this.source.count); position++) {
      const view = this.source.at(position)
      if (!view) continue
      rows.push(snapshotOf(view))
      this.views.set(rows.at(-1)!, view)
    }
    return rows
  }

  viewOf(snapshot: object): DataRowView {
    return this.views.get(snapshot)!
  }

  /** It lasts through a sort, and through a save that gives the row its real key. */
  idOf({ row }: DataRowView): string {
    if (!this.ids.has(row)) this.ids.set(row, String(++this.lastId))
    return this.ids.get(row)!
  }
}
