import type { ColumnXml } from '../../data/contract.js'
import {
  type ColumnType,
  converterFor,
  describeValue,
  fromBase64,
  INTEGER_RANGES,
  isBigIntType,
  isCanonicalDateTime,
  isIntegerType,
  MIDNIGHT,
  RowbindError,
  toOffsetText,
  type WrittenDateTime,
} from '../../values/contract.js'
import { MSDATA, XS, XSI } from '../syntax/names.js'
import { attributeOf, resolvePrefix, type XmlElement } from '../syntax/parse.js'
import { shiftClock, type TimeZone } from './time-zone.js'
import { fromNetType, fromXsdType } from './xsd-types.js'

/** Gives a value that the column's own conversion takes, or throws `Format` or `Overflow`. */
export type ValueReader = (text: string) => unknown

export interface XmlValueType {
  readonly type: ColumnType
  readonly xml?: ColumnXml
}

export const INTEGER = /^[+-]?\d+$/
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/
export const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/
export const DURATION =
  /^(-?)P(?=.)(?:(\d{1,9})Y)?(?:(\d{1,9})M)?(?:(\d{1,9})D)?(T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/
const DATE_TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?(?:([zZ])|([+-])(\d\d):([0-5]\d))?$/
const PART_OF_DATE =
  /^(?:(\d{4})(-\d\d)?(-\d\d)??|-(-\d\d)(-\d\d)?|--(-\d\d)|(\d\d:\d\d:\d\d(?:\.\d+)?))([zZ]|[+-]\d\d:\d\d)?$/
const SPECIAL_FLOATS = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
])
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
])

function refuse(text: string, expected: string): never {
  throw new RowbindError(
    'Format',
    `Expected ${expected}, but found ${text === '' ? 'nothing' : describeValue(text)}.`,
  )
}

/** Rounds to the seven digits that a dateTime has. */
function withFraction(clock: string, fraction: string): string {
  const [whole, digits] = (Math.round(Number(`0${fraction}e7`)) / 1e7).toFixed(7).split('.')
  return whole === '1' ? shiftClock(clock, 1 / 60) : clock + `.${digits}`.replace(/\.?0*$/, '')
}

/** Reads any of XSD's date and time forms. Where .NET fills a missing part from today's date, a fixed one is used. */
export function parseXsdDate(text: string): WrittenDateTime | undefined {
  const whole = DATE_TIME.exec(text)
  if (!whole) {
    const part = PART_OF_DATE.exec(text)
    if (!part) return undefined
    const [, year, month, day, loneMonth, monthDay, loneDay, time, zone = ''] = part
    const date = `${year ?? '1904'}${month ?? loneMonth ?? '-01'}${day ?? monthDay ?? loneDay ?? '-01'}`
    return parseXsdDate((time ? `0001-01-01T${time}` : date + MIDNIGHT) + zone)
  }
  const [, seconds, fraction, utc, sign, hours, minutes] = whole

  const size = sign ? Number(hours) * 60 + Number(minutes) : 0
  if (!isCanonicalDateTime(seconds!) || size > 14 * 60) return undefined
  const clock = fraction ? withFraction(seconds!, fraction) : seconds!
  return { clock, offsetMinutes: sign === '-' ? -size : sign || utc ? size : null }
}

function readDate(text: string): WrittenDateTime {
  return parseXsdDate(text.trim()) ?? refuse(text, 'a date such as 2026-03-01T09:30:00')
}

function readDuration(text: string): string {
  const [, sign, years = 0, months = 0, days = 0, time = ''] =
    DURATION.exec(text.trim()) ?? refuse(text, 'a duration such as P1DT2H30M')
  // .NET's lengths for a year and a month.
  const allDays =
    (Number(years) + Math.floor(Number(months) / 12)) * 365 + (Number(months) % 12) * 30 + Number(days)
  return `${sign}P${allDays}D${time}`
}

function readFloat(text: string): number {
  const value = Number(matching(text, FLOAT, 'a number such as 12.5'))
  if (Number.isFinite(value)) return value
  throw new RowbindError('Overflow', `${describeValue(text)} is too large for a double.`)
}

function matching(text: string, pattern: RegExp, expected: string): string {
  const trimmed = text.trim()
  return pattern.test(trimmed) ? trimmed : refuse(text, expected)
}

export function valueReader({ type, xml }: XmlValueType, zone?: TimeZone): ValueReader {
  if (isIntegerType(type)) {
    const [least, greatest] = INTEGER_RANGES[type]
    const big = isBigIntType(type)
    return (text) => {
      const digits = matching(text, INTEGER, 'a whole number')
      const value = big && digits.length < 100 ? BigInt(digits) : Number(digits)
      if (value >= least && value <= greatest) return value
      const code = value < 0 && Number(least) === 0 ? 'Format' : 'Overflow'
      throw new RowbindError(code, `${describeValue(text)} is outside ${least} to ${greatest}.`)
    }
  }
  switch (type) {
    case 'boolean':
      return (text) => BOOLEANS.get(text.trim()) ?? refuse(text, 'true, false, 1 or 0')
    case 'single':
    case 'double':
      return (text) => SPECIAL_FLOATS.get(text.trim()) ?? readFloat(text)
    case 'decimal':
      return (text) => matching(text, DECIMAL, 'a number such as 12.5')
    case 'date':
    case 'dateTime':
      return (text) => {
        const { clock, offsetMinutes } = readDate(text)
        if (offsetMinutes === null || (type === 'date' && clock.endsWith(MIDNIGHT))) return clock
        if (xml?.dateTimeMode === 'utc') return shiftClock(clock, -offsetMinutes)
        return zone ? zone.clockOf(clock, offsetMinutes) : clock
      }
    case 'dateTimeOffset':
      return (text) => {
        const { clock, offsetMinutes } = readDate(text)
        return toOffsetText({ clock, offsetMinutes: offsetMinutes ?? zone?.offsetOf(clock) ?? 0 })
      }
    case 'timeSpan':
      return readDuration
    case 'binary':
      return (text) => fromBase64(text) ?? refuse(text, 'base64')
    case 'guid':
      return (text) => text.trim()
    default:
      // V8 would otherwise keep the whole document alive for as long as one slice of it is.
      return (text) => (text.length < 13 ? text : ` ${text}`.slice(1))
  }
}

/** The reader for a cell of an `object` column, whose element names the value's type. */
export function instanceReader(element: XmlElement, zone?: TimeZone): ValueReader {
  const [name = '', prefix = ''] = (attributeOf(element, 'type', XSI) ?? '').split(':').reverse()
  const xsdType = resolvePrefix(element.scope, prefix) === XS ? fromXsdType(name) : undefined
  const type = fromNetType(attributeOf(element, 'InstanceType', MSDATA) ?? '') ?? xsdType ?? 'string'
  return (text) => converterFor({ type })(valueReader({ type }, zone)(text))
}
