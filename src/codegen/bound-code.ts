import type { DataColumn } from '../data/contract.js'
import { quote, Verbatim } from './code.js'

/** A limit on a column of numbers, such as `> 0`. */
export interface Bound {
  readonly column: DataColumn
  readonly operator: '<' | '<=' | '>' | '>='
  /** Digits, perhaps with a sign and a point. */
  readonly limit: string
}

function wordsOf({ operator, limit }: Bound): string {
  return {
    '<': `less than ${limit}`,
    '<=': `${limit} or less`,
    '>': `more than ${limit}`,
    '>=': `${limit} or more`,
  }[operator]
}

function testOf({ column, operator, limit }: Bound): string {
  return column.type === 'decimal'
    ? `decimal.compare(value, ${quote(limit)}) ${operator} 0`
    : `value ${operator} ${limit}`
}

/** The `validate` function that holds a column to its bounds, if it has any. */
export function boundsCode(column: DataColumn, all: readonly Bound[]): Verbatim | undefined {
  const bounds = all.filter((bound) => bound.column === column)
  if (bounds.length === 0) return undefined
  const message = `Enter ${bounds.map(wordsOf).join(', and ')}`
  return new Verbatim(`(value) => (${bounds.map(testOf).join(' && ')} ? null : ${quote(message)})`)
}
