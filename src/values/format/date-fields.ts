import { type Clock, exists } from './clock.js'
import type { DateLocale } from './date-locale.js'

/** What was found in typed text, before it is known to be a date. */
export interface DateFields extends Partial<Omit<Clock, 'year'>> {
  /** As typed, since the number of digits matters. */
  year?: string
  /** 0 for AM and 1 for PM. */
  period?: number
  weekday?: number
}

/** A date, and the weekday that was typed with it. */
export interface Reading extends Clock {
  weekday?: number | undefined
}

type Calendar = Pick<DateLocale, 'calendar' | 'yearShift'>

/** Two-digit years fall in the hundred years that end here. Fixed, so that text means the same on any day. */
const LAST_SHORT_YEAR = 2049
const LAST_SHORT_BUDDHIST_YEAR = 2599
/** Thais write both eras. From here on a year is Buddhist (1857 in the Gregorian calendar). */
const FIRST_BUDDHIST_YEAR = 2400

/** The year that someone means by these digits. It is NaN for one of another calendar. */
export function gregorianYear(
  typed: string,
  { calendar, yearShift }: Pick<Calendar, 'calendar' | 'yearShift'>,
): number {
  let year = Number(typed)
  if (typed.length <= 2) {
    const last = yearShift ? LAST_SHORT_BUDDHIST_YEAR : LAST_SHORT_YEAR
    year = last - ((last - year) % 100)
  }
  if (yearShift) return year >= FIRST_BUDDHIST_YEAR ? year - yearShift : year
  // 1403 typed in Iran is a year of the Persian calendar, and must not be stored as the Middle Ages.
  return calendar !== 'gregory' && (typed.length <= 2 || (year >= 1200 && year < 1600)) ? NaN : year
}

export function toReading(fields: DateFields, calendar: Calendar): Reading | undefined {
  const { year, month, day = 1, minute = 0, second = 0, fraction = '', period, offset, weekday } = fields
  let { hour = 0 } = fields
  if (year === undefined || month === undefined) return undefined
  if (period === 0 && hour > 12) return undefined
  if (period !== undefined && hour <= 12) hour = (hour % 12) + 12 * period
  const clock = { year: gregorianYear(year, calendar), month, day, hour, minute, second, fraction, offset }
  return exists(clock) ? { ...clock, weekday } : undefined
}
