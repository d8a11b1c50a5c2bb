import { parseDecimal } from '../../values/decimal-text.js'
import { type Cell, limitError, MAX_CELLS, MAX_COLUMNS, type SheetRow } from '../sheet.js'
import { decodeCellText } from './cell-text.js'
import { type NumberMeaning, padDigits } from './number-formats.js'
import { type Attributes, isStringText, type PartListener, readPart } from './read-part.js'
import { serialToDate, serialToTime } from './serial-dates.js'
import { damaged, type ZipArchive } from './zip-archive.js'

/** What the sheets of a workbook share. */
export interface WorkbookParts {
  readonly archive: ZipArchive
  readonly strings: readonly string[]
  /** By a cell's style number. */
  readonly meanings: readonly NumberMeaning[]
  readonly is1904: boolean
  readonly trim: boolean
}

/** The digits that a spreadsheet shows, without the noise of binary fractions. */
function shownDigits(exact: number): string {
  if (Number.isSafeInteger(exact)) return String(exact)
  const text = String(Number(exact.toPrecision(15)))
  return text.includes('e') ? (parseDecimal(text) ?? text) : text
}

function numberCell(raw: string, meaning: NumberMeaning, is1904: boolean): Cell {
  const exact = Number(raw)
  if (!Number.isFinite(exact)) return { kind: 'error', text: raw }
  if (meaning === 'number' || typeof meaning === 'object') {
    // Programs other than spreadsheets write 64-bit integers in full.
    const text = /^-?[1-9]\d{15,28}$/.test(raw) ? raw : shownDigits(exact)
    return {
      kind: 'number',
      exact,
      text: meaning !== 'number' && /^\d+$/.test(text) ? padDigits(text, meaning.zeros) : text,
    }
  }
  const isTime = meaning === 'duration' || (exact >= 0 && exact < 1 && (meaning === 'time' || !is1904))
  const text = isTime ? serialToTime(exact) : serialToDate(exact, is1904)
  return text === undefined
    ? { kind: 'number', exact, text: shownDigits(exact) }
    : { kind: isTime ? 'time' : 'date', text }
}

function columnIndex(reference: string): number {
  let index = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = index * 26 + (reference.charCodeAt(i) & 31)
  return index - 1
}

class RowListener implements PartListener {
  readonly done: { number: number; cells: Cell[] }[] = []
  private number = 0
  private cells: Cell[] = []
  private cellCount = 0
  private index = -1
  private attributes: Attributes = {}
  private raw = ''
  private hasFormula = false

  constructor(private readonly parts: WorkbookParts) {}

  open(name: string, attributes: Attributes, parent: string | undefined): void {
    if (name === 'c' && parent === 'row') {
      this.index = attributes.r === undefined ? this.index + 1 : columnIndex(attributes.r)
      if (!(this.index >= 0 && this.index < MAX_COLUMNS))
        throw damaged(`row ${this.number} has a cell outside the sheet`)
      this.attributes = attributes
      this.raw = ''
      this.hasFormula = false
    } else if (name === 'f') this.hasFormula = true
    else if (name === 'row' && parent === 'sheetData') {
      const number = attributes.r === undefined ? this.number + 1 : Number(attributes.r)
      if (!(Number.isInteger(number) && number > this.number && number < 2 ** 31))
        throw damaged(`the row after row ${this.number} is out of order`)
      this.number = number
      this.index = -1
    }
  }

  text(text: string, element: string | undefined, path: readonly string[]): void {
    if (element === 'v' || isStringText(element, path)) this.raw += text
  }

  close(name: string): void {
    if (name === 'c' && this.index >= 0) this.place(this.cell())
    else if (name === 'row' && this.cells.length > 0) {
      this.done.push({ number: this.number, cells: this.cells })
      this.cells = []
    }
  }

  private place(cell: Cell): void {
    if (cell === '') return
    const { cells, index } = this
    this.cellCount += Math.max(0, index + 1 - cells.length)
    if (this.cellCount > MAX_CELLS)
      throw limitError(`The sheet has more than ${MAX_CELLS.toLocaleString('en-US')} cells`)
    while (cells.length < index) cells.push('')
    cells[index] = cell
  }

  private cell(): Cell {
    const { raw, parts } = this
    const { t: type = 'n', s: style = '0' } = this.attributes
    const tidy = (text: string): string => (parts.trim ? text.trim() : text)
    if (type === 'str' || type === 'inlineStr') return tidy(decodeCellText(raw))
    if (raw.trim() === '')
      return this.hasFormula ? { kind: 'error', text: 'a formula that was never calculated' } : ''
    if (type === 'b') return { kind: 'boolean', text: String(raw === '1' || raw === 'true') }
    if (type === 'e') return { kind: 'error', text: raw }
    if (type === 'd')
      return {
        kind: raw[2] === ':' ? 'time' : 'date',
        text: raw.slice(0, 40).replace(/(?:T00:00:00)?(?:\.0+)?Z?$/, ''),
      }
    if (type !== 's') return numberCell(raw, parts.meanings[Number(style)] ?? 'number', parts.is1904)
    const text = parts.strings[Number(raw)]
    if (text === undefined) throw damaged(`row ${this.number} refers to text that it does not have`)
    return tidy(text)
  }
}

export function* readRows(parts: WorkbookParts, path: string): Generator<SheetRow> {
  const listener = new RowListener(parts)
  for (const progress of readPart(parts.archive, path, listener)) {
    for (const { number, cells } of listener.done.splice(0)) yield { number, cells, progress }
  }
}
