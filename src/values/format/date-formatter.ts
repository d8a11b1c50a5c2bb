import { converterFor } from '../convert.js'
import { asUtcDate, type Clock, isMidnight, readIso, weekdayOf } from './clock.js'
import { type DateLocale, dateLocale, shownCalendar } from './date-locale.js'
import { type DatePattern, type DateToken, fieldOrder, shows, text } from './date-pattern.js'
import { dateReader, numericLayout } from './date-reader.js'
import { invariantPattern, readDateFormat } from './date-standard.js'
import { writeDate } from './date-writer.js'
import { lazy } from './lazy.js'
import type { Formatter, Settings } from './options.js'
import { fold, MAX_TYPED_LENGTH, refuse, withIntlOptions } from './typed-text.js'

/** Its day cannot be taken for a month, so it shows the order. */
const EXAMPLE: Clock = {
  year: 2026,
  month: 12,
  day: 31,
  hour: 14,
  minute: 30,
  second: 0,
  fraction: '',
  offset: 60,
}
const OFFSET: readonly DateToken[] = [text(' '), { kind: 'offset', width: 3 }]
const FRACTION: readonly DateToken[] = [text('.'), { kind: 'fraction', width: 7, trim: true }]

interface Display {
  write(clock: Clock): string
  /** Undefined where the text is in a calendar that cannot be read back. */
  pattern(): DatePattern | undefined
}

function patternDisplay({ format, type }: Settings, locale: DateLocale): Display {
  const hasOffset = type === 'dateTimeOffset'
  let pattern = readDateFormat(String(format || (type === 'date' ? 'd' : 'G')), locale, hasOffset)
  if (!format && hasOffset) pattern = { tokens: [...pattern.tokens, ...OFFSET] }
  return { write: (clock) => writeDate(clock, pattern, locale), pattern: () => pattern }
}

function intlDisplay(tag: string, options: Intl.DateTimeFormatOptions, locale: DateLocale): Display {
  const calendar = shownCalendar(locale)
  // A value is a clock reading, and not an instant in some zone, so no option may move it or name a zone.
  const zoneless: Intl.DateTimeFormatOptions = {
    ...options,
    timeZone: 'UTC',
    timeZoneName: undefined,
    timeStyle: options.timeStyle === 'full' || options.timeStyle === 'long' ? 'medium' : options.timeStyle,
  }
  const intl = withIntlOptions(() => new Intl.DateTimeFormat(tag, { calendar, ...zoneless }))
  return {
    write: (clock) => intl.format(asUtcDate(clock)),
    pattern: () =>
      intl.resolvedOptions().calendar === calendar ? { tokens: locale.pattern(zoneless) } : undefined,
  }
}

/** The date in numbers with the whole year, in the order that the column shows. */
function numericDate(own: DatePattern | undefined, locale: DateLocale): readonly DateToken[] {
  const layout = own && numericLayout(own)
  const local = locale.pattern({ dateStyle: 'short' })
  if (!layout || own.invariant || !/^[./ -]+$/.test(layout.separator)) return local
  if (layout.order === fieldOrder(local) && layout.separator === locale.dateSeparator()) return local
  const padded = !own.tokens.some(
    (token) => token.kind === 'number' && token.field === 'day' && token.width === 1,
  )
  return [...layout.order]
    .flatMap((letter): DateToken[] => {
      const field = letter === 'y' ? 'year' : letter === 'm' ? 'month' : 'day'
      return [text(layout.separator), { kind: 'number', field, width: letter === 'y' ? 4 : padded ? 2 : 1 }]
    })
    .slice(1)
}

/** Patterns to edit in, from the most familiar to the most exact. */
function editPatterns(own: DatePattern | undefined, locale: DateLocale, type: string): DatePattern[] {
  // A weekday would be wrong as soon as the day is changed.
  const suits = own && shows(own.tokens, 'year') && shows(own.tokens, 'day') && !shows(own.tokens, 'weekday')
  const date = numericDate(own, locale)
  const seconds = locale.pattern({ timeStyle: 'medium' })
  const fractions = seconds.flatMap((token) => (shows([token], 'second') ? [token, ...FRACTION] : [token]))
  const times = type === 'date' ? [] : [locale.pattern({ timeStyle: 'short' }), seconds, fractions]
  const offset = type === 'dateTimeOffset' ? OFFSET : []
  return [
    ...(suits ? [own] : []),
    ...(own && shows(own.tokens, 'minute') && type !== 'date' ? [] : [{ tokens: date }]),
    ...times.map((time) => ({ tokens: [...date, text(' '), ...time, ...offset] })),
  ]
}

export function dateFormatter(settings: Settings): Formatter {
  const { type, format, strings } = settings
  const convert = converterFor({ type })
  const locale = dateLocale(settings.locale)
  const display =
    typeof format === 'object'
      ? intlDisplay(settings.locale, format, locale)
      : patternDisplay(settings, locale)
  const read = lazy(() => dateReader(locale, display.pattern()))
  const patterns = lazy(() => editPatterns(display.pattern(), locale, type))
  const iso = lazy(() =>
    invariantPattern(
      type === 'date' ? 'yyyy-MM-dd' : 'yyyy-MM-ddTHH:mm:ss.FFFFFFFK',
      type === 'dateTimeOffset',
    ),
  )
  const isoText = (clock: Clock) => writeDate(clock, iso(), locale)
  const clockOf = (value: unknown) =>
    (typeof value === 'string' && readIso(value)) ||
    readIso(String(convert(value))) ||
    refuse(`${String(value)} is not a ${type}.`)

  function editText(clock: Clock): string {
    const exact = isoText(clock)
    for (const pattern of patterns()) {
      const candidate = writeDate(clock, pattern, locale)
      const back = read()(fold(candidate).trim())
      const isWhole = typeof back === 'object' && (type !== 'dateTimeOffset' || back.offset !== undefined)
      if (isWhole && isoText(back) === exact) return candidate
    }
    return exact
  }

  const example = () => editText(EXAMPLE)
  const invalid = () =>
    type === 'date' ? strings.invalidDate(example()) : strings.invalidDateTime(example())

  function parse(typed: string): unknown {
    const reading = typed.length > MAX_TYPED_LENGTH ? undefined : read()(fold(typed).trim())
    if (!reading) refuse(invalid())
    if (reading === 'ambiguous') refuse(strings.ambiguousDate(example()))
    if (reading.weekday !== undefined && reading.weekday !== weekdayOf(reading)) {
      refuse(strings.wrongWeekday(locale.weekdays('long')[weekdayOf(reading)] ?? ''))
    }
    if (type === 'date' && !isMidnight(reading)) refuse(strings.timeNotAllowed(example()))
    if (type === 'dateTimeOffset' && reading.offset === undefined) refuse(strings.offsetRequired(example()))
    if (type !== 'dateTimeOffset' && reading.offset) refuse(strings.offsetNotAllowed(example()))
    try {
      return convert(isoText(reading))
    } catch (cause) {
      refuse(invalid(), cause)
    }
  }

  return {
    format: (value) => display.write(clockOf(value)),
    editText: (value) => editText(clockOf(value)),
    parse,
  }
}
