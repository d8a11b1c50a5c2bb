import { isCanonicalDate, MIDNIGHT, ticksToTimeSpan, timeSpanToTicks } from '../../values/contract.js'

const DAY = 86_400_000
const TICKS_PER_MILLISECOND = 10_000
/** The serial number of 1 January 1970. */
const EPOCH = 25_569
const DAYS_TO_1904 = 1462
/** 1 March 1900. Excel believes in a 29 February before it, and other programs do not. */
const FIRST_AGREED = 61
const PAST_9999 = 2_958_466

/** A serial number as a date, or as a date and time to the millisecond. Undefined if it is no date. */
export function serialToDate(serial: number, is1904: boolean): string | undefined {
  const days = is1904 ? serial + DAYS_TO_1904 : serial >= 1 && serial < FIRST_AGREED - 1 ? serial + 1 : serial
  if (!(days > -693_593 && days < PAST_9999) || (!is1904 && Math.floor(serial) === FIRST_AGREED - 1))
    return undefined
  const clock = new Date(Math.round((days - EPOCH) * DAY)).toISOString().replace(/\.?0{0,3}Z$/, '')
  return clock.endsWith(MIDNIGHT) ? clock.slice(0, 10) : clock
}

/** Undefined for a date that spreadsheets cannot hold. */
export function dateToSerial(text: string): number | undefined {
  const serial = Date.parse(`${text.length === 10 ? text + MIDNIGHT : text.slice(0, 23)}Z`) / DAY + EPOCH
  return serial >= FIRST_AGREED ? serial : undefined
}

export function serialToTime(serial: number): string | undefined {
  if (!(Math.abs(serial) < PAST_9999)) return undefined
  return ticksToTimeSpan(BigInt(Math.round(serial * DAY)) * BigInt(TICKS_PER_MILLISECOND)) ?? undefined
}

/** Undefined for a span that a spreadsheet would show as ####. */
export function timeToSerial(text: string): number | undefined {
  const serial = Number(timeSpanToTicks(text)) / TICKS_PER_MILLISECOND / DAY
  return serial >= 0 && serial < PAST_9999 ? serial : undefined
}

/** The serial number of an ISO date, time or duration. Undefined for one that spreadsheets have no number for. */
export function isoToSerial(text: string): number | undefined {
  const [, day, hours, minutes, seconds = 0] =
    /^(?:(\d{4}-\d\d-\d\d)T|T)?(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?$/.exec(text) ??
    /^P()T(\d+)H(\d+)M(\d+(?:\.\d+)?)S$/.exec(text) ??
    []
  if (hours === undefined) return undefined
  const days = !day || day === '1899-12-30' ? 0 : isCanonicalDate(day) ? dateToSerial(day) : undefined
  return days === undefined
    ? undefined
    : days + (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400
}
