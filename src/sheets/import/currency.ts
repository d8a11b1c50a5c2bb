import { lazy } from '../../values/contract.js'

/** Letters before a sign name a country. After a number they may be a multiple, as in 5 M$, so each is listed. */
const SIGN = /^(?:(?:R|US|U|A|AU|C|CA|NZ|HK|S|SG|MX|NT|CN|JP|AR|CL|CO|RD) ?)?\p{Sc}(?: ?(?:US|CA|AU))?$/u
const WORD = /^(?:(?:kr|zł|kč|lei|руб|лв|грн|s?fr|rs|rp)\.?|円|元|원)$/iu
const AFFIXES = /^([-+(\s]*)([^\d\-+(]*?)([-+(\s]*\d(?:.*\d)?(?:[.,][-–]+)?[-)\s]*)(\D*?)([-)\s]*)$/
const MAX_LENGTH = 100

const codes = lazy(() => new Set(Intl.supportedValuesOf('currency')))

const isCurrency = (label: string): boolean => SIGN.test(label) || WORD.test(label) || codes().has(label)

/** Takes the currency's sign, code or abbreviation off an amount. Other text comes back whole. */
export function splitCurrency(text: string): { amount: string; currency?: string } {
  if (text.length > MAX_LENGTH) return { amount: text }
  // The accounting format shows zero as a dash.
  const zero = /^(\p{Sc}?)\s*[-–]\s*(\p{Sc}?)$/u.exec(text)
  if (zero && (zero[1] || zero[2])) return { amount: '0', currency: zero[1] || zero[2] }
  const [, open, before = '', number = '', after = '', close] = AFFIXES.exec(text) ?? []
  const currency = (before + after).trim()
  // The dot of Rs.5 could be a decimal point.
  const isClear = !(before && after) && !(before.endsWith('.') && /^\d/.test(number))
  if (isClear && isCurrency(currency)) return { amount: `${open}${number}${close}`, currency }
  const sign = /(?<!\p{L})\p{Sc}/u.exec(text)?.[0]
  return sign === undefined ? { amount: text } : { amount: text.replace(sign, ''), currency: sign }
}
