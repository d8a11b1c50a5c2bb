import { RowbindError } from '../../values/contract.js'

const MINUTE = 60_000
const DAY = 1440 * MINUTE

const timeOf = (clock: string): number => Date.parse(`${clock.slice(0, 19)}Z`)

/** Moves canonical dateTime text. Like .NET it stops at the calendar's ends, where `DateTime.MinValue` stands. */
export function shiftClock(clock: string, minutes: number): string {
  if (minutes === 0) return clock
  const moved = new Date(timeOf(clock) + minutes * MINUTE)
  if (moved.getUTCFullYear() < 1) return '0001-01-01T00:00:00'
  if (moved.getUTCFullYear() > 9999) return '9999-12-31T23:59:59.9999999'
  return moved.toISOString().slice(0, 19) + clock.slice(19)
}

/** An IANA time zone's offsets from UTC, in minutes. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat
  /** Asking Intl costs microseconds, so it is asked once for each day on which the offset holds. */
  private readonly byDay = new Map<number, number>()

  constructor(timeZone: string) {
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
    } catch (cause) {
      throw new RowbindError(
        'Argument',
        `'${timeZone}' is not a time zone. Write it like 'Europe/Paris' or 'UTC'.`,
        { cause },
      )
    }
  }

  /** What this zone's clock shows when one at `offset` shows `clock`. */
  clockOf(clock: string, offset: number): string {
    return shiftClock(clock, this.offsetAt(timeOf(clock) - offset * MINUTE) - offset)
  }

  /** The offset while this zone's clock shows `clock`. An hour that repeats or is skipped takes standard time. */
  offsetOf(clock: string): number {
    const time = timeOf(clock)
    const near = [this.offsetAt(time - DAY), this.offsetAt(time + DAY)]
    const fitting = near.filter((offset) => this.offsetAt(time - offset * MINUTE) === offset)
    return Math.min(...(fitting.length > 0 ? fitting : near))
  }

  private offsetAt(time: number): number {
    const day = Math.floor(time / DAY)
    const atStart = this.offsetOnDay(day)
    return atStart === this.offsetOnDay(day + 1) ? atStart : this.ask(time)
  }

  private offsetOnDay(day: number): number {
    if (!this.byDay.has(day)) this.byDay.set(day, this.ask(day * DAY))
    return this.byDay.get(day)!
  }

  private ask(time: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(this.format.format(time)) ?? []
    // Some zones were further out before standard time than XML can say.
    const size = Math.min(Number(hours) * 60 + Number(minutes), 14 * 60)
    return sign === '-' ? 0 - size : size
  }
}

export const zoneNamed = (name: string | undefined): TimeZone | undefined =>
  name === undefined ? undefined : new TimeZone(name)
