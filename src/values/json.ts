import { fromBase64, toBase64 } from './base64.js'
import type { ColumnType } from './column-type.js'
import { converterFor } from './convert.js'
import { MAX_DECIMAL_DIGITS } from './decimal-text.js'
import { describeValue } from './describe.js'
import { entryOf } from './entry-of.js'
import { RowbindError } from './errors.js'
import { isBigIntType, isFloatType, toSingle } from './numbers.js'

/** A value that survives `JSON.stringify` and `JSON.parse`. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue }

/** Marks `{ $type, value }` inside an `object` value. A user's own object with this key is wrapped too. */
const TAG = '$type'
const MAX_DEPTH = 200

/** JSON has no NaN or Infinity, and `JSON.stringify` drops the sign of -0. */
function floatToJson(value: number): number | string {
  if (Object.is(value, -0)) return '-0'
  return Number.isFinite(value) ? value : String(value)
}

function checkDepth(depth: number): void {
  if (depth <= MAX_DEPTH) return
  throw new RowbindError(
    'Argument',
    `An object value contains itself, or nests more than ${MAX_DEPTH} levels deep.`,
  )
}

function mapEntries<T>(object: object, map: (value: unknown) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]))
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

function objectToJson(value: unknown, depth: number): JsonValue {
  checkDepth(depth)
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (value === undefined) return { [TAG]: 'undefined' }
  if (typeof value === 'number') {
    const json = floatToJson(value)
    return typeof json === 'number' ? json : { [TAG]: 'number', value: json }
  }
  if (typeof value === 'bigint') return { [TAG]: 'bigint', value: String(value) }
  if (value instanceof Date) return { [TAG]: 'date', value: floatToJson(value.getTime()) }
  if (value instanceof Uint8Array) return { [TAG]: 'binary', value: toBase64(value) }
  if (Array.isArray(value)) return Array.from(value, (item) => objectToJson(item, depth + 1))
  if (isPlainObject(value)) {
    const entries = mapEntries(value, (item) => objectToJson(item, depth + 1))
    return Object.hasOwn(value, TAG) ? { [TAG]: 'object', value: entries } : entries
  }
  throw new RowbindError(
    'Argument',
    `Cannot write ${describeValue(value)} as JSON without loss. An object value may hold plain objects, arrays, ` +
      'text, numbers, booleans, bigints, Dates and Uint8Arrays, but no instance of another class.',
  )
}

function objectFromJson(json: unknown, depth: number): unknown {
  checkDepth(depth)
  const revive = (item: unknown): unknown => objectFromJson(item, depth + 1)
  if (Array.isArray(json)) return json.map(revive)
  if (!isPlainObject(json)) return json
  if (!Object.hasOwn(json, TAG)) return mapEntries(json, revive)
  const { [TAG]: tag, value } = json
  if (tag === 'undefined') return undefined
  if (tag === 'object' && isPlainObject(value)) return mapEntries(value, revive)
  if (tag === 'date' && (typeof value === 'number' || value === 'NaN')) return new Date(Number(value))
  if (typeof value === 'string') {
    if (tag === 'number') return Number(value)
    if (tag === 'bigint' && /^-?\d+$/.test(value)) return BigInt(value)
    const bytes = tag === 'binary' && fromBase64(value)
    if (bytes) return bytes
  }
  throw new RowbindError('Argument', `An object value has a malformed ${TAG} of ${describeValue(tag)}.`)
}

/** A canonical value as JSON, without loss. */
export function valueToJson(type: ColumnType, value: unknown): JsonValue {
  if (value === null || value === undefined) return null
  if (isFloatType(type)) return floatToJson(type === 'single' ? toSingle(value as number) : (value as number))
  if (isBigIntType(type)) return String(value)
  if (type === 'binary') return toBase64(value as Uint8Array)
  return type === 'object' ? objectToJson(value, 0) : (value as JsonValue)
}

const converters = new Map<ColumnType, (json: unknown) => unknown>()

/** The canonical value that `valueToJson` wrote. Throws `Argument` for JSON that the type cannot hold. */
export function valueFromJson(type: ColumnType, json: unknown): unknown {
  if (type === 'object') return objectFromJson(json, 0) ?? null
  return entryOf(converters, type, () => converterFor({ type, precision: MAX_DECIMAL_DIGITS }))(json)
}
