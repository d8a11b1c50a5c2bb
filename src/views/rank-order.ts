import type { TableCore } from '../data/contract.js'
import { SortOrder } from '../data/bulk.js'

/** An order that is given from outside, by a number for each row. */
export class RankOrder extends SortOrder {
  constructor(
    table: TableCore,
    private readonly rankOf: (record: number) => number | undefined,
  ) {
    super(table, '')
  }

  override readonly compare = (a: number, b: number): number =>
    (this.rankOf(a) ?? -1) - (this.rankOf(b) ?? -1)

  override sort(records: Int32Array): Int32Array {
    return records.sort(this.compare)
  }
}
