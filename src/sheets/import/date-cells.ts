import {
  createFormatter,
  dateLocale,
  isCanonicalDate,
  isCanonicalDateTime,
  MIDNIGHT,
} from '../../values/contract.js'
import { refuseFile } from '../phrases.js'
import type { TypedCell } from '../sheet.js'
import type { CellReader } from './cell-readers.js'
import { dayIn, type NumericDate, numericDateIn } from './date-spelling.js'
import type { DateOrder } from './options.js'

export type DateType = 'date' | 'dateTime' | 'dateTimeOffset'

export const isDateType = (type: string): type is DateType => type.startsWith('date')

const ORDER_WORDS = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' }
const COMPACT_ISO = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d)?(Z|[+-][\d:]{2,5})?)?$/
/** Digits run together, which the formatter would split by its locale's order. */
const RUN_OF_DIGITS = /(?:^|[^\p{Nd}.,])\p{Nd}{5}/u
const NOT_A_DATE =
  'It is a number, which may be the serial number of a date. Format the column as dates in the spreadsheet'

function onlyDay(
  date: NumericDate,
  orders: readonly DateOrder[],
  calendar: Parameters<typeof dayIn>[2],
): string {
  const days = new Set(orders.map((order) => dayIn(date, order, calendar)))
  const [day] = days
  if (days.size > 1) {
    refuseFile(
      `Nothing in the column shows whether its dates are ${orders.map((order) => ORDER_WORDS[order]).join(' or ')}. State the locale or the date order`,
      (say) => say.ambiguous,
    )
  }
  return (
    day ??
    refuseFile(
      `There is no such day${orders.length === 1 ? ` in a column that is ${ORDER_WORDS[orders[0]!]}` : ''}`,
      (say) => say.noSuchDay,
    )
  )
}

export function dateReader(
  type: DateType,
  orders: readonly DateOrder[],
  locale: string | undefined,
): CellReader {
  const { parse } = createFormatter({ type, locale })
  const calendar = locale === undefined ? undefined : dateLocale(locale)

  function fromIso(text: string): unknown {
    if (type === 'dateTimeOffset') return parse(text)
    if (isCanonicalDate(text)) return type === 'date' ? text : text + MIDNIGHT
    if (!isCanonicalDateTime(text)) return parse(text)
    return type === 'dateTime' ? text : text.endsWith(MIDNIGHT) ? text.slice(0, 10) : parse(text)
  }

  function fromText(text: string): unknown {
    if (/^\d{4}-\d\d-\d\d/.test(text))
      return fromIso(
        text[10] === ' ' && text[13] === ':' && text.length === 19 ? text.replace(' ', 'T') : text,
      )
    const date = numericDateIn(text)
    if (date) return fromIso(`${onlyDay(date, orders, calendar)} ${date.rest}`.trim())
    const [, year, month, day, hour, minute, second = '00', zone = ''] = COMPACT_ISO.exec(text) ?? []
    if (year) return fromIso(`${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}${zone}` : ''}`)
    return RUN_OF_DIGITS.test(text) ? refuseFile(NOT_A_DATE, (say) => say.serialDate) : parse(text)
  }

  function fromCell({ kind, text }: TypedCell): unknown {
    if (kind === 'number' && !COMPACT_ISO.test(text)) refuseFile(NOT_A_DATE, (say) => say.serialDate)
    return fromText(text)
  }

  return { fromText, fromCell }
}
