import { pad } from '../dates.js'
import { type Clock, inUtc, weekdayOf } from './clock.js'
import type { DateLocale } from './date-locale.js'
import type { DatePattern, NamedField, NumericField } from './date-pattern.js'

function numberOf(clock: Clock, field: NumericField, yearShift: number): number {
  if (field === 'hour12') return clock.hour % 12 || 12
  return field === 'year' ? clock.year + yearShift : clock[field]
}

function nameIndex(clock: Clock, field: NamedField): number {
  if (field === 'month') return clock.month - 1
  return field === 'weekday' ? weekdayOf(clock) : Number(clock.hour >= 12)
}

function offsetText(offset: number, width: number): string {
  const size = Math.abs(offset)
  const hours = (offset < 0 ? '-' : '+') + pad(Math.floor(size / 60), Math.min(width, 2))
  return width > 2 ? `${hours}:${pad(size % 60, 2)}` : hours
}

export function writeDate(value: Clock, { tokens, invariant, utc }: DatePattern, locale: DateLocale): string {
  const clock = utc ? inUtc(value) : value
  const digits = invariant ? String : locale.ownDigits
  const yearShift = invariant ? 0 : locale.yearShift
  let text = ''
  for (const token of tokens) {
    switch (token.kind) {
      case 'text':
        text += token.text
        break
      case 'number':
        text += digits(pad(numberOf(clock, token.field, yearShift), token.width))
        break
      case 'shortYear':
        text += digits(pad((clock.year + yearShift) % 100, token.width))
        break
      case 'name':
        text += token.names[nameIndex(clock, token.field)] ?? ''
        break
      case 'offset':
        text += digits(offsetText(clock.offset ?? 0, token.width))
        break
      case 'fraction': {
        const all = clock.fraction.padEnd(token.width, '0').slice(0, token.width)
        const shown = token.trim ? all.replace(/0+$/, '') : all
        text = shown === '' && text.endsWith('.') ? text.slice(0, -1) : text + digits(shown)
      }
    }
  }
  return text
}
