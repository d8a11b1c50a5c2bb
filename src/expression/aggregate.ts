import {
  addScaled,
  castValue,
  type Collation,
  type ColumnType,
  comparerFor,
  divideToFit,
  fitInteger,
  fitScaled,
  fitsExactly,
  isFloatType,
  isIntegerType,
  isNumericType,
  negateScaled,
  RowbindError,
  type Scaled,
  scaledToText,
  scaleOf,
  smallUnits,
  ticksToTimeSpan,
  timeSpanToTicks,
  toDouble,
  toScaled,
  toSingle,
} from '../values/contract.js'
import type { AggregateName } from './scope.js'

/** A running aggregate. `add` and `remove` take nulls too and, for Sum and Avg, a short decimal as a number. */
export interface Aggregator {
  /** For Sum and Avg, `value` may be the sum of `count` values. */
  add(value: unknown, count?: number): void
  /** False when the result can no longer be known: discard this aggregator and start again. */
  remove(value: unknown): boolean
  /** The canonical value, or null. */
  result(): unknown
  /**
   * Whether adding the same values in another order might give another result. Read it after adding: it turns
   * true when a decimal sum starts to round, or when the least or greatest text has two spellings.
   */
  readonly orderMatters: boolean
}

/** The part of an aggregator that sees non-null values only. */
interface Accumulator {
  add(value: unknown): void
  remove(value: unknown): boolean
  result(count: number): unknown
  orderMatters(): boolean
}

const ZERO: Scaled = { units: 0n, scale: 0 }

/** The type of an aggregate's result. Throws `Data` when the aggregate does not apply to `type`. */
export function aggregateType(aggregate: AggregateName, type: ColumnType): ColumnType {
  const hasOrder = type !== 'guid' && type !== 'uri' && type !== 'binary' && type !== 'object'
  if (hasOrder && aggregate === 'count') return 'int32'
  if (hasOrder && (aggregate === 'min' || aggregate === 'max')) return type
  if (aggregate === 'stDev' || aggregate === 'var') {
    if (isNumericType(type)) return 'double'
  } else if (aggregate === 'sum' && isIntegerType(type)) {
    return type === 'byte' || type.startsWith('uint') ? 'uint64' : 'int64'
  } else if (isNumericType(type) || type === 'timeSpan') {
    return type
  }
  const name = aggregate[0]!.toUpperCase() + aggregate.slice(1)
  throw new RowbindError('Data', `${name} cannot be taken of a ${type} column.`)
}

function integerTotal(
  finish: (sum: bigint, count: bigint) => unknown,
  toInteger?: (value: string) => bigint,
): Accumulator {
  // Most of the sum stays in a double, which allocates nothing.
  let small = 0
  let large = 0n
  const change = (value: unknown, sign: 1 | -1): true => {
    if (typeof value !== 'number')
      large += BigInt(sign) * (toInteger ? toInteger(value as string) : (value as bigint))
    else if (Math.abs(small) < 2 ** 52) small += sign * value
    else large += BigInt(sign * value)
    return true
  }
  return {
    add: (value) => change(value, 1),
    remove: (value) => change(value, -1),
    result: (count) => finish(large + BigInt(small), BigInt(count)),
    orderMatters: () => false,
  }
}

function timeSpanTotal(average: boolean): Accumulator {
  return integerTotal((sum, count) => {
    const ticks = average
      ? castValue(
          scaledToText(divideToFit({ units: sum, scale: 0 }, { units: count, scale: 0 })),
          'decimal',
          'int64',
        )
      : sum
    return ticksToTimeSpan(fitInteger(ticks as bigint, 'int64') as bigint)
  }, timeSpanToTicks)
}

/** ADO.NET rounds the running sum to 28 digits. While the sizes add up to less, no order of adding rounds. */
function decimalTotal(average: boolean): Accumulator {
  let sum = ZERO
  let sizes = ZERO
  let rounds = false
  let overflow: unknown
  const sizeOf = (value: Scaled): Scaled => (value.units < 0n ? negateScaled(value) : value)
  return {
    add(value) {
      const scaled = toScaled(value as string)
      sum = addScaled(sum, scaled)
      sizes = addScaled(sizes, sizeOf(scaled))
      rounds ||= !fitsExactly(sizes)
      try {
        if (rounds && !overflow) sum = fitScaled(sum)
      } catch (error) {
        overflow = error
      }
    },
    remove(value) {
      const scaled = toScaled(value as string)
      sum = addScaled(sum, negateScaled(scaled))
      sizes = addScaled(sizes, negateScaled(sizeOf(scaled)))
      return !rounds
    },
    result(count) {
      if (overflow) throw overflow
      return scaledToText(average ? divideToFit(sum, { units: BigInt(count), scale: 0 }) : sum)
    },
    orderMatters: () => rounds,
  }
}

/** Most totals stay within a double's whole numbers, which spares BigInt. One that outgrows them is handed over. */
function shortDecimalTotal(average: boolean): Accumulator {
  let units = 0
  let sizes = 0
  let scale = 0
  /** Ten to the power of `scale`, as long as a double holds that exactly. */
  let unit = 1
  let long: Accumulator | undefined
  const change = (value: unknown, sign: 1 | -1): boolean => {
    if (long) return false
    let growth = 1
    let own = scale
    let added = typeof value === 'number' ? Math.round(value * unit) : NaN
    // A number that the present scale gives back unchanged needs no text.
    if (!(added / unit === value && Math.abs(added) < 1e15)) {
      own = scaleOf(String(value))
      growth = own > scale ? 10 ** (own - scale) : 1
      added = smallUnits(String(value)) * (own < scale ? 10 ** (scale - own) : 1)
    }
    const newSizes = sizes * growth + sign * Math.abs(added)
    if (!(newSizes < 2 ** 50)) return false
    units = units * growth + sign * added
    sizes = newSizes
    if (own > scale) unit = (scale = own) <= 15 ? Number(`1e${own}`) : NaN
    return true
  }
  const handedOver = (): Accumulator => {
    if (long) return long
    long = decimalTotal(average)
    // The gains and the losses apart, so that the sum of the sizes carries over too.
    for (const part of [(units + sizes) / 2, (units - sizes) / 2])
      long.add(scaledToText({ units: BigInt(part), scale }))
    return long
  }
  return {
    add: (value) => change(value, 1) || handedOver().add(String(value)),
    remove: (value) => change(value, -1) || handedOver().remove(String(value)),
    result(count) {
      if (long) return long.result(count)
      const sum = { units: BigInt(units), scale }
      return scaledToText(average ? divideToFit(sum, { units: BigInt(count), scale: 0 }) : sum)
    },
    orderMatters: () => long?.orderMatters() ?? false,
  }
}

function floatTotal(type: 'single' | 'double', average: boolean): Accumulator {
  let sum = 0
  return {
    add(value) {
      sum += type === 'single' ? Math.fround(value as number) : (value as number)
      if (type === 'single' && !average) sum = Math.fround(sum)
    },
    remove: () => false,
    result(count) {
      const result = average ? sum / count : sum
      return type === 'single' ? toSingle(result) : result
    },
    orderMatters: () => true,
  }
}

/** ADO.NET's own formula, so that the last digits agree too. */
function spread(type: ColumnType, deviation: boolean): Accumulator {
  let sum = 0
  let squares = 0
  return {
    add(value) {
      const number = type === 'single' ? Math.fround(value as number) : toDouble(value)
      sum += number
      squares += number * number
    },
    remove: () => false,
    result(count) {
      if (count < 2) return null
      const excess = count * squares - sum * sum
      const variance = excess < 0 || excess / (sum * sum) < 1e-15 ? 0 : excess / (count * (count - 1))
      return deviation ? Math.sqrt(variance) : variance
    },
    orderMatters: () => true,
  }
}

/** Of values that compare equal, the first wins. NaN beats every number, in Max too. */
function extreme(type: ColumnType, collation: Collation, sign: 1 | -1): Accumulator {
  const compare = comparerFor(type, collation)
  const lead = (a: unknown, b: unknown): number => Number(a !== a) - Number(b !== b) || sign * compare(a, b)
  let best: unknown = null
  let ties = 0
  let tiesDiffer = false
  return {
    add(value) {
      const order = best === null ? 1 : lead(value, best)
      if (order > 0) {
        best = value
        ties = 1
        tiesDiffer = false
      } else if (order === 0) {
        ties++
        tiesDiffer ||= !Object.is(value, best)
      }
    },
    remove: (value) => lead(value, best) !== 0 || (--ties > 0 && !tiesDiffer),
    result: () => best,
    orderMatters: () => tiesDiffer,
  }
}

function accumulatorFor(aggregate: AggregateName, type: ColumnType, collation: Collation): Accumulator {
  const resultType = aggregateType(aggregate, type)
  if (aggregate === 'count')
    return { add() {}, remove: () => true, result: (count) => count, orderMatters: () => false }
  if (aggregate === 'min' || aggregate === 'max')
    return extreme(type, collation, aggregate === 'max' ? 1 : -1)
  if (aggregate === 'stDev' || aggregate === 'var') return spread(type, aggregate === 'stDev')
  const average = aggregate === 'avg'
  if (isIntegerType(resultType))
    return integerTotal((sum, count) => fitInteger(average ? sum / count : sum, resultType))
  if (isFloatType(type)) return floatTotal(type, average)
  return type === 'timeSpan' ? timeSpanTotal(average) : shortDecimalTotal(average)
}

class RunningAggregate implements Aggregator {
  private readonly start: () => Accumulator
  private readonly ofNothing: 0 | null
  private accumulator: Accumulator
  private count = 0

  constructor(start: () => Accumulator, ofNothing: 0 | null) {
    this.start = start
    this.ofNothing = ofNothing
    this.accumulator = start()
  }

  get orderMatters(): boolean {
    return this.accumulator.orderMatters()
  }

  add(value: unknown, count = 1): void {
    if (value === null) return
    this.count += count
    this.accumulator.add(value)
  }

  remove(value: unknown): boolean {
    if (value === null) return true
    if (--this.count > 0) return this.accumulator.remove(value)
    this.accumulator = this.start()
    return true
  }

  result(): unknown {
    return this.count === 0 ? this.ofNothing : this.accumulator.result(this.count)
  }
}

/** Throws `Data` when the aggregate does not apply to `type`. */
export function createAggregator(
  aggregate: AggregateName,
  type: ColumnType,
  collation: Collation,
): Aggregator {
  return new RunningAggregate(
    () => accumulatorFor(aggregate, type, collation),
    aggregate === 'count' ? 0 : null,
  )
}
