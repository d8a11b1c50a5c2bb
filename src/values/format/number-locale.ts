import { lazy } from './lazy.js'
import { regionCurrency } from './region-currency.js'
import { digitWriter } from './typed-text.js'

type Affixes = readonly [prefix: string, suffix: string]

/** How a locale writes plain numbers, money or percentages. */
export interface NumberStyle {
  readonly decimal: string
  readonly group: string
  /** The size of every group but the last, which has three digits. It is 2 in India. */
  readonly groupSize: number
  readonly places: number
  readonly positive: Affixes
  readonly negative: Affixes
}

export interface NumberLocale {
  readonly tag: string
  readonly plain: NumberStyle
  readonly money: () => NumberStyle
  readonly percent: () => NumberStyle
  readonly currency: () => string
  readonly ownDigits: (text: string) => string
}

function affixes(parts: Intl.NumberFormatPart[]): Affixes {
  const isDigits = ({ type }: Intl.NumberFormatPart) => type === 'integer' || type === 'fraction'
  const join = (some: Intl.NumberFormatPart[]) => some.map((part) => part.value).join('')
  return [
    join(parts.slice(0, parts.findIndex(isDigits))),
    join(parts.slice(parts.findLastIndex(isDigits) + 1)),
  ]
}

function readStyle(locale: string, options: Intl.NumberFormatOptions): NumberStyle {
  const intl = new Intl.NumberFormat(locale, { ...options, minimumFractionDigits: 1 })
  const parts = intl.formatToParts(1234567890)
  const groups = parts.filter((part) => part.type === 'integer')
  return {
    decimal: parts.find((part) => part.type === 'decimal')?.value ?? '.',
    group: parts.find((part) => part.type === 'group')?.value ?? '',
    groupSize: [...(groups.at(-2)?.value ?? '000')].length,
    places: options.currency
      ? (new Intl.NumberFormat(locale, options).resolvedOptions().maximumFractionDigits ?? 2)
      : 2,
    positive: affixes(parts),
    negative: affixes(intl.formatToParts(-1)),
  }
}

export function numberLocale(tag: string, code: string | undefined): NumberLocale {
  let known = code?.toUpperCase()
  const currency = () => (known ??= regionCurrency(tag))
  return {
    tag,
    currency,
    plain: readStyle(tag, {}),
    money: lazy(() => readStyle(tag, { style: 'currency', currency: currency() })),
    percent: lazy(() => readStyle(tag, { style: 'percent' })),
    ownDigits: digitWriter(tag),
  }
}

/** Whether a group separator follows the digit that has `remaining` digits after it. */
export function endsGroup(remaining: number, style: NumberStyle): boolean {
  return remaining >= 3 && (remaining - 3) % style.groupSize === 0
}

export function withSign(text: string, negative: boolean, style: NumberStyle): string {
  const [prefix, suffix] = negative ? style.negative : style.positive
  return prefix + text + suffix
}
