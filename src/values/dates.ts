/** A clock reading as canonical dateTime text, and the offset from UTC that was written with it. */
export interface WrittenDateTime {
  readonly clock: string
  readonly offsetMinutes: number | null
}

export const MIDNIGHT = 'T00:00:00'

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const DAY = String.raw`(?!0000)\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`
const CANONICAL_DATE = new RegExp(`^${DAY}$`)
const CANONICAL_DATE_TIME = new RegExp(
  String.raw`^${DAY}T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{0,6}[1-9])?$`,
)
const TIME =
  /(?:t|,? )(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(?:[.,](\d+))?)?|(?= ?[ap]m))(?: ?([ap])m)?(?: ?(z|gmt|[+-]\d{1,2}(?::?\d\d)?))?$/
const WEEKDAY = /^(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*,? /
const MAX_LENGTH = 100
const MAX_OFFSET_MINUTES = 14 * 60
const MOST_DAYS_KEPT = 50_000

const dayTexts = new Map<number, string>()

export const pad = (value: number | bigint, length = 2): string => String(value).padStart(length, '0')

function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

const twoDigitsAt = (text: string, index: number): number =>
  (text.charCodeAt(index) - 48) * 10 + text.charCodeAt(index + 1) - 48

function dayExists(text: string): boolean {
  const day = twoDigitsAt(text, 8)
  return (
    day <= 28 || day <= daysInMonth(twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2), twoDigitsAt(text, 5))
  )
}

export function isCanonicalDate(text: string): boolean {
  return CANONICAL_DATE.test(text) && dayExists(text)
}

export function isCanonicalDateTime(text: string): boolean {
  return CANONICAL_DATE_TIME.test(text) && dayExists(text)
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month === name || month.slice(0, 3) === name) + 1
}

function parseDay(text: string): string | null {
  const parts = text.replace(WEEKDAY, '').split(/ ?[-/.,] ?| /)
  const named = parts.findIndex((part) => monthNamed(part) > 0)
  const namedMonth = named < 0 ? null : String(monthNamed(parts.splice(named, 1)[0]!))
  if (!parts.every((part) => /^\d{1,4}$/.test(part))) return null
  const yearAt = parts[0] !== undefined && parts[0].length > 2 ? 0 : parts.length - 1
  const [yearText = ''] = parts.splice(yearAt, 1)
  if (namedMonth) parts.unshift(namedMonth)
  if (parts.length === 1 && yearText.length === 4) parts.push('1')
  if (parts.length !== 2) return null
  let year = Number(yearText)
  // The invariant calendar's window for two-digit years.
  if (yearText.length <= 2) year += year < 30 ? 2000 : 1900
  return `${pad(year, 4)}-${pad(Number(parts[0]))}-${pad(Number(parts[1]))}`
}

function parseOffset(zone: string): number {
  const match = /^([+-])(\d{1,2}?):?(\d\d)?$/.exec(zone.length === 3 && zone !== 'gmt' ? `${zone}:00` : zone)
  if (!match) return 0
  const minutes = Number(match[3] ?? 0)
  return minutes > 59 ? Infinity : (match[1] === '-' ? -1 : 1) * (Number(match[2]) * 60 + minutes)
}

function fractionText(digits: string): string {
  const kept = digits.slice(0, 7).replace(/0+$/, '')
  return kept === '' ? '' : `.${kept}`
}

/** Reads ISO 8601 and the invariant culture's forms (month first, or named), or gives null. */
export function parseDateTime(text: string): WrittenDateTime | null {
  if (text.length > MAX_LENGTH) return null
  const tidy = text.trim().toLowerCase().replace(/\s+/g, ' ')
  const time = TIME.exec(tidy)
  const day = parseDay(time ? tidy.slice(0, time.index) : tidy)
  if (day === null) return null
  const [, hours = '0', minutes = '0', seconds = '0', fraction = '', half, zone] = time ?? []
  let hour = Number(hours)
  if (half === 'a' && hour > 12) return null
  if (half && hour <= 12) hour = (hour % 12) + (half === 'p' ? 12 : 0)
  const clock = `${day}T${pad(hour)}:${pad(Number(minutes))}:${pad(Number(seconds))}${fractionText(fraction)}`
  const offsetMinutes = zone === undefined ? null : parseOffset(zone)
  if (!isCanonicalDateTime(clock) || Math.abs(offsetMinutes ?? 0) > MAX_OFFSET_MINUTES) return null
  return { clock, offsetMinutes }
}

/** What the local clock shows at `date`, or null when it is invalid or outside the years 1 to 9999. */
export function localClockOf(date: Date): string | null {
  const day = localDayOf(date)
  if (day === null) return null
  const time = `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`
  const milliseconds = date.getMilliseconds()
  return `${day}T${time}${milliseconds === 0 ? '' : fractionText(pad(milliseconds, 3))}`
}

/** The day of `localClockOf`. A load has many Dates on few days, so each day's text is kept. */
export function localDayOf(date: Date): string | null {
  const [year, month, day] = [date.getFullYear(), date.getMonth() + 1, date.getDate()]
  if (!(year >= 1 && year <= 9999)) return null
  const number = (year * 100 + month) * 100 + day
  let text = dayTexts.get(number)
  if (text !== undefined) return text
  if (dayTexts.size === MOST_DAYS_KEPT) dayTexts.clear()
  dayTexts.set(number, (text = [pad(year, 4), pad(month), pad(day)].join('-')))
  return text
}

/** Milliseconds since 1970 of the clock's whole seconds, read as UTC. */
const wholeSecondsTime = (clock: string): number => Date.parse(`${clock.slice(0, 19)}Z`)

/** Canonical dateTime text. A written offset is converted to the local zone, as .NET does. */
export function toLocalClock({ clock, offsetMinutes }: WrittenDateTime): string | null {
  if (offsetMinutes === null) return clock
  const local = localClockOf(new Date(wholeSecondsTime(clock) - offsetMinutes * 60_000))
  return local && local + clock.slice(19)
}

/** Canonical dateTimeOffset text. Without a written offset it takes the local zone's, as .NET does. */
export function toOffsetText({ clock, offsetMinutes }: WrittenDateTime): string {
  const offset = offsetMinutes ?? -Math.round(new Date(clock.slice(0, 19)).getTimezoneOffset())
  const size = Math.abs(offset)
  return `${clock}${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`
}

/** The instant of a Date as dateTimeOffset text in the local zone, or null. */
export function dateToOffsetText(date: Date): string | null {
  if (localClockOf(date) === null) return null
  // Old zones have offsets with seconds, so the clock follows the rounded offset to keep the instant.
  const offsetMinutes = -Math.round(date.getTimezoneOffset())
  const shifted = new Date(date.getTime() + offsetMinutes * 60_000).toISOString()
  return toOffsetText({ clock: shifted.slice(0, 19) + fractionText(shifted.slice(20, 23)), offsetMinutes })
}

export function isCanonicalOffsetText(text: string): boolean {
  return (
    /^(?!-00:00)[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00)$/.test(text.slice(-6)) &&
    isCanonicalDateTime(text.slice(0, -6))
  )
}

/** The instant of canonical dateTimeOffset text, in ticks of 100 ns since 1970. */
export function instantOf(text: string): bigint {
  const zone = text.length - 6
  const offset =
    (text[zone] === '-' ? -1 : 1) * (twoDigitsAt(text, zone + 1) * 60 + twoDigitsAt(text, zone + 4))
  return (
    BigInt(wholeSecondsTime(text) - offset * 60_000) * 10_000n + BigInt(text.slice(20, zone).padEnd(7, '0'))
  )
}

/** Canonical dateTime text as .NET writes it in en-US: `3/5/2024 6:07:09 PM`. */
export function clockToGeneralText(clock: string): string {
  const hour = twoDigitsAt(clock, 11)
  const day = `${twoDigitsAt(clock, 5)}/${twoDigitsAt(clock, 8)}/${clock.slice(0, 4)}`
  return `${day} ${hour % 12 || 12}${clock.slice(13, 19)} ${hour < 12 ? 'AM' : 'PM'}`
}
