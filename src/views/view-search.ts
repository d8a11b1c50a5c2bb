import type { TableCore } from '../data/contract.js'
import { SortOrder } from '../data/bulk.js'
import type { ViewIndex } from './view-index.js'

/** The indexes of the rows that have these values in the sort columns. */
export function* searchView(
  table: TableCore,
  index: ViewIndex | undefined,
  key: readonly unknown[],
): Generator<number> {
  if (!index) return
  const { list } = index
  const { sort, groupBy, comparers } = index.query
  const isArranged = Boolean(groupBy?.length || comparers?.size)
  const order = isArranged ? new SortOrder(table, sort) : index.order
  if (order.fields.length === 0 || key.length !== order.fields.length) {
    const sorted = sort ? `is sorted by ${sort}` : 'has no sort'
    throw table.error(
      'Argument',
      `A view is searched by one value for each sort column. This one ${sorted}, and got ${key.length}.`,
    )
  }
  const values = order.fields.map(({ column }, i) => column.convert(key[i]))
  const compare = (record: number): number => order.compareWithKey(record, values)
  // A grid's groups and lookups put the rows in another order than the sort's, so all must be looked at.
  for (let i = isArranged ? 0 : list.search(compare); i < list.length; i++) {
    if (compare(list.at(i)) === 0) yield i
    else if (!isArranged) return
  }
}
