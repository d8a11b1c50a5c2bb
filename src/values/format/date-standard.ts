import type { DateLocale } from './date-locale.js'
import { type DatePattern, type DateSymbols, readCustomPattern, text } from './date-pattern.js'
import { refuseFormat } from './typed-text.js'

const d = { dateStyle: 'short' } as const
const D = { dateStyle: 'full' } as const
const t = { timeStyle: 'short' } as const
const T = { timeStyle: 'medium' } as const
const M = { month: 'long', day: 'numeric' } as const
const Y = { year: 'numeric', month: 'long' } as const

const LOCAL: Readonly<Record<string, readonly Intl.DateTimeFormatOptions[]>> = {
  d: [d],
  D: [D],
  t: [t],
  T: [T],
  g: [d, t],
  G: [d, T],
  f: [D, t],
  F: [D, T],
  U: [D, T],
  m: [M],
  M: [M],
  y: [Y],
  Y: [Y],
}

const ROUND_TRIP = 'yyyy-MM-ddTHH:mm:ss.fffffffK'
const RFC_1123 = "ddd, dd MMM yyyy HH:mm:ss 'GMT'"
const INVARIANT: Readonly<Record<string, string>> = {
  o: ROUND_TRIP,
  O: ROUND_TRIP,
  r: RFC_1123,
  R: RFC_1123,
  s: 'yyyy-MM-ddTHH:mm:ss',
  u: 'yyyy-MM-dd HH:mm:ssZ',
}

export const ENGLISH_MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ')

const INVARIANT_SYMBOLS: DateSymbols = {
  months: () => ENGLISH_MONTHS.map((name) => name.slice(0, 3)),
  weekdays: () => ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'],
  periods: () => ['AM', 'PM'],
  era: () => 'A.D.',
  dateSeparator: () => '/',
  timeSeparator: () => ':',
}

export function invariantPattern(format: string, hasOffset: boolean): DatePattern {
  return { tokens: readCustomPattern(format, INVARIANT_SYMBOLS, hasOffset), invariant: true }
}

/** The pattern of a standard format, which is one letter, or of a custom one. */
export function readDateFormat(format: string, locale: DateLocale, hasOffset: boolean): DatePattern {
  if (format.length > 1) return { tokens: readCustomPattern(format, locale, hasOffset) }
  const utc = 'rRuU'.includes(format)
  const invariant = INVARIANT[format]
  if (invariant) return { ...invariantPattern(invariant, hasOffset), utc }
  const parts =
    LOCAL[format] ?? refuseFormat(format, `no standard date format has this letter; try "%${format}"`)
  return { tokens: parts.flatMap((options) => [text(' '), ...locale.pattern(options)]).slice(1), utc }
}
