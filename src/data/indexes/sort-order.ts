import { parseSort, type SortTerm } from '../../expression/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { Comparer } from '../storage/column-store.js'
import { rankedKeys } from '../storage/sort-keys.js'
import { radixSort } from './radix-sort.js'

/** Below this many records, comparing is quicker than setting up a radix sort. */
const RADIX_THRESHOLD = 200

export interface SortField {
  readonly column: DataColumn
  readonly descending: boolean
  readonly compare?: Comparer
}

/** With `field`, a server gets the same order from a parent's column, named as in a sort. */
export type ShownOrder = Comparer & { readonly field?: string }

/**
 * What a control adds to a sort. A comparer stands in for its column's own, as when a lookup sorts by its text.
 * It must give the same answers for as long as the order is in use.
 */
export interface Arrangement {
  /** Terms that come before the sort's own. */
  readonly groupBy?: readonly (SortTerm & { readonly compare?: ShownOrder })[]
  /** Comparers for the sort's own terms, by column name. */
  readonly comparers?: ReadonlyMap<string, ShownOrder>
}

/** An order of a table's records: by some columns, or by table order when there are none. */
export class SortOrder {
  readonly fields: readonly SortField[]

  constructor(
    private readonly table: TableCore,
    readonly text: string,
    { groupBy = [], comparers }: Arrangement = {},
  ) {
    const own = parseSort(text, (name) => table.columns.find(name)).map((term) => ({
      ...term,
      compare: comparers?.get(term.column),
    }))
    this.fields = [...groupBy, ...own].map((term) => ({
      ...term,
      column: table.columns.require(term.column, 'IndexOutOfRange'),
    }))
  }

  /** Zero only for two versions of one row that sort alike. */
  readonly compare = (a: number, b: number): number => {
    const { rows } = this.table
    const { fields } = this
    if (fields.length === 0) return rows.placeOf(rows.owner[a]!) - rows.placeOf(rows.owner[b]!)
    for (let i = 0; i < fields.length; i++) {
      const { column, descending, compare = column.compareValues } = fields[i]!
      const order = compare(column.store.get(a), column.store.get(b))
      if (order !== 0) return descending ? -order : order
    }
    return rows.sequence[rows.owner[a]!]! - rows.sequence[rows.owner[b]!]!
  }

  /** Compares a record with one value for each field. */
  compareWithKey(record: number, key: readonly unknown[]): number {
    for (const [i, { column, descending }] of this.fields.entries()) {
      const order = column.compareValues(column.store.get(record), key[i])
      if (order !== 0) return descending ? -order : order
    }
    return 0
  }

  /** Sorts records that are given in table order. */
  sort(records: Int32Array): Int32Array {
    if (this.fields.length === 0) return records
    if (records.length < RADIX_THRESHOLD) return records.sort(this.compare)
    const keys = this.fields.flatMap(({ column, descending, compare }) => {
      const { store, compareValues } = column
      const words = compare ? rankedKeys(store, records, compare) : store.sortKeys(records, compareValues)
      if (descending) for (const word of words) for (let i = 0; i < word.length; i++) word[i] = ~word[i]!
      return words
    })
    const { rows } = this.table
    if (!rows.inSequence) {
      const sequence = Float64Array.from(records, (record) => rows.sequence[rows.owner[record]!]!)
      keys.push(
        Uint32Array.from(sequence, (number) => number / 2 ** 32),
        Uint32Array.from(sequence),
      )
    }
    return radixSort(records, keys)
  }
}
