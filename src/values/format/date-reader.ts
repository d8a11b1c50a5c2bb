import { exists, readIso } from './clock.js'
import { exactReader } from './date-exact-reader.js'
import { type DateFields, type Reading, toReading } from './date-fields.js'
import type { DateLocale } from './date-locale.js'
import { inOrder, type LooseDate, looseReader } from './date-loose-reader.js'
import { type DatePattern, fieldOrder, firstSeparator, shows } from './date-pattern.js'
import { readDateFormat } from './date-standard.js'
import { lazy } from './lazy.js'
import { fold } from './typed-text.js'

/** Reads folded text. Gives undefined for text that is no date. */
export type DateReader = (text: string) => Reading | 'ambiguous' | undefined

const GREGORIAN = { calendar: 'gregory', yearShift: 0 }

/** The order and separator of a pattern that writes day and month as numbers. */
export function numericLayout({ tokens }: DatePattern): { order: string; separator: string } | undefined {
  const date = tokens.slice(
    tokens.findIndex(
      (token) =>
        token.kind === 'shortYear' || ('field' in token && ['year', 'month', 'day'].includes(token.field)),
    ),
  )
  const isNumeric = date.some((token) => token.kind === 'number' && token.field === 'month')
  return isNumeric && shows(date, 'day')
    ? { order: fieldOrder(date), separator: firstSeparator(date) }
    : undefined
}

/** Tries the column's own pattern, then ISO 8601, then the locale's patterns and what people type. */
export function dateReader(locale: DateLocale, own: DatePattern | undefined): DateReader {
  const standard = (format: string) => readDateFormat(format, locale, false)
  const readOwn = own && exactReader(own)
  const readLoosely = lazy(() => looseReader(locale))
  const longReaders = lazy(() => ['D', 'f', 'F'].map((format) => exactReader(standard(format))))
  const layout = own && numericLayout(own)
  const localOrder = fieldOrder(standard('d').tokens)
  const resolve = (fields: DateFields | undefined) => fields && toReading(fields, locale)

  function likelyOrders({ fields, numbers, separator }: LooseDate): string[] {
    if (fields.month !== undefined) {
      const hasWholeYear = numbers.some((number) => number.length === 4)
      const named = own && shows(own.tokens, 'day') && !layout ? own : standard('D')
      // Where the year comes first, 05-Mar-24 may as well have been pasted from English.
      return hasWholeYear || fieldOrder(named.tokens).startsWith('y') ? ['dmy', 'ymd'] : ['dmy']
    }
    const startsWithYear = numbers[0]?.length === 4
    if (startsWithYear || separator === '年') return ['ymd']
    const followsFormat = layout !== undefined && separator === fold(layout.separator).trim()
    const orders = followsFormat ? [layout.order] : [localOrder, layout?.order ?? localOrder]
    return numbers[0]?.length === 8 ? [...orders, 'ymd'] : orders
  }

  return (text) => {
    const ownFields = readOwn?.(text)
    const exact = ownFields && toReading(ownFields, own?.invariant ? GREGORIAN : locale)
    if (exact) return exact
    const iso = readIso(text)
    if (iso) return exists(iso) ? iso : undefined

    const loose = readLoosely()(text)
    const readings = loose ? likelyOrders(loose).map((order) => resolve(inOrder(loose, order))) : []
    const [first, ...others] = readings.filter((reading) => reading !== undefined)
    if (!first)
      return longReaders()
        .map((read) => resolve(read(text)))
        .find(Boolean)
    const differs = ({ year, month, day }: Reading) =>
      year !== first.year || month !== first.month || day !== first.day
    return others.some(differs) ? 'ambiguous' : first
  }
}
