import { describeValue, RowbindError } from '../../values/contract.js'
import { looksLikeValue, mostCommon } from '../import/find-header.js'
import { cellText, type Sheet, type SheetRow } from '../sheet.js'
import { csvText } from './csv-text.js'
import { scanCsv } from './scan-csv.js'

/** How to take a delimited file apart. */
export interface CsvFileOptions {
  /** By default it comes from a `sep=` line, or is worked out: a tab, a semicolon, a comma or a bar. */
  readonly delimiter?: string | undefined
  /** The encoding of bytes that have no byte order mark, such as `windows-1251`. */
  readonly encoding?: string | undefined
  /** False keeps the spaces around text. Those inside quotes are always kept. */
  readonly trim?: boolean | undefined
}

/** In order of preference. Commas and bars turn up inside cells more often than the others do. */
const DELIMITERS = ['\t', ';', ',', '|']
const SAMPLE_ROWS = 100
const SAMPLE_LENGTH = 1_000_000
const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n|\r|\n)/i

export function checkDelimiter(delimiter: string): void {
  if (typeof delimiter === 'string' && /^[^"\r\n]$/.test(delimiter)) return
  throw new RowbindError(
    'Argument',
    `A delimiter is one character other than a quote or a line end, not ${describeValue(delimiter)}.`,
  )
}

function sampleOf(text: string, delimiter: string): { rows: SheetRow[]; fault?: RowbindError } {
  const rows: SheetRow[] = []
  try {
    for (const row of scanCsv(text.slice(0, SAMPLE_LENGTH), { delimiter, trim: true, firstLine: 1 })) {
      if (rows.push(row) === SAMPLE_ROWS) break
    }
  } catch (fault) {
    // The wrong delimiter breaks quoting, and earns the rows up to there. A real fault is reported when it is read.
    if (!(fault instanceof RowbindError)) throw fault
    return { rows, fault }
  }
  return { rows }
}

/** The wrong delimiter makes a row of each line of a quoted cell, so lines are counted and not rows. */
const linesIn = ({ cells }: SheetRow): number => cells.join().split(/\r\n|\r|\n/).length

/** How many known names the best row has, and how many lines are in rows with as many cells as the header. */
function scoreOf(rows: SheetRow[], isName: (text: string) => boolean): { names: number; lines: number } {
  const namesIn = rows.map(({ cells }) => cells.filter((cell) => isName(cellText(cell))).length)
  const names = Math.max(0, ...namesIn)
  const widths = rows.map(({ cells }) => cells.length)
  const width = names > 0 ? widths[namesIn.indexOf(names)]! : mostCommon(widths.filter((one) => one > 1))
  const first = widths.indexOf(width)
  // Under a lone word, 1,5 is a number in the only column, and not a header under a title.
  const isColumnOfValues =
    names === 0 && first > 0 && widths[0] === 1 && rows[first]!.cells.some(looksLikeValue)
  const isOneColumn = width <= 1 || (isColumnOfValues && widths.slice(0, first).every((one) => one === 1))
  const fitting = isOneColumn ? [] : rows.filter(({ cells }) => cells.length === width)
  return { names, lines: fitting.reduce((sum, row) => sum + linesIn(row), 0) }
}

function findDelimiter(text: string, isName: (text: string) => boolean): string {
  let best = { delimiter: '', ...scoreOf(sampleOf(text, '').rows, isName) }
  let tooWide: RowbindError | undefined
  for (const delimiter of DELIMITERS) {
    const { rows, fault } = sampleOf(text, delimiter)
    if (fault?.code === 'ArgumentOutOfRange' && rows.every(({ cells }) => cells.length === 1))
      tooWide ??= fault
    const { names, lines } = scoreOf(rows, isName)
    if (lines > 0 && (names > best.names || (names === best.names && lines > best.lines)))
      best = { delimiter, names, lines }
  }
  if (tooWide && best.delimiter === '' && best.names === 0) throw tooWide
  return best.delimiter
}

/** `isName` knows the headers that are expected, which settles the delimiter where the rows alone would not. */
export function openCsv(
  input: string | Uint8Array | ArrayBuffer,
  options: CsvFileOptions = {},
  isName: (text: string) => boolean = () => false,
): Sheet {
  if (options.delimiter !== undefined) checkDelimiter(options.delimiter)
  const { text: whole, warnings } = csvText(input, options.encoding)
  const sepLine = SEP_LINE.exec(whole.slice(0, 1000))
  const text = sepLine ? whole.slice(sepLine[0].length) : whole
  const delimiter = options.delimiter ?? sepLine?.[1] ?? findDelimiter(text, isName)
  const scanOptions = { delimiter, trim: options.trim ?? true, firstLine: sepLine ? 2 : 1 }
  return { name: '', kind: 'text', delimiter, warnings, rows: () => scanCsv(text, scanOptions) }
}
