import { ID, PagedArray, SLOT } from '../data/bulk.js'
import type { DataRow, TableCore } from '../data/contract.js'
import { type DataRowView, RowViewMembers } from './data-row-view.js'
import type { DataView } from './data-view.js'

const SPARE = 256

/**
 * A view's row views, one for each row for as long as that row lives. A WeakMap alone would do, but it is most of the
 * cost of making one, so it takes only those whose rows have left the table.
 */
export class RowViews {
  private byId = new PagedArray<DataRowView>()
  private readonly departed = new WeakMap<DataRow, DataRowView>()
  private readonly RowView: typeof RowViewMembers

  constructor(
    private readonly view: DataView,
    private readonly table: TableCore,
    private readonly areOriginalTwins: boolean,
  ) {
    this.RowView = table.objects.withCells(RowViewMembers)
  }

  existing(row: DataRow): DataRowView | undefined {
    return this.byId.get(row[ID]) ?? this.departed.get(row)
  }

  of(row: DataRow): DataRowView {
    return this.existing(row) ?? this.create(row)
  }

  /** Lets go of the rows that have left, once they are the greater part. */
  tidy(): void {
    const { rows, objects } = this.table
    if (this.byId.size <= 2 * objects.count + SPARE) return
    const items = this.byId.values()
    this.byId = new PagedArray()
    for (const item of items) {
      if (rows.inTable(item.row[SLOT])) this.byId.set(item.row[ID], item)
      else this.departed.set(item.row, item)
    }
  }

  private create(row: DataRow): DataRowView {
    this.tidy()
    const item = new this.RowView(this.view, row, this.areOriginalTwins) as unknown as DataRowView
    this.byId.set(row[ID], item)
    return item
  }
}
