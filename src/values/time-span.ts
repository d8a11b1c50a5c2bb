import { pad } from './dates.js'
import { INTEGER_RANGES } from './numbers.js'

const SECOND = 10_000_000n
const CLOCK_FORM =
  /^(-?)(?:(\d{1,8})[.:](?=\d+:\d+:)|(\d{1,8})\.)?(\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,7}))?)?$/
const ISO_FORM =
  /^(-?)P(?=.)(?:(\d{1,8})D)?(?:T(?=.)(?:(\d{1,10})H)?(?:(\d{1,12})M)?(?:(\d{1,14})(?:\.(\d+))?S)?)?$/

function ticksOf([sign, days, hours, minutes, seconds, fraction = '']: (string | undefined)[]): bigint {
  const whole =
    ((BigInt(days ?? 0) * 24n + BigInt(hours ?? 0)) * 60n + BigInt(minutes ?? 0)) * 60n + BigInt(seconds ?? 0)
  const ticks = whole * SECOND + BigInt(fraction.slice(0, 7).padEnd(7, '0'))
  return sign ? -ticks : ticks
}

/** Ticks of 100 ns for `[-][d.]hh:mm[:ss[.f]]`, a number of days or an ISO 8601 duration; otherwise null. */
export function parseTimeSpan(text: string): bigint | null {
  const trimmed = text.trim()
  const clock = CLOCK_FORM.exec(trimmed)
  if (clock) {
    const [, sign, days, dottedDays, hours, minutes, seconds, fraction] = clock
    if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return null
    return ticksOf([sign, days ?? dottedDays, hours, minutes, seconds, fraction])
  }
  const other = /^(-?)(\d{1,8})$/.exec(trimmed) ?? ISO_FORM.exec(trimmed)
  return other && ticksOf(other.slice(1))
}

/** The ticks of canonical timeSpan text. */
export function timeSpanToTicks(text: string): bigint {
  return parseTimeSpan(text)!
}

/** Canonical timeSpan text, or null when the ticks exceed 64 bits. */
export function ticksToTimeSpan(ticks: bigint): string | null {
  if (ticks < INTEGER_RANGES.int64[0] || ticks > INTEGER_RANGES.int64[1]) return null
  const size = ticks < 0n ? -ticks : ticks
  const seconds = size / SECOND
  const days = seconds >= 86_400n ? `${seconds / 86_400n}.` : ''
  const fraction = size % SECOND === 0n ? '' : `.${pad(size % SECOND, 7)}`
  const clock = `${pad((seconds / 3600n) % 24n)}:${pad((seconds / 60n) % 60n)}:${pad(seconds % 60n)}`
  return `${ticks < 0n ? '-' : ''}${days}${clock}${fraction}`
}

/** Canonical timeSpan text as an ISO 8601 duration, such as `P1DT2H30M`. */
export function timeSpanToDuration(text: string): string {
  const [, sign, days, , hours, minutes, seconds, fraction] = CLOCK_FORM.exec(text)!
  const part = (amount: string | undefined, unit: string): string =>
    Number(amount) > 0 ? Number(amount) + unit : ''
  const exactSeconds = fraction ? `${Number(seconds)}.${fraction.replace(/0+$/, '')}S` : part(seconds, 'S')
  const day = part(days, 'D')
  const time = part(hours, 'H') + part(minutes, 'M') + exactSeconds || (day ? '' : '0S')
  return `${sign}P${day}${time && `T${time}`}`
}
