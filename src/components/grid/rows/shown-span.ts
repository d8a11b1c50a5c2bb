import { decimal, isFloatType, isIntegerType, MIDNIGHT } from '../../../values/contract.js'
import type { GridColumn } from '../columns/grid-column.js'

/** One end of the values that are shown alike. */
export interface End {
  readonly value: unknown
  readonly isIncluded: boolean
}

export type Span = readonly [low: End, high: End]

const FIRST_MOMENT = '0001-01-01T00:00:00.0000000'
const LAST_MOMENT = '9999-12-31T23:59:59.9999999'
/** Where the month, the day, the hour, the minute, the second and each digit of its fraction start. */
const DATE_PARTS = [4, 7, 10, 13, 16, 19, 21, 22, 23, 24, 25, 26]

const closed = (low: unknown, high: unknown): Span => [
  { value: low, isIncluded: true },
  { value: high, isIncluded: true },
]

/** A format cuts a time short, so the span runs to the end of the largest unit that it hides. */
function dateSpan(column: GridColumn, first: string, typed: string): Span | undefined {
  const [, clock = '', offset = ''] = /^(.*?)([+-]\d\d:\d\d)?$/.exec(first)!
  const length = column.data!.type === 'date' ? 10 : LAST_MOMENT.length
  const whole = (clock + FIRST_MOMENT.slice(clock.length)).slice(0, length)
  // A date with no time stands for its whole day, whatever the format.
  const isDay = first.includes(MIDNIGHT) && !/\d:\d/.test(typed)
  for (const at of DATE_PARTS.filter((at) => at < length && FIRST_MOMENT.startsWith(whole.slice(at), at))) {
    const days = new Date(Date.UTC(Number(whole.slice(0, 4)), Number(whole.slice(5, 7)), 0)).getUTCDate()
    const rest = at === 7 ? LAST_MOMENT.slice(at).replace('31', String(days)) : LAST_MOMENT.slice(at)
    const last = (whole.slice(0, at) + rest).slice(0, length) + offset
    if ((isDay && at === 10) || column.textOf(last) === column.textOf(first)) return closed(first, last)
  }
  return undefined
}

/** A format rounds a number, so the span is half of its last digit to each side. */
function numberSpan(column: GridColumn, value: unknown): Span | undefined {
  const { type, scale } = column.data!
  if (!column.style.format && !isFloatType(type)) return undefined
  if (typeof value === 'number' && !(Math.abs(value) < 1e15)) return undefined
  const shown = column.textOf(value)
  const exact = decimal.add(value as string, 0)
  const moved = (by: string): unknown => {
    const sum = decimal.add(exact, Number(by))
    return typeof value === 'number' ? Number(sum) : typeof value === 'bigint' ? BigInt(sum) : sum
  }
  const outward = exact.startsWith('-') ? '-' : ''
  const [whole = '', fraction = ''] = exact.split('.')
  const lastDigit = exact === '0' ? Infinity : fraction ? -fraction.length : /0*$/.exec(whole)![0].length
  const finest = isIntegerType(type) ? 0 : -(scale ?? 16)
  for (let power = 8; power >= finest; power--) {
    if (power >= lastDigit || column.textOf(moved(`${outward}4e${power}`)) !== shown) continue
    const end = (sign: string): End => {
      const limit = moved(`${sign}5e${power}`)
      return { value: limit, isIncluded: column.textOf(limit) === shown }
    }
    return [end('-'), end('')]
  }
  return undefined
}

/** The values that a typed one stands for: those that the column shows alike, unless it has digits that the format hides. */
export function shownSpan(column: GridColumn, value: unknown, typed: string): Span | undefined {
  if (value === null) return undefined
  try {
    if (column.kind === 'date') return dateSpan(column, value as string, typed)
    return column.kind === 'number' ? numberSpan(column, value) : undefined
  } catch {
    // The span would reach past what the type can hold.
    return undefined
  }
}

/** Whether only its texts can tell what a column shows alike: with a function, a date without its year, or one that cannot be read back. */
export function showsScattered(column: GridColumn): boolean {
  const { style, kind, data } = column
  if (typeof style.format === 'function') return !column.lookup
  if (kind !== 'date' || !style.format) return false
  // The calendar repeats after 28 years.
  const [one, other] = ['2001-01-01', '2029-01-01'].map((day) => column.textOf(data!.convert(day)))
  try {
    return one === other || column.parse(one!) === null
  } catch {
    return true
  }
}
