import { isCanonicalDate, pad } from '../dates.js'

/** A date and time as written, in no time zone. */
export interface Clock {
  year: number
  month: number
  day: number
  hour: number
  minute: number
  second: number
  /** Up to seven decimals of a second. */
  fraction: string
  /** Minutes ahead of UTC, where the value states them. */
  offset?: number | undefined
}

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[t ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,7})0*)?)?(?: ?(z|[+-]\d\d(?::?\d\d)?))?)?$/i

/** Reads `Z`, `+2`, `+0200` or `+02:00`. */
export function readOffset(text: string): number {
  const [, sign, hours = '0', minutes = '0'] = /([+-])(\d\d?)(?::?(\d\d))?$/.exec(text) ?? []
  return Number(minutes) > 59 ? NaN : (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes))
}

/** Reads the fields of ISO 8601 text, without checking their ranges. */
export function readIso(text: string): Clock | undefined {
  const match = ISO.exec(text)
  if (!match) return undefined
  const field = (index: number) => Number(match[index] ?? 0)
  return {
    year: field(1),
    month: field(2),
    day: field(3),
    hour: field(4),
    minute: field(5),
    second: field(6),
    fraction: match[7] ?? '',
    offset: match[8] === undefined ? undefined : readOffset(match[8]),
  }
}

/** The `Date` whose UTC fields are this clock's. */
export function asUtcDate({ year, month, day, hour, minute, second, fraction }: Clock): Date {
  const date = new Date(0)
  // Date.UTC would move the years below 100 into the 1900s.
  date.setUTCFullYear(year, month - 1, day)
  date.setUTCHours(hour, minute, second, Number(fraction.slice(0, 3).padEnd(3, '0')))
  return date
}

export function weekdayOf(clock: Clock): number {
  return asUtcDate(clock).getUTCDay()
}

export function inUtc(clock: Clock): Clock {
  if (!clock.offset) return clock
  const moved = readIso(asUtcDate({ ...clock, minute: clock.minute - clock.offset }).toISOString())
  return moved ? { ...moved, fraction: clock.fraction } : clock
}

/** Whether the calendar has this day, and the day this time. */
export function exists({ year, month, day, hour, minute, second, offset = 0 }: Clock): boolean {
  const isTime = hour < 24 && minute < 60 && second < 60 && Math.abs(offset) <= 14 * 60
  return isTime && isCanonicalDate(`${pad(year, 4)}-${pad(month)}-${pad(day)}`)
}

export function isMidnight({ hour, minute, second, fraction }: Clock): boolean {
  return hour + minute + second + Number(fraction) === 0
}
