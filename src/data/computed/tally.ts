import { decimal, isFloatType } from '../../values/contract.js'
import type { FarOperand } from './references.js'

/** An operand's value. With a sum comes the number of values in it, since a sum of none is null. */
export interface Tally {
  readonly value: unknown
  readonly count: number
}

/** The values that leave a total, and those that join it. */
export interface Swap {
  readonly out: readonly unknown[]
  readonly into: readonly unknown[]
}

/** Whether a value can be taken out of it again without the others. */
export function isFollowed({ aggregate, type }: FarOperand): boolean {
  return aggregate === 'count' || (aggregate === 'sum' && type !== 'timeSpan')
}

export function swapped({ aggregate, type }: FarOperand, tally: Tally, swap: Swap): Tally {
  const [out, into] = [swap.out, swap.into].map((values) => values.filter((value) => value !== null))
  const by = into!.length - out!.length
  if (aggregate === 'count') return { value: (tally.value as number) + by, count: 0 }
  const count = tally.count + by
  if (count <= 0) return { value: null, count }
  const shift = <T>(
    zero: T,
    add: (a: T, b: T) => T,
    subtract: (a: T, b: T) => T,
    read: (value: unknown) => T,
  ): T => {
    const sum = (values: readonly unknown[]): T => values.map(read).reduce(add, zero)
    return add(read(tally.value ?? zero), subtract(sum(into!), sum(out!)))
  }
  if (type === 'decimal')
    return { count, value: shift('0', (a, b) => decimal.add(a, b), decimal.subtract, String) }
  if (isFloatType(type))
    return {
      count,
      value: shift(
        0,
        (a, b) => a + b,
        (a, b) => a - b,
        Number,
      ),
    }
  return {
    count,
    value: shift(
      0n,
      (a, b) => a + b,
      (a, b) => a - b,
      (value) => BigInt(value as number),
    ),
  }
}
