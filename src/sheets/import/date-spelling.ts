import { fold, gregorianYear, isCanonicalDate, pad } from '../../values/contract.js'
import type { DateOrder, SpellingOptions } from './options.js'

const ORDERS: readonly DateOrder[] = ['dmy', 'mdy', 'ymd']
const YEAR_FIRST = /^\D*\d{4}(?:\D|\d{4}(?!\d))/
const THREE_NUMBERS = /(?<![\d:])(\d\d?)([^\p{L}\d:]{1,3})(\d\d?)[^\p{L}\d:]{1,3}(\d{4}|\d\d?)(?![\d:])/u
const MAX_LENGTH = 100
const GREGORIAN = { calendar: 'gregory', yearShift: 0 }
const BUDDHIST = { calendar: 'buddhist', yearShift: 543 }

/** A date written as three numbers whose meaning depends on an order, and the text around it. */
export interface NumericDate {
  readonly numbers: readonly [string, string, string]
  readonly separator: string
  readonly rest: string
}

export function numericDateIn(written: string): NumericDate | undefined {
  if (written.length > MAX_LENGTH || YEAR_FIRST.test(written)) return undefined
  const text = fold(written)
  const match = YEAR_FIRST.test(text) ? null : THREE_NUMBERS.exec(text)
  if (!match) return undefined
  const [all, first = '', separator = '', second = '', third = ''] = match
  const rest = `${text.slice(0, match.index)} ${text.slice(match.index + all.length)}`.trim()
  // In "5 March 24 14.30" the numbers that run together are not the date.
  if (/\p{L}{3}\.? ?$/u.test(text.slice(0, match.index)) && /\d/.test(text.slice(0, match.index)))
    return undefined
  return { numbers: [first, second, third], separator, rest }
}

/** The day in ISO form, if there is such a day. Its year is read as a typed one is in that calendar. */
export function dayIn({ numbers }: NumericDate, order: DateOrder, calendar = GREGORIAN): string | undefined {
  const year = numbers[order.indexOf('y')]!
  const month = numbers[order.indexOf('m')]!
  const day = numbers[order.indexOf('d')]!
  if (day.length > 2) return undefined
  if (year.length === 1) return undefined
  const iso = `${pad(gregorianYear(year, calendar), 4)}-${pad(Number(month))}-${pad(Number(day))}`
  return isCanonicalDate(iso) ? iso : undefined
}

export function localeOrder(locale: string): DateOrder {
  const parts = new Intl.DateTimeFormat(locale, { calendar: 'gregory' }).formatToParts(0)
  const first = parts.find(({ type }) => type === 'year' || type === 'month' || type === 'day')?.type
  return first === 'year' ? 'ymd' : first === 'month' ? 'mdy' : 'dmy'
}

/** The day in some order, in either of the calendars that a date may be written in. 29/2/2567 is one. */
export function anyDayIn(date: NumericDate, orders = ORDERS): string | undefined {
  return orders
    .map(
      (order) =>
        dayIn(date, order) ?? (date.numbers[2].length === 4 ? dayIn(date, order, BUDDHIST) : undefined),
    )
    .find(Boolean)
}

/** What the cells of a column say about the order of day, month and year. */
export class OrderTally {
  private readonly misfits = { dmy: 0, mdy: 0, ymd: 0 }
  private hasDashes = false

  add(text: string): void {
    const date = numericDateIn(text)
    if (!date) return
    this.hasDashes ||= date.separator === '-'
    for (const order of ORDERS) if (!anyDayIn(date, [order])) this.misfits[order]++
  }

  /** The orders that the column may be in. Where several are left, a cell must mean one day in all of them. */
  orders({ dateOrder, locale }: SpellingOptions): readonly DateOrder[] {
    if (dateOrder) return [dateOrder]
    const local = locale === undefined ? undefined : localeOrder(locale)
    // 24-01-31 is written everywhere, but 24/01/31 only where the year comes first.
    const possible = ORDERS.filter((order) => order !== 'ymd' || this.hasDashes || local === 'ymd')
    const fewest = Math.min(...possible.map((order) => this.misfits[order]))
    const best = possible.filter((order) => this.misfits[order] === fewest)
    return local && (best.includes(local) || (fewest > 0 && local !== 'ymd')) ? [local] : best
  }
}
