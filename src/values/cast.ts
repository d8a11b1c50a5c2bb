import { fromBase64, toBase64 } from './base64.js'
import type { ColumnType } from './column-type.js'
import {
  MIDNIGHT,
  clockToGeneralText,
  localClockOf,
  parseDateTime,
  toLocalClock,
  toOffsetText,
} from './dates.js'
import { decimalToDouble, fitDecimal, floatToDecimal, parseDecimal } from './decimal-text.js'
import { describeValue } from './describe.js'
import { RowbindError } from './errors.js'
import {
  INTEGER_RANGES,
  floatToText,
  isBigIntType,
  isFloatType,
  isIntegerType,
  isNumericType,
  parseFloatText,
  roundHalfEven,
  toSingle,
  type IntegerType,
} from './numbers.js'
import { roundScaled, toScaled } from './scaled.js'
import { parseTimeSpan, ticksToTimeSpan } from './time-span.js'

const GUID = /^([\da-f]{8})(-?)([\da-f]{4})\2([\da-f]{4})\2([\da-f]{4})\2([\da-f]{12})$/
const SURE_DIGITS = { single: 7, double: 15 }

/** The type that an untyped value has, with the value in that type's canonical form. */
export function inferType(value: unknown): { type: ColumnType; value: unknown } {
  switch (typeof value) {
    case 'string':
      return { type: 'string', value }
    case 'boolean':
      return { type: 'boolean', value }
    case 'number':
      if ((value | 0) === value) return { type: 'int32', value: value + 0 }
      return Number.isSafeInteger(value) ? { type: 'int64', value: BigInt(value) } : { type: 'double', value }
    case 'bigint':
      return BigInt.asIntN(64, value) === value
        ? { type: 'int64', value }
        : { type: 'decimal', value: String(value) }
  }
  const clock = value instanceof Date ? localClockOf(value) : null
  if (clock !== null) return { type: 'dateTime', value: clock }
  return { type: value instanceof Uint8Array ? 'binary' : 'object', value }
}

/** Gives `value` as an integer of `type`, or throws `Overflow`. */
export function fitInteger(value: number | bigint, type: IntegerType): number | bigint {
  const [least, greatest] = INTEGER_RANGES[type]
  if (value >= least && value <= greatest) return isBigIntType(type) ? BigInt(value) : Number(value) + 0
  throw new RowbindError('Overflow', `${value} is outside the range of ${type}, ${least} to ${greatest}.`)
}

function parseBoolean(text: string): boolean | null {
  const word = text.trim().toLowerCase()
  return word === 'true' ? true : word === 'false' ? false : null
}

function parseGuid(text: string): string | null {
  const match = GUID.exec(
    text
      .trim()
      .toLowerCase()
      .replace(/^\{(.{36})\}$|^\((.{36})\)$/, '$1$2'),
  )
  return match && [match[1], ...match.slice(3)].join('-')
}

function parseFloatAs(text: string, type: 'single' | 'double'): number | null {
  const parsed = parseFloatText(text)
  if (parsed === null) return null
  const value = type === 'single' ? toSingle(parsed) : parsed
  if (Number.isFinite(value) || !/\d/.test(text)) return value
  throw new RowbindError('Overflow', `${describeValue(text)} is outside the range of ${type}.`)
}

function dayOf(clock: string | null): string | null {
  return clock?.endsWith(MIDNIGHT) ? clock.slice(0, 10) : null
}

function parseAs(text: string, type: ColumnType): unknown {
  if (isIntegerType(type)) {
    const digits = /^([+-]?)0*(0|[1-9]\d*)$/.exec(text.trim())
    if (!digits) return null
    return fitInteger(digits[2]!.length > 20 ? Number(text) : BigInt(digits[1]! + digits[2]!), type)
  }
  switch (type) {
    case 'single':
    case 'double':
      return parseFloatAs(text, type)
    case 'decimal': {
      const parsed = parseDecimal(text)
      return parsed && fitDecimal(parsed)
    }
    case 'boolean':
      return parseBoolean(text)
    case 'char':
      return text.length === 1 ? text : null
    case 'guid':
      return parseGuid(text)
    case 'date':
      // The day as written: no zone may shift it.
      return dayOf(parseDateTime(text)?.clock ?? null)
    case 'dateTime':
    case 'dateTimeOffset': {
      const written = parseDateTime(text)
      return written && (type === 'dateTime' ? toLocalClock(written) : toOffsetText(written))
    }
    case 'timeSpan': {
      const ticks = parseTimeSpan(text)
      return ticks === null ? null : ticksToTimeSpan(ticks)
    }
    case 'binary':
      return fromBase64(text)
    default:
      return text
  }
}

function toText(value: unknown, from: ColumnType): string | null {
  if (isFloatType(from)) return floatToText(value as number, SURE_DIGITS[from])
  switch (from) {
    case 'boolean':
      return value ? 'True' : 'False'
    case 'date':
      return clockToGeneralText(value + MIDNIGHT)
    case 'dateTime':
      return clockToGeneralText(value as string)
    case 'dateTimeOffset':
      return `${clockToGeneralText(value as string)} ${(value as string).slice(-6)}`
    case 'binary':
      return toBase64(value as Uint8Array)
    case 'object':
      return null
    default:
      return String(value)
  }
}

/** A canonical value of any numeric type as a double. */
export function toDouble(value: unknown): number {
  return typeof value === 'string' ? decimalToDouble(value) : Number(value)
}

function castNumber(value: number | bigint | string, from: ColumnType, to: ColumnType): unknown {
  if (from === 'single') value = Math.fround(value as number)
  if (isIntegerType(to)) {
    if (typeof value === 'string') return fitInteger(roundScaled(toScaled(value), 0, 'halfEven').units, to)
    return fitInteger(typeof value === 'number' ? roundHalfEven(value) : value, to)
  }
  switch (to) {
    case 'double':
      return toDouble(value)
    case 'single':
      return toSingle(toDouble(value))
    case 'decimal':
      return isFloatType(from)
        ? fitDecimal(floatToDecimal(value as number, SURE_DIGITS[from]))
        : String(value)
    case 'boolean':
      return Number(value) !== 0
    case 'char':
      return isIntegerType(from) ? String.fromCharCode(fitInteger(Number(value), 'uint16') as number) : null
    case 'timeSpan':
      return isIntegerType(from) ? ticksToTimeSpan(BigInt(value)) : null
    default:
      return null
  }
}

function castOrNull(value: unknown, from: ColumnType, to: ColumnType): unknown {
  if (to === 'string') return toText(value, from)
  if (isNumericType(from)) return castNumber(value as number | bigint | string, from, to)
  if (from === 'boolean') return isNumericType(to) ? castNumber(Number(value), 'int32', to) : null
  if (from === 'char') return isIntegerType(to) ? fitInteger((value as string).charCodeAt(0), to) : null
  if (from !== 'date' && from !== 'dateTime') return null
  const clock = from === 'date' ? value + MIDNIGHT : (value as string)
  if (to === 'dateTimeOffset') return toOffsetText({ clock, offsetMinutes: null })
  return to === 'dateTime' ? clock : to === 'date' ? dayOf(clock) : null
}

/**
 * Converts a canonical, non-null value to another type, as .NET's `Convert.ChangeType` does in en-US.
 * Throws `Format`, `Overflow` or `InvalidCast`.
 */
export function castValue(value: unknown, from: ColumnType, to: ColumnType): unknown {
  if (from === 'object') ({ type: from, value } = inferType(value))
  if (from === to || to === 'object') return value
  const result = from === 'string' ? parseAs(value as string, to) : castOrNull(value, from, to)
  if (result !== null) return result
  if (from === 'string') throw new RowbindError('Format', `${describeValue(value)} is not a valid ${to}.`)
  throw new RowbindError('InvalidCast', `Cannot convert ${describeValue(value)} from ${from} to ${to}.`)
}
