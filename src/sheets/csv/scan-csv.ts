import { RowbindError } from '../../values/contract.js'
import { FileError } from '../phrases.js'
import { limitError, MAX_COLUMNS, type SheetRow } from '../sheet.js'
import { unescapeFormula } from './formulas.js'

// General CSV parsers assume one kind of line end, take a quote after a space as text, and report neither a
// record's line nor whether a cell was quoted. Files saved by people need all four.

const QUOTE = 34
const SPACE = 32
const CR = 13
const LF = 10

export interface ScanOptions {
  /** One character, or `''` for a file of one column. */
  readonly delimiter: string
  readonly trim: boolean
  /** The number of the text's first line. */
  readonly firstLine: number
}

class Scanner {
  at = 0
  line: number
  private lineStart = 0
  private readonly delimiter: number

  constructor(
    private readonly text: string,
    private readonly options: ScanOptions,
  ) {
    this.line = options.firstLine
    this.delimiter = options.delimiter ? options.delimiter.charCodeAt(0) : -1
  }

  record(): string[] {
    const { text } = this
    const cells: string[] = []
    for (;;) {
      const start = this.afterSpaces(this.at)
      cells.push(unescapeFormula(text.charCodeAt(start) === QUOTE ? this.quoted(start) : this.bare()))
      const end = text.charCodeAt(this.at++)
      if (end === this.delimiter) {
        if (cells.length < MAX_COLUMNS) continue
        throw limitError(`Line ${this.line} has more than ${MAX_COLUMNS} columns`)
      }
      if (end === CR && text.charCodeAt(this.at) === LF) this.at++
      this.line++
      this.lineStart = this.at
      return cells
    }
  }

  private afterSpaces(from: number): number {
    if (this.delimiter === SPACE) return from
    let at = from
    while (this.text.charCodeAt(at) === SPACE) at++
    return at
  }

  private bare(): string {
    const { text, delimiter, at: start } = this
    let at = start
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code === delimiter || code === LF || code === CR) break
    }
    this.at = at
    const cell = text.slice(start, at)
    return this.options.trim ? cell.trim() : cell
  }

  private quoted(opening: number): string {
    const { text } = this
    const { line } = this
    const column = opening - this.lineStart + 1
    let hasQuotes = false
    let at = opening + 1
    for (; ; at++) {
      if (at >= text.length)
        throw malformed(line, column, 'This quote is never closed. The file may be cut short.')
      const code = text.charCodeAt(at)
      if (code === QUOTE) {
        if (text.charCodeAt(at + 1) !== QUOTE) break
        hasQuotes = true
        at++
      } else if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) {
        this.line++
        this.lineStart = at + 1
      }
    }
    this.at = this.afterSpaces(at + 1)
    const next = text.charCodeAt(this.at)
    if (this.at < text.length && next !== this.delimiter && next !== LF && next !== CR) {
      throw malformed(
        line,
        column,
        'This quoted cell has text after its closing quote. Write a quote inside it as "".',
      )
    }
    const cell = text.slice(opening + 1, at)
    return hasQuotes ? cell.replaceAll('""', '"') : cell
  }
}

function malformed(line: number, column: number, message: string): RowbindError {
  return new FileError('Format', `Line ${line}, column ${column}: ${message}`, (say) => say.badQuote(line))
}

export function* scanCsv(text: string, options: ScanOptions): Generator<SheetRow> {
  const scanner = new Scanner(text, options)
  while (scanner.at < text.length) {
    const number = scanner.line
    const cells = scanner.record()
    if (cells.some((cell) => cell.trim() !== '')) {
      yield { number, cells, progress: Math.min(scanner.at / text.length, 1) }
    }
  }
}
