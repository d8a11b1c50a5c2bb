import type { KeyboardEvent } from 'react'
import { type TextElement, typeInto } from './page.js'

/** Whether it is the number pad's decimal key, which types the keyboard layout's mark and not the page's. */
export function isDecimalKey({ code, key }: Pick<KeyboardEvent, 'code' | 'key'>): boolean {
  return code === 'NumpadDecimal' && (key === '.' || key === ',')
}

export function decimalMarkOf(locale: string): string {
  return new Intl.NumberFormat(locale).formatToParts(0.5).find(({ type }) => type === 'decimal')?.value ?? '.'
}

/** For `onKeyDown` of an input that takes a number. */
export function typeDecimalMark(event: KeyboardEvent<TextElement>, locale: string): void {
  const mark = isDecimalKey(event) && !event.defaultPrevented ? decimalMarkOf(locale) : event.key
  if (mark === event.key) return
  event.preventDefault()
  typeInto(event.currentTarget, mark)
}
