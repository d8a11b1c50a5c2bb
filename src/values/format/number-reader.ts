import { type Digits, makeDigits, shift } from './digits.js'
import type { CustomFormat, Section } from './number-custom.js'
import type { NumberLocale } from './number-locale.js'
import { regionCurrency } from './region-currency.js'
import { fold, literalSource } from './typed-text.js'

/** What the column's format says about the text typed into it. */
export interface NumberHints {
  /** 2 where a bare number is a percentage, and 3 where it is per mille. */
  readonly percentPower: number
  readonly money?: boolean
  readonly custom?: CustomFormat
  readonly intl?: Intl.NumberFormat
}

/** Reads folded text. Gives undefined for text that is no number, or could be two. */
export type NumberReader = (text: string) => Digits | 'foreignCurrency' | undefined

type BodyReader = (body: string, negative: boolean) => Digits | undefined

const GROUPED = /^\d{1,3}(?:_\d{3})+$|^\d{1,2}(?:_\d{2})+_\d{3}$/

/** Reads digits with their separators and exponent. */
function bodyReader(locale: NumberLocale, zeroPadded: boolean): BodyReader {
  const styles = [locale.plain, locale.money()]
  const groups = [' ', "'", ...styles.map((style) => fold(style.group))]
  const decimals = ['\u066b', ...styles.map((style) => style.decimal)]
  // Number pads type a dot everywhere. It counts as the point where it cannot be a group separator.
  const isPoint = (mark: string, body: string) =>
    decimals.includes(mark) ||
    (mark === '.' &&
      !groups.includes('.') &&
      (locale.plain.decimal !== ',' || !/^[1-9]\d{0,2}\.\d{3}$/.test(body)))

  return (text, negative) => {
    const [, body = text, exponent = '0'] = /^(.*)e([+-]?\d+)$/.exec(text) ?? []
    const [, before = '', mark = '', after = ''] = /^(.*)(\D)(\d*)$/.exec(body) ?? []
    const [whole, fraction] = mark && isPoint(mark, body) ? [before, after] : [body, '']
    const separator = /\D/.exec(whole)?.[0]
    if (separator !== undefined) {
      if (!groups.includes(separator) || !GROUPED.test(whole.replaceAll(separator, '_'))) return undefined
      if (whole.includes('_') || (whole.startsWith('0') && !zeroPadded)) return undefined
    }
    const digits = whole.replace(/\D/g, '')
    if (digits + fraction === '') return undefined
    return makeDigits(negative, digits + fraction, digits.length + Number(exponent))
  }
}

/** Reads what one section of a custom format writes, if its literal text tells it from a plain number. */
function sectionReader(section: Section, negative: boolean, readBody: BodyReader): NumberReader | undefined {
  const literals = ['']
  for (const piece of section.pieces) {
    if (piece.kind === 'text') literals.push(`${literals.pop()}${piece.text}`)
    else if (literals.length === 1 || literals.at(-1)) literals.push('')
  }
  const hasInnerText = literals.length > 2
  const looksPlain = hasInnerText ? /^[\d.,' ]*$/ : /^[\d.,' +-]*$/
  if (looksPlain.test(fold(literals.join('')))) return undefined
  const body = hasInnerText ? "([\\d.,'\u066b]+)" : "([\\d.,'\u066b ]*?(?:e[+-]?\\d+)?)"
  const sources = literals.map((literal) => literalSource(literal.trim()) || (literal && ' '))
  const pattern = new RegExp(`^(-?) ?${sources.join(hasInnerText ? ` ?${body} ?` : body)} ?$`)
  return (text) => {
    // A run of digits could be split among many literals in very many ways.
    const match = text.length > 100 ? null : pattern.exec(text)
    if (!match || (negative && match[1])) return undefined
    const value = readBody(match.slice(2).join('').trim(), negative || match[1] === '-')
    return value && shift(value, -section.power)
  }
}

function customReaders({ positive, negative, zero }: CustomFormat, readBody: BodyReader): NumberReader[] {
  const readers = [
    sectionReader(positive, false, readBody),
    negative && sectionReader(negative, true, readBody),
  ]
  if (zero) {
    const word = fold(zero.pieces.map((piece) => (piece.kind === 'text' ? piece.text : '')).join('')).trim()
    if (!/\d/.test(word)) readers.push((text) => (text === word ? makeDigits(false, '', 0) : undefined))
    readers.push(sectionReader(zero, false, readBody))
  }
  return readers.filter((reader) => reader !== undefined)
}

function partsOf(intl: Intl.NumberFormat, type: string): string[] {
  return [1, 2, 5, 1.5]
    .flatMap((sample) => intl.formatToParts(sample))
    .filter((part) => part.type === type)
    .map((part) => fold(part.value).trim())
}

/** The signs, codes and names that mean the column's currency or unit, longest first. */
function ownLabels({ tag, currency }: NumberLocale, intl: Intl.NumberFormat | undefined): string[] {
  const labels = (code: string, currencyDisplay: 'symbol' | 'narrowSymbol' | 'name') =>
    partsOf(new Intl.NumberFormat(tag, { style: 'currency', currency: code, currencyDisplay }), 'currency')
  const local = labels(regionCurrency(tag), 'symbol')
  return [
    fold(currency()),
    ...labels(currency(), 'symbol'),
    ...labels(currency(), 'name'),
    // In the United States a bare $ is not the Canadian dollar.
    ...labels(currency(), 'narrowSymbol').filter((sign) => !local.includes(sign)),
    ...(intl ? [...partsOf(intl, 'currency'), ...partsOf(intl, 'unit')] : []),
  ].sort((a, b) => b.length - a.length)
}

/** Whether the marks around a number make it negative. Undefined if they are no sign at all. */
function readSign(prefix: string, suffix: string): boolean | undefined {
  const marks = `${prefix}n${suffix}`
  if (marks === 'n' || marks === '+n' || marks === 'n+') return false
  return marks === '-n' || marks === 'n-' || marks === '(n)' ? true : undefined
}

export function numberReader(locale: NumberLocale, hints: NumberHints): NumberReader {
  const minWhole = hints.custom?.positive.minWhole ?? hints.intl?.resolvedOptions().minimumIntegerDigits ?? 1
  const readBody = bodyReader(locale, minWhole > 3)
  const sections = hints.custom ? customReaders(hints.custom, readBody) : []
  const labels = ownLabels(locale, hints.intl)
  const currencies = new Set(Intl.supportedValuesOf('currency').map(fold))

  return (text) => {
    for (const readSection of sections) {
      const value = readSection(text)
      if (value) return value
    }
    const match = /^(\D*)(\d(?:.*\d)?)(\D*)$/.exec(text)
    if (!match) return undefined
    let [, prefix = '', body = '', suffix = ''] = match
    const [before, after] = [prefix, suffix].map((side) => labels.find((label) => side.includes(label)))
    // The dot of "Rs.5" may end an abbreviation, and so is not taken as a decimal point.
    if (before && /\p{L}$/u.test(before) && prefix.endsWith(`${before}.`)) return undefined
    if (before) prefix = prefix.replace(before, ' ')
    if (after) suffix = suffix.replace(after, ' ')
    if (/[.,\u066b]$/.test(prefix)) [prefix, body] = [prefix.slice(0, -1), prefix.slice(-1) + body]
    // On a price tag, the dash of 12.- stands for the cents and is no minus sign.
    suffix = suffix.replace(/^([.,])-+/, '$1')
    if (/^[.,\u066b]/.test(suffix)) [body, suffix] = [body + suffix.charAt(0), suffix.slice(1)]

    const marks = `${prefix}|${suffix}`
    const words = marks.match(/[a-z]+/g) ?? []
    if (/\p{Sc}/u.test(marks) || words.some((word) => currencies.has(word))) return 'foreignCurrency'
    const percents = marks.match(/[%‰]/g) ?? []
    const power = percents.length ? (percents[0] === '%' ? 2 : 3) : hints.percentPower
    if (percents.length > 1 || (power > 0 && (before || after || hints.money))) return undefined
    const negative = readSign(prefix.replace(/[ %‰]/g, ''), suffix.replace(/[ %‰]/g, ''))
    const value = negative === undefined ? undefined : readBody(body, negative)
    return value && shift(value, -power)
  }
}
