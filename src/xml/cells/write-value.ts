import {
  type ColumnType,
  converterFor,
  describeValue,
  RowbindError,
  timeSpanToDuration,
  toBase64,
  toOffsetText,
  toSingle,
} from '../../values/contract.js'
import type { XmlValueType } from './read-value.js'
import type { TimeZone } from './time-zone.js'

function floatText(value: number): string {
  if (Math.abs(value) === Infinity) return value > 0 ? 'INF' : '-INF'
  return Object.is(value, -0) ? '-0' : String(value).replace('e', 'E')
}

/** The XML text of a value that is not null. */
export function valueText(value: unknown, { type, xml }: XmlValueType, zone?: TimeZone): string {
  switch (type) {
    case 'single':
      return floatText(toSingle(value as number))
    case 'double':
      return floatText(value as number)
    case 'dateTime': {
      const clock = value as string
      if (xml?.dateTimeMode === 'utc') return `${clock}Z`
      if (!zone || xml?.dateTimeMode === 'unspecified') return clock
      return toOffsetText({ clock, offsetMinutes: zone.offsetOf(clock) })
    }
    case 'dateTimeOffset':
      return (value as string).replace('+00:00', 'Z')
    case 'timeSpan':
      return timeSpanToDuration(value as string)
    case 'binary':
      return toBase64(value as Uint8Array)
    case 'object': {
      const own = { type: instanceType(value) }
      return valueText(converterFor(own)(value), own, zone)
    }
    default:
      return String(value)
  }
}

/** The type that a value of an `object` column is written as. */
export function instanceType(value: unknown): ColumnType {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'int32' : 'double'
  if (typeof value === 'bigint') return value < 2n ** 63n ? 'int64' : 'uint64'
  if (value instanceof Uint8Array) return 'binary'
  if (value instanceof Date) return 'dateTime'
  const message = `XML cannot hold ${describeValue(value)}. An object column may have text, numbers, booleans, Dates and bytes.`
  throw new RowbindError('Argument', message)
}
