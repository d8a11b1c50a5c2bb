import { castValue, inferType } from './cast.js'
import type { ColumnType, ValueType } from './column-type.js'
import {
  dateToOffsetText,
  isCanonicalDate,
  isCanonicalDateTime,
  isCanonicalOffsetText,
  localDayOf,
} from './dates.js'
import {
  fitDecimal,
  isCanonicalDecimal,
  numberToDecimal,
  parseDecimal,
  scaleOf,
  wholeDigitsOf,
} from './decimal-text.js'
import { describeValue } from './describe.js'
import { RowbindError } from './errors.js'
import {
  INTEGER_RANGES,
  isBigIntType,
  isIntegerType,
  isNumericType,
  toSingle,
  type IntegerType,
} from './numbers.js'
import { roundScaled, scaledToText, toScaled } from './scaled.js'

export { isNumericType }

type Converter = (value: unknown) => unknown

const ALLOWED: Record<Exclude<ColumnType, IntegerType>, string> = {
  string: 'text',
  char: 'one character',
  uri: 'text',
  guid: "32 hexadecimal digits, such as '0f8fad5b-d9cb-469f-a165-70867728950e'",
  boolean: 'true or false',
  single: 'a number that a 32-bit float can hold',
  double: 'a number',
  decimal: "a number of up to 28 whole digits, or its text, such as '12.5'",
  date: "a Date, or a day such as '2026-03-01'",
  dateTime: "a Date, or text such as '2026-03-01T09:30:00'",
  dateTimeOffset: "a Date, or text such as '2026-03-01T09:30:00+01:00'",
  timeSpan: "text such as '1.02:30:00'",
  binary: 'a Uint8Array, or base64 text',
  object: 'anything',
}

const CANONICAL_GUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/
const CANONICAL_TIME_OF_DAY = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/
const GROUPED_IN_THREES = /^\s*[+-]?[1-9]\d{0,2}(?:,\d{3})+(?![\d,])/

/** The commonest first. */
export const COLUMN_TYPES: readonly ColumnType[] = [
  'string',
  'int32',
  'decimal',
  'boolean',
  'date',
  'dateTime',
  'dateTimeOffset',
  'timeSpan',
  'guid',
  'int16',
  'int64',
  'double',
  'single',
  'binary',
  'object',
  'char',
  'uri',
  'byte',
  'sbyte',
  'uint16',
  'uint32',
  'uint64',
]

export function isColumnType(name: unknown): name is ColumnType {
  return typeof name === 'string' && (isIntegerType(name) || Object.hasOwn(ALLOWED, name))
}

export function isTextType(type: ColumnType): boolean {
  return type === 'string' || type === 'char' || type === 'uri'
}

export function isCanonicalGuid(text: string): boolean {
  return CANONICAL_GUID.test(text)
}

function refusal(value: unknown, type: ColumnType, allowed?: string): RowbindError {
  allowed ??= isIntegerType(type) ? `a whole number from ${INTEGER_RANGES[type].join(' to ')}` : ALLOWED[type]
  return new RowbindError('Argument', `Cannot store ${describeValue(value)} as ${type}: expected ${allowed}.`)
}

/** .NET reads '1,5' as 15. Whoever wrote it meant 1.5, so only commas that mark thousands are taken. */
function hasStrayComma(value: unknown): boolean {
  return typeof value === 'string' && value.includes(',') && !GROUPED_IN_THREES.test(value)
}

function convertOrNull(value: unknown, type: ColumnType): unknown {
  if (value instanceof Date && type === 'date') return localDayOf(value)
  if (value instanceof Date && type === 'dateTimeOffset') return dateToOffsetText(value)
  if (value instanceof URL && (type === 'uri' || type === 'string')) return value.href
  if (value instanceof Uint8Array && type === 'string') return null
  if (isNumericType(type) && hasStrayComma(value)) return null
  // Such a number has already lost digits, and would be stored as another one.
  if (isBigIntType(type) && typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return null
  const source = inferType(value)
  try {
    return castValue(source.value, source.type, type)
  } catch (error) {
    if (error instanceof RowbindError) return null
    throw error
  }
}

/** The slow path, for every value that is not already canonical. */
function convert(value: unknown, type: ColumnType): unknown {
  if (value === null || value === undefined) return null
  const converted = convertOrNull(value, type)
  if (converted === null) throw refusal(value, type)
  return converted
}

function integerConverter(type: IntegerType): Converter {
  if (isBigIntType(type)) {
    const [least, greatest] = INTEGER_RANGES[type]
    return (value) =>
      typeof value === 'bigint' && value >= least && value <= greatest ? value : convert(value, type)
  }
  const [least, greatest] = INTEGER_RANGES[type]
  // Adding zero turns -0 into 0.
  return (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= least && value <= greatest
      ? value + 0
      : convert(value, type)
}

function exactDecimalOf(value: unknown): string | null {
  if (typeof value === 'number') return Number.isFinite(value) ? numberToDecimal(value) : null
  if (typeof value === 'boolean') return value ? '1' : '0'
  if (typeof value === 'bigint') return parseDecimal(String(value))
  return typeof value === 'string' && !hasStrayComma(value) ? parseDecimal(value) : null
}

/** A declared precision sets the range, so that a wide database column keeps every digit. */
function decimalConverter({ precision, scale }: ValueType): Converter {
  const wholeDigits = precision === undefined ? Infinity : precision - (scale ?? 0)
  return (value) => {
    if (value === null || value === undefined) return null
    let text = typeof value === 'string' && isCanonicalDecimal(value) ? value : exactDecimalOf(value)
    if (text === null) throw refusal(value, 'decimal', "a number, or its text, such as '12.5'")
    if (scale !== undefined && scaleOf(text) > scale) {
      text = scaledToText(roundScaled(toScaled(text), scale, 'halfAwayFromZero'))
    }
    if (precision === undefined) return text.length <= 28 ? text : fitOrRefuse(text)
    if (wholeDigitsOf(text) <= wholeDigits) return text
    throw refusal(value, 'decimal', `at most ${wholeDigits} digits before the decimal point`)
  }
}

/** Tells the numbers that a decimal column takes as they are, with a text of at most 15 characters. */
export function shortDecimalTest({ precision, scale }: ValueType): (value: number) => boolean {
  const places = Math.min(scale ?? 4, 6)
  const factor = 10 ** places
  const limit = 10 ** Math.min(13 - places, precision === undefined ? Infinity : precision - (scale ?? 0))
  return (value) => Math.abs(value) < limit && Math.round(value * factor) / factor === value
}

function fitOrRefuse(text: string): string {
  try {
    return fitDecimal(text)
  } catch {
    throw refusal(text, 'decimal')
  }
}

function convertSingle(value: unknown): unknown {
  if (typeof value !== 'number') return convert(value, 'single')
  const single = toSingle(value)
  if (Number.isFinite(value) && !Number.isFinite(single)) throw refusal(value, 'single')
  return single
}

function convertBinary(value: unknown): unknown {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()
  return value instanceof ArrayBuffer ? new Uint8Array(value.slice(0)) : convert(value, 'binary')
}

/** The function that every write to a column goes through. It gives the canonical value, or throws `Argument`. */
export function converterFor(valueType: ValueType): (value: unknown) => unknown {
  const { type } = valueType
  if (isIntegerType(type)) return integerConverter(type)
  switch (type) {
    case 'string':
    case 'uri':
      return (value) => (typeof value === 'string' ? value : convert(value, type))
    case 'char':
      return (value) => (typeof value === 'string' && value.length === 1 ? value : convert(value, type))
    case 'guid':
      return (value) => (typeof value === 'string' && isCanonicalGuid(value) ? value : convert(value, type))
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : convert(value, type))
    case 'single':
      return convertSingle
    case 'double':
      return (value) => (typeof value === 'number' ? value : convert(value, type))
    case 'decimal':
      return decimalConverter(valueType)
    case 'date':
      return (value) => (typeof value === 'string' && isCanonicalDate(value) ? value : convert(value, type))
    case 'dateTime':
      return (value) =>
        typeof value === 'string' && isCanonicalDateTime(value) ? value : convert(value, type)
    case 'dateTimeOffset':
      return (value) =>
        typeof value === 'string' && isCanonicalOffsetText(value) ? value : convert(value, type)
    case 'timeSpan':
      return (value) =>
        typeof value === 'string' && CANONICAL_TIME_OF_DAY.test(value) ? value : convert(value, type)
    case 'binary':
      return convertBinary
    case 'object':
      return (value) => value ?? null
  }
}
