import { isIntegerType, isNumericType, regionCurrency } from '../../values/contract.js'
import type { OutputColumn } from '../export/export-table.js'
import { encodeCellText } from './cell-text.js'

/** What a `C` format needs to know. */
export interface CurrencyOptions {
  /** The default is `en-US`. */
  readonly locale?: string | undefined
  /** An ISO 4217 code. The default is the currency of the locale's region. */
  readonly currency?: string | undefined
}

export const HEADER_STYLE = 1
export const TEXT_STYLE = 2

/** Built-in formats, by number. A short date follows the settings of whoever opens the file. */
const GENERAL = 0
const SHORT_DATE = 14
const TEXT = 49
const FIRST_CUSTOM = 164

const places = (count: number): string => (count > 0 ? `.${'0'.repeat(Math.min(count, 30))}` : '')

function currencyCode(
  digits: number | undefined,
  { locale = 'en-US', currency = regionCurrency(locale) }: CurrencyOptions,
): string {
  const intl = new Intl.NumberFormat(locale, { style: 'currency', currency })
  const parts = intl.formatToParts(1)
  const sign = parts.find(({ type }) => type === 'currency')!.value
  const number = `#,##0${places(digits ?? intl.resolvedOptions().maximumFractionDigits ?? 2)}`
  const gap = parts.some(({ type }) => type === 'literal') ? ' ' : ''
  return parts[0]!.type === 'currency' ? `"${sign}${gap}"${number}` : `${number}"${gap}${sign}"`
}

function numberFormat({ type, scale, format }: OutputColumn, options: CurrencyOptions): string | number {
  const [, letter, count] =
    (typeof format === 'string' && /^([CNFPD])(\d\d?)?$/.exec(format.toUpperCase())) || []
  const digits = count === undefined ? undefined : Number(count)
  if (letter === 'C') return currencyCode(digits, options)
  if (letter === 'D') return '0'.repeat(digits || 1)
  if (letter) return `${letter === 'N' ? '#,##0' : '0'}${places(digits ?? 2)}${letter === 'P' ? '%' : ''}`
  // General would show a twelve-digit number with an exponent.
  return isIntegerType(type) || scale !== undefined ? `0${places(scale ?? 0)}` : GENERAL
}

function formatOf(column: OutputColumn, options: CurrencyOptions): string | number {
  const { type } = column
  if (isNumericType(type)) return numberFormat(column, options)
  if (type === 'dateTime') return 'yyyy\\-mm\\-dd\\ hh:mm:ss'
  return type === 'date'
    ? SHORT_DATE
    : type === 'timeSpan'
      ? '[h]:mm:ss'
      : type === 'boolean'
        ? GENERAL
        : TEXT
}

/** Hands out a style number for each number format, and then writes them all. */
export class CellStyles {
  private readonly formats: (string | number)[] = [GENERAL, TEXT, TEXT]

  constructor(private readonly options: CurrencyOptions) {}

  of(column: OutputColumn): number {
    const format = formatOf(column, this.options)
    const index = this.formats.lastIndexOf(format)
    return index >= 0 ? index : this.formats.push(format) - 1
  }

  /** The content of the style sheet's root element. */
  toXml(): string {
    const { formats } = this
    const list = (name: string, items: string[]): string =>
      items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : ''
    const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`
    const custom = formats.flatMap((format, i) =>
      typeof format === 'string'
        ? `<numFmt numFmtId="${FIRST_CUSTOM + i}" formatCode="${encodeCellText(format)}"/>`
        : [],
    )
    const cells = formats.map((format, i) => {
      const id = typeof format === 'string' ? FIRST_CUSTOM + i : format
      return `<xf numFmtId="${id}" fontId="${i === HEADER_STYLE ? 1 : 0}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
    })
    return [
      list('numFmts', custom),
      list('fonts', [font(''), font('<b/>')]),
      list(
        'fills',
        ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
      ),
      list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', cells),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join('')
  }
}
