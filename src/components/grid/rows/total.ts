import type { DataColumn } from '../../../data/contract.js'
import { aggregateType, createAggregator } from '../../../expression/contract.js'
import { type ColumnType, decimal, isFloatType, isNumericType } from '../../../values/contract.js'
import { ExactSum } from './exact-sum.js'

/** What a column's footer and its group rows show. `count` counts the values that are not null. */
export type GridTotal = 'sum' | 'avg' | 'min' | 'max' | 'count'

/** One total of one column, which follows records as they join and leave. */
export interface RunningTotal {
  /** Gives false when the total can no longer be known, and must be taken afresh. */
  change(record: number, by: 1 | -1): boolean
  /** With `swap`, as if the first value were replaced by the second. The least and the greatest ignore that. */
  result(swap?: readonly [committed: unknown, proposed: unknown]): unknown
}

/** The type of a total. Throws where the total does not apply to the column. */
export function totalType(kind: GridTotal, { type }: DataColumn): ColumnType {
  if (kind === 'count') return 'int32'
  if (kind === 'min' || kind === 'max' || !isNumericType(type)) return aggregateType(kind, type)
  return isFloatType(type) ? 'double' : 'decimal'
}

/** `start` stands for rows that are elsewhere: their sum or extreme, and how many of their values are not null. */
export function createTotal(
  kind: GridTotal,
  column: DataColumn,
  start?: { readonly value: unknown; readonly count: unknown },
): RunningTotal {
  const { store, type } = column
  if (kind === 'min' || kind === 'max' || (kind !== 'count' && !isNumericType(type))) {
    const aggregator = createAggregator(kind, type, column.collation)
    if (start) aggregator.add(start.value)
    return {
      change: (record, by) =>
        by === 1 ? (aggregator.add(store.get(record)), true) : aggregator.remove(store.get(record)),
      result: () => aggregator.result(),
    }
  }
  const isFloat = isFloatType(type)
  const sum = new ExactSum()
  let count = 0
  const add = (value: unknown, by: 1 | -1): true => {
    if (value === null) return true
    count += by
    if (kind === 'count') return true
    if (isFloat) sum.addFloat(value as number, by)
    else sum.addExact(value as number | bigint | string, by)
    return true
  }
  if (start) {
    add(start.value, 1)
    count = Number(start.count)
  }
  const read = (): unknown => {
    if (kind === 'count') return count
    if (count === 0) return null
    if (isFloat) return sum.toNumber() / (kind === 'avg' ? count : 1)
    return kind === 'avg' ? decimal.divide(sum.toText(), count) : sum.toText()
  }
  return {
    change: (record, by) => add(store.nearestDouble?.(record) ?? store.get(record), by),
    result([committed, proposed] = [null, null]) {
      if (committed === proposed) return read()
      add(committed, -1)
      add(proposed, 1)
      const result = read()
      add(proposed, -1)
      add(committed, 1)
      return result
    },
  }
}
