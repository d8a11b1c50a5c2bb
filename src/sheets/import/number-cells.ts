import type { DataColumn } from '../../data/contract.js'
import { createFormatter, isFloatType, isIntegerType, refuse } from '../../values/contract.js'
import { refuseFile } from '../phrases.js'
import type { TypedCell } from '../sheet.js'
import { splitCurrency } from './currency.js'
import { localeMark, markIn, type NumberSpelling } from './number-spelling.js'
import type { CellReader } from './cell-readers.js'

/** Below this, a workbook's number is what binary fractions leave of a sum that should be zero. */
const NOISE = 1e-13
const NOT_FINITE = /^(?:NaN|-?Infinity)$/

export function numberReader(
  column: DataColumn,
  { mark, certainty }: NumberSpelling,
  locale: string | undefined,
): CellReader {
  const { type, precision, scale } = column
  const isWhole = isIntegerType(type)
  const parserFor = (tag: string) => createFormatter({ type, precision, scale, locale: tag }).parse
  const parseInvariant = parserFor('en-US')
  const parse =
    locale !== undefined && localeMark(locale) === mark
      ? parserFor(locale)
      : mark === '.'
        ? parseInvariant
        : parserFor('de-DE')
  let currency: string | undefined

  /** Most cells are plain, and skip the formatter unless it has a refusal to word. */
  function plain(text: string): unknown {
    try {
      return column.convert(type === 'decimal' ? text : Number(text))
    } catch {
      return parseInvariant(text)
    }
  }

  function withoutCurrency(text: string): string {
    const { amount, currency: sign } = splitCurrency(text)
    if (sign === undefined) return text
    currency ??= sign
    if (sign !== currency)
      refuseFile(`The amounts above it are in ${currency}`, (say) => say.otherCurrency(currency!))
    return amount
  }

  function fromText(text: string): unknown {
    if (/^-?\d{1,15}$/.test(text)) return plain(text)
    if (isFloatType(type) && NOT_FINITE.test(text)) return Number(text)
    if (
      certainty !== 'sure' &&
      markIn(text) === 'either' &&
      (certainty === 'unsure' || !text.includes('.'))
    ) {
      refuseFile(
        'Nothing in the file shows whether that mark sets off thousands or a fraction. State the decimal mark',
        (say) => say.ambiguous,
      )
    }
    if (!isWhole && mark === '.' && /^-?\d{1,12}\.\d{1,16}$/.test(text)) return plain(text)
    return parse(withoutCurrency(text)) ?? parse(text)
  }

  function fromCell({ kind, text, exact, isCode }: TypedCell): unknown {
    if (kind !== 'number') refuse(`It is a ${kind}, not a number`)
    if (isCode) return parseInvariant(String(exact))
    if (!isFloatType(type) && Math.abs(exact!) < NOISE) return plain(isWhole ? '0' : exact!.toFixed(28))
    if (Number.isInteger(exact) && /^-?\d{1,15}$/.test(text)) return plain(text)
    // The text of a double reads back as that double.
    if (type === 'double') return exact
    const places = /^-?\d{1,12}\.(\d{1,15})$/.exec(text)?.[1]!.length ?? Infinity
    const fits = type === 'decimal' && precision === undefined && places <= (scale ?? 15)
    return fits ? plain(text) : parseInvariant(text)
  }

  return { fromText, fromCell }
}
