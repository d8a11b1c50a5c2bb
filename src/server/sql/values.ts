import {
  type ColumnType,
  isBigIntType,
  isCanonicalDate,
  isCanonicalDateTime,
  isIntegerType,
  pad,
  parseDecimal,
  ticksToTimeSpan,
  timeSpanToTicks,
  toSingle,
} from '../../values/contract.js'
import { parameter } from './statement.js'
import { fromStoredJson, toStoredJson } from './stored-json.js'

/** The PostgreSQL type that holds every value of each column type. */
export const SQL_TYPES: Readonly<Record<ColumnType, string>> = {
  string: 'text',
  char: 'text',
  uri: 'text',
  guid: 'uuid',
  boolean: 'bool',
  byte: 'int2',
  sbyte: 'int2',
  int16: 'int2',
  uint16: 'int4',
  int32: 'int4',
  uint32: 'int8',
  int64: 'int8',
  uint64: 'numeric',
  single: 'float4',
  double: 'float8',
  decimal: 'numeric',
  date: 'date',
  dateTime: 'timestamp',
  dateTimeOffset: 'timestamptz',
  timeSpan: 'interval',
  binary: 'bytea',
  object: 'jsonb',
}

const SEVENTH_DIGIT = /(?<=\.\d{6})\d/

/** Whether a time has tenths of a microsecond, which PostgreSQL lacks. */
export function isTooFine(type: ColumnType, value: unknown): boolean {
  const isTime = type === 'dateTime' || type === 'dateTimeOffset' || type === 'timeSpan'
  return isTime && (SEVENTH_DIGIT.exec(value as string)?.[0] ?? '0') !== '0'
}

/** Hours rather than days, since a `time` column reads these too. */
function intervalText(ticks: bigint): string {
  const micros = (ticks < 0n ? -ticks : ticks) / 10n
  const seconds = micros / 1_000_000n
  const clock = `${seconds / 3600n}:${pad((seconds / 60n) % 60n)}:${pad(seconds % 60n)}`
  return `${ticks < 0n ? '-' : ''}${clock}.${pad(micros % 1_000_000n, 6)}`
}

/** A canonical value as text that PostgreSQL reads the same under any session's settings. */
export function encode(type: ColumnType, value: unknown): string | null {
  if (value === null) return null
  switch (type) {
    case 'dateTime':
    case 'dateTimeOffset':
      // Cut, not rounded, so that the last instant of a day stays in that day.
      return (value as string).replace(SEVENTH_DIGIT, '')
    case 'timeSpan':
      return intervalText(timeSpanToTicks(value as string))
    case 'binary':
      return `\\x${Buffer.from(value as Uint8Array).toString('hex')}`
    case 'object':
      return toStoredJson(value)
    default:
      return Object.is(value, -0) ? '-0' : String(value)
  }
}

/** A bound parameter that holds a canonical value. */
export function valueParameter(type: ColumnType, value: unknown): string {
  const text = encode(type, value)
  return `${text === null ? 'null' : parameter(text)}::${SQL_TYPES[type]}`
}

/** Selects a value as the text that `decode` reads, under any session's settings. */
export function asText(type: ColumnType, sql: string): string {
  switch (type) {
    case 'date':
    case 'dateTime':
      return `(to_json(${sql}) #>> '{}')`
    case 'dateTimeOffset':
      return `(to_json(${sql} at time zone 'UTC') #>> '{}')`
    case 'timeSpan':
      return `(extract(epoch from ${sql}) * 10000000)::numeric(30)::text`
    case 'binary':
      return `encode(${sql}, 'hex')`
    default:
      return `(${sql})::text`
  }
}

/** `infinity` and the years outside 1 to 9999 become the first or last day. */
function decodeClock(text: string): string {
  if (isCanonicalDateTime(text)) return text
  return text.startsWith('-') || text.endsWith('BC') ? '0001-01-01T00:00:00' : '9999-12-31T23:59:59.999999'
}

function required<T>(value: T | null, type: ColumnType, text: string): T {
  if (value === null) throw new Error(`The database holds ${text}, which is not a ${type}.`)
  return value
}

/** The canonical value of what `asText` selected. */
export function decode(type: ColumnType, text: string | null | undefined): unknown {
  if (text === null || text === undefined) return null
  if (isIntegerType(type)) return isBigIntType(type) ? BigInt(text) : Number(text)
  switch (type) {
    case 'boolean':
      return text === 'true'
    case 'single':
      return toSingle(Number(text))
    case 'double':
      return Number(text)
    case 'decimal':
      // A decimal has no such values, and one of them must not keep a whole table from being read.
      return /^(?:NaN|-?Infinity)$/.test(text) ? null : required(parseDecimal(text), type, text)
    case 'date':
      return isCanonicalDate(text) ? text : decodeClock(text).slice(0, 10)
    case 'dateTime':
      return decodeClock(text)
    case 'dateTimeOffset':
      return `${decodeClock(text)}+00:00`
    case 'timeSpan':
      return required(ticksToTimeSpan(BigInt(text)), type, text)
    case 'binary':
      return new Uint8Array(Buffer.from(text, 'hex'))
    case 'object':
      return fromStoredJson(text)
    default:
      return text
  }
}
