import type { DataColumn } from '../../data/data-column.js'
import { createFormatter } from '../../values/format/formatter.js'
import { fold, refuse } from '../../values/format/typed-text.js'
import { isFloatType, isIntegerType } from '../../values/numbers.js'
import type { TypedCell } from '../sheet.js'
import { localeMark, markIn, type NumberSpelling } from './number-spelling.js'
import type { CellReader } from './cell-readers.js'

/** What a spreadsheet leaves of a long number that it showed in a narrow column. */
const SHORTENED = /^\d[.,]\d{1,5}E\+(?:1[1-9]|[2-9]\d)$/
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
    const sign = /\p{Sc}/u.exec(text)?.[0]
    if (sign === undefined) return text
    currency ??= sign
    if (sign !== currency) refuse(`The amounts above it are in ${currency}`)
    return text.replace(sign, '')
  }

  function fromText(text: string): unknown {
    if (/^-?\d{1,15}$/.test(text)) return plain(text)
    if (isFloatType(type) && NOT_FINITE.test(text)) return Number(text)
    if (isWhole && SHORTENED.test(text))
      refuse('A spreadsheet has cut off its last digits. Format the column as text there')
    if (
      certainty !== 'sure' &&
      markIn(text) === 'either' &&
      (certainty === 'unsure' || !text.includes('.'))
    ) {
      refuse(
        'Nothing in the file shows whether that mark sets off thousands or a fraction. State the decimal mark',
      )
    }
    if (!isWhole && mark === '.' && /^-?\d{1,12}\.\d{1,16}$/.test(text)) return plain(text)
    return parse(withoutCurrency(fold(text))) ?? parse(text)
  }

  function fromCell({ kind, text, exact }: TypedCell): unknown {
    if (kind !== 'number') refuse(`It is a ${kind}, not a number`)
    if (Number.isInteger(exact) && /^-?\d{1,15}$/.test(text)) return plain(text)
    return parseInvariant(type === 'double' ? String(exact) : text)
  }

  return { fromText, fromCell }
}
