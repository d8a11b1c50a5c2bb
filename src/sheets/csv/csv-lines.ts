import { createFormatter, isNumericType, scaleOf } from '../../values/contract.js'
import { type OutputColumn, type OutputTable, plainText } from '../export/export-table.js'
import { isDateType } from '../import/date-cells.js'
import { localeMark } from '../import/number-spelling.js'
import { escapeFormula } from './formulas.js'
import { checkDelimiter } from './open-csv.js'

/** How to spell a CSV or TSV file. */
export interface CsvDialect {
  /** A comma by default, or a semicolon if the locale has a decimal comma. Pass `'\t'` for TSV. */
  readonly delimiter?: string | undefined
  /** Gives numbers the decimal mark that a spreadsheet in this locale expects. */
  readonly locale?: string | undefined
  /** Starts with a byte order mark, without which Excel misreads accents. */
  readonly bom?: boolean | undefined
  /** False leaves text such as `=1+1` as it is, for a file that no spreadsheet will open. */
  readonly escapeFormulas?: boolean | undefined
}

/** Any usual delimiter is quoted, since a spreadsheet splits by its own and would run whatever followed one. */
const NEEDS_QUOTES = /["\r\n,;\t|]|^\s|\s$|^sep=|^# /i

function padded(decimal: string, scale = 0): string {
  const missing = scale - scaleOf(decimal)
  return missing > 0 ? `${decimal}${decimal.includes('.') ? '' : '.'}${'0'.repeat(missing)}` : decimal
}

/** The file's lines, each with its line end. */
export function* csvLines({ columns, count }: OutputTable, dialect: CsvDialect): Generator<string> {
  const { locale, bom = false, escapeFormulas = true } = dialect
  createFormatter({ type: 'string', locale })
  const mark = locale === undefined ? '.' : localeMark(locale)
  const { delimiter = mark === ',' ? ';' : ',' } = dialect
  checkDelimiter(delimiter)
  const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`
  const value = (text: string): string => (text.includes(delimiter) ? quote(text) : text)
  const text = (raw: string): string => {
    const safe = escapeFormulas ? escapeFormula(raw) : raw
    return NEEDS_QUOTES.test(safe) ? quote(safe) : value(safe)
  }

  function writerFor({ type, scale }: OutputColumn): (cell: unknown) => string {
    if (type === 'decimal') return (cell) => value(padded(cell as string, scale).replace('.', mark))
    if (isNumericType(type)) return (cell) => value(String(cell).replace('.', mark))
    // With a space, and not with a T, spreadsheets take it for a date.
    if (isDateType(type)) return (cell) => value((cell as string).replace('T', ' '))
    return type === 'timeSpan' ? (cell) => value(cell as string) : (cell) => text(plainText(cell))
  }

  const writers = columns.map(writerFor)
  yield `${bom ? '\ufeff' : ''}${columns.map(({ header }) => text(header)).join(delimiter)}\r\n`
  for (let row = 0; row < count; row++) {
    const cells = columns.map(({ valueAt }, i) => {
      const cell = valueAt(row)
      return cell === null || cell === undefined ? '' : writers[i]!(cell)
    })
    yield `${cells.join(delimiter)}\r\n`
  }
}
