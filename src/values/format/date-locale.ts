import {
  type DateSymbols,
  type DateToken,
  firstSeparator,
  type NamedField,
  type NumericField,
  text,
} from './date-pattern.js'
import { digitWriter, fold } from './typed-text.js'

export interface DateLocale extends DateSymbols {
  /** The calendar that people there use. Only the Gregorian and its Buddhist years are shown. */
  readonly calendar: string
  /** What is added to a Gregorian year to show it. */
  readonly yearShift: number
  readonly ownDigits: (text: string) => string
  /** Names such as "in the morning", each with its hours. Chinese times carry these in place of AM and PM. */
  partsOfDay(): Map<string, number[]>
  /** The tokens that write what Intl writes with these options, but always with the whole year. */
  pattern(options: Intl.DateTimeFormatOptions): readonly DateToken[]
}

/** Every field has one digit here, so that two digits in the output mean padding. */
const SAMPLE = Date.UTC(2024, 2, 5, 4, 7, 9)

const instants = (length: number, at: (index: number) => number) =>
  Array.from({ length }, (_, index) => at(index))
const NAME_SAMPLES: Readonly<Record<NamedField, readonly number[]>> = {
  month: instants(12, (month) => Date.UTC(2024, month, 5)),
  weekday: instants(7, (day) => Date.UTC(2024, 2, 3 + day)),
  period: instants(2, (half) => Date.UTC(2024, 2, 5, 9 + 6 * half)),
}

function partText(intl: Intl.DateTimeFormat, instant: number, type: string): string {
  return intl.formatToParts(instant).find((part) => part.type === type)?.value ?? ''
}

function namesIn(intl: Intl.DateTimeFormat, field: NamedField): string[] {
  return NAME_SAMPLES[field].map((instant) =>
    partText(intl, instant, field === 'period' ? 'dayPeriod' : field),
  )
}

const isNumeric = (part: string) => /^\d+$/.test(fold(part))

function readTokens(intl: Intl.DateTimeFormat): DateToken[] {
  const number = (field: NumericField, width: number): DateToken => ({ kind: 'number', field, width })
  const name = (field: NamedField): DateToken => ({ kind: 'name', field, names: namesIn(intl, field) })
  return intl.formatToParts(SAMPLE).map(({ type, value }): DateToken => {
    const width = [...value].length
    switch (type) {
      case 'year':
        return number('year', 4)
      case 'month':
        return isNumeric(value) ? number('month', width) : name('month')
      case 'day':
      case 'minute':
      case 'second':
        return number(type, width)
      case 'hour':
        return number(intl.resolvedOptions().hour12 ? 'hour12' : 'hour', width)
      case 'fractionalSecond':
        return { kind: 'fraction', width, trim: false }
      case 'weekday':
        return name('weekday')
      case 'dayPeriod':
        return name('period')
      default:
        // Engines differ on the narrow space before PM, and a server must render what a browser does.
        return text(value.replaceAll('\u202f', ' '))
    }
  })
}

export function shownCalendar({ calendar }: Pick<DateLocale, 'calendar'>): string {
  return calendar === 'buddhist' ? calendar : 'gregory'
}

/** Asks Intl for each thing on first use, since most columns need only one pattern. */
export function dateLocale(tag: string): DateLocale {
  const { calendar } = new Intl.DateTimeFormat(tag, { timeZone: 'UTC' }).resolvedOptions()
  const intl = (options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(tag, { ...options, calendar: shownCalendar({ calendar }), timeZone: 'UTC' })
  const patterns = new Map<string, DateToken[]>()
  const pattern = (options: Intl.DateTimeFormatOptions) => {
    const key = JSON.stringify(options)
    const tokens = patterns.get(key) ?? readTokens(intl(options))
    patterns.set(key, tokens)
    return tokens
  }
  const namesOr = (options: Intl.DateTimeFormatOptions, otherwise: () => readonly string[]) => {
    const token = pattern(options).find(({ kind }) => kind === 'name')
    return token?.kind === 'name' ? token.names : otherwise()
  }
  const alone = (field: 'month' | 'weekday', width: string) => {
    const format = intl({ [field]: width })
    return NAME_SAMPLES[field].map((instant) => format.format(instant))
  }
  return {
    calendar,
    yearShift: calendar === 'buddhist' ? 543 : 0,
    ownDigits: digitWriter(tag),
    pattern,
    months: (month, withDay) =>
      withDay ? namesOr({ month, day: 'numeric' }, () => alone('month', month)) : alone('month', month),
    weekdays: (width) => alone('weekday', width),
    periods: () => namesOr({ hour: 'numeric', hour12: true }, () => ['AM', 'PM']),
    partsOfDay() {
      const format = intl({ dayPeriod: 'short', hour: 'numeric', hour12: true })
      const parts = new Map<string, number[]>()
      for (let hour = 0; hour < 24; hour++) {
        const name = partText(format, Date.UTC(2024, 2, 5, hour, 30), 'dayPeriod')
        parts.set(name, [...(parts.get(name) ?? []), hour])
      }
      return parts
    },
    era: () => partText(intl({ era: 'short' }), SAMPLE, 'era'),
    dateSeparator: () => firstSeparator(pattern({ dateStyle: 'short' })),
    timeSeparator: () => firstSeparator(pattern({ timeStyle: 'short' })),
  }
}
