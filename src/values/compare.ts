import { toBase64 } from './base64.js'
import type { Collation } from './collation.js'
import type { ColumnType } from './column-type.js'
import { instantOf } from './dates.js'
import { compareDecimals } from './decimal-text.js'
import { isFloatType } from './numbers.js'
import { timeSpanToTicks } from './time-span.js'

type Comparer = (a: unknown, b: unknown) => number

/** For numbers, bigints, booleans and text whose code units are in order. */
function compareNatural(a: unknown, b: unknown): number {
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0
}

/** NaN comes first, as in .NET. */
function compareFloats(a: unknown, b: unknown): number {
  return compareNatural(a, b) || Number(a === a) - Number(b === b)
}

/** Shorter first, as in ADO.NET. */
function compareBytes(a: Uint8Array, b: Uint8Array): number {
  if (a.length !== b.length) return a.length - b.length
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return a[index]! - b[index]!
  return 0
}

const FAMILIES = ['date', 'number', 'string', 'boolean', 'binary', 'other'] as const

function familyOf(value: unknown): (typeof FAMILIES)[number] {
  const kind = typeof value
  if (kind === 'string' || kind === 'boolean' || kind === 'number') return kind
  if (kind === 'bigint') return 'number'
  return value instanceof Date ? 'date' : value instanceof Uint8Array ? 'binary' : 'other'
}

/** Values of one kind sort together. Objects have no order, so they tie and keep their table order. */
function compareObjects(a: unknown, b: unknown, collation: Collation): number {
  const family = familyOf(a)
  if (family !== familyOf(b)) return FAMILIES.indexOf(family) - FAMILIES.indexOf(familyOf(b))
  if (family === 'string') return collation.compare(a as string, b as string)
  if (family === 'binary') return compareBytes(a as Uint8Array, b as Uint8Array)
  if (family === 'date') return compareFloats(Number(a), Number(b))
  return family === 'other' ? 0 : compareFloats(a, b)
}

function objectKey(value: unknown, collation: Collation): unknown {
  switch (familyOf(value)) {
    case 'string':
      return `s${collation.fold(value as string)}`
    case 'binary':
      return `b${toBase64(value as Uint8Array)}`
    case 'date':
      return `d${Number(value)}`
    case 'number':
      return Number.isInteger(value) ? BigInt(value as number) : value
    default:
      return value
  }
}

/** A total order on the canonical, non-null values of a type, as ADO.NET sorts them. */
export function comparerFor(type: ColumnType, collation: Collation): Comparer {
  switch (type) {
    case 'string':
      return collation.compare as Comparer
    case 'decimal':
      return compareDecimals as Comparer
    case 'dateTimeOffset':
      return (a, b) => compareNatural(instantOf(a as string), instantOf(b as string))
    case 'timeSpan':
      return (a, b) => compareNatural(timeSpanToTicks(a as string), timeSpanToTicks(b as string))
    case 'binary':
      return compareBytes as Comparer
    case 'object':
      return (a, b) => compareObjects(a, b, collation)
    default:
      return isFloatType(type) ? compareFloats : compareNatural
  }
}

/** Maps a non-null value to a `Map` key that equal values share. An object in an `object` column is its own. */
export function keyFor(type: ColumnType, collation: Collation): (value: unknown) => unknown {
  switch (type) {
    case 'string':
      return collation.fold as (value: unknown) => unknown
    case 'dateTimeOffset':
      return instantOf as (value: unknown) => unknown
    case 'binary':
      return toBase64 as (value: unknown) => unknown
    case 'object':
      return (value) => objectKey(value, collation)
    default:
      return (value) => value
  }
}

/** Whether two cells hold the same thing: NaN is itself, -0 is not 0, and binary goes by content. */
export function sameValue(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || (a instanceof Uint8Array && b instanceof Uint8Array && compareBytes(a, b) === 0)
}
