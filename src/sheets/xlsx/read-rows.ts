import { floatToDecimal } from '../../values/contract.js'
import {
  type Cell,
  limitError,
  MAX_CELLS,
  MAX_COLUMNS,
  type MergedRange,
  type Sheet,
  type SheetRow,
  type TypedCell,
} from '../sheet.js'
import { decodeCellText } from './cell-text.js'
import { showDigits } from './digit-masks.js'
import type { NumberMeaning } from './number-formats.js'
import { type Attributes, isStringText, type PartListener, readPart } from './read-part.js'
import { columnIndex, isColumnTotal, readMergedRanges } from './references.js'
import { isoToSerial, serialToDate, serialToTime } from './serial-dates.js'
import { damaged, type ZipArchive } from './zip-archive.js'

/** What the sheets of a workbook share. */
export interface WorkbookParts {
  readonly archive: ZipArchive
  readonly strings: readonly string[]
  /** By a cell's style number. */
  readonly meanings: readonly NumberMeaning[]
  readonly is1904: boolean
  /** The program that wrote it asks for its formulas to be calculated when it is opened. */
  readonly asksToCalculate: boolean
  readonly trim: boolean
}

/** About 150 MB. A larger sheet is parsed again for each reading. */
const MOST_KEPT_CELLS = 2_000_000

/** The digits that a spreadsheet shows, without the noise of binary fractions. */
function shownDigits(exact: number): string {
  if (Number.isSafeInteger(exact)) return String(exact)
  const text = String(Number(exact.toPrecision(15)))
  return /e\+2[1-7]$/.test(text) ? floatToDecimal(exact) : text
}

function numberCell(raw: string, meaning: NumberMeaning, is1904: boolean): TypedCell {
  const exact = Number(raw)
  if (!Number.isFinite(exact)) return { kind: 'error', text: raw }
  if (meaning === 'number' || typeof meaning === 'object') {
    // Programs other than spreadsheets write 64-bit integers in full.
    const text = /^-?[1-9]\d{15,28}$/.test(raw) ? raw : shownDigits(exact)
    const code = meaning !== 'number' && /^\d+$/.test(text) ? showDigits(text, meaning) : undefined
    return code === undefined
      ? { kind: 'number', exact, text }
      : { kind: 'number', exact, text: code, isCode: true }
  }
  const isTime = meaning === 'duration' || (exact >= 0 && exact < 1 && (meaning === 'time' || !is1904))
  const text = isTime ? serialToTime(exact) : serialToDate(exact, is1904)
  return text === undefined
    ? { kind: 'number', exact, text: shownDigits(exact) }
    : { kind: isTime ? 'time' : 'date', text }
}

/** A strict workbook spells dates and times out, with all the noise of the serial numbers that they came from. */
function isoCell(raw: string, meaning: NumberMeaning): TypedCell {
  const serial = isoToSerial(raw)
  if (serial === undefined)
    return {
      kind: raw[2] === ':' ? 'time' : 'date',
      text: raw.slice(0, 40).replace(/(?:T00:00:00)?(?:\.0+)?Z?$/, ''),
    }
  const isSpan = meaning === 'duration' || !/^\d{4}-/.test(raw)
  return numberCell(String(serial), isSpan ? 'duration' : meaning === 'time' ? meaning : 'date', false)
}

class RowListener implements PartListener {
  readonly done: { number: number; cells: Cell[] }[] = []
  cellCount = 0
  hasMergedCells = false
  private number = 0
  private cells: Cell[] = []
  private index = -1
  private attributes: Attributes = {}
  private raw = ''
  private inline: string | undefined
  private formula: string | undefined
  private hasValue = false

  constructor(private readonly parts: WorkbookParts) {}

  open(name: string, attributes: Attributes, parent: string | undefined): void {
    if (name === 'c' && parent === 'row') {
      this.index = attributes.r === undefined ? this.index + 1 : columnIndex(attributes.r)
      if (!(this.index >= 0 && this.index < MAX_COLUMNS))
        throw damaged(`row ${this.number} has a cell outside the sheet`)
      this.attributes = attributes
      this.raw = ''
      this.inline = this.formula = undefined
      this.hasValue = false
    } else if (name === 'v') this.hasValue = true
    else if (name === 'f') this.formula = ''
    else if (name === 'is') this.inline = ''
    else if (name === 'mergeCell') this.hasMergedCells = true
    else if (name === 'row' && parent === 'sheetData') {
      const number = attributes.r === undefined ? this.number + 1 : Number(attributes.r)
      if (!(Number.isInteger(number) && number >= Math.max(1, this.number) && number < 2 ** 31))
        throw damaged(`the row after row ${this.number} is out of order`)
      // Some programs open a row again for each of its cells.
      if (number > this.number) this.endRow()
      this.number = number
    }
  }

  text(text: string, element: string | undefined, path: readonly string[]): void {
    if (element === 'v') this.raw += text
    else if (element === 'f') this.formula += text
    else if (isStringText(element, path)) this.inline = (this.inline ?? '') + text
  }

  close(name: string): void {
    if (name === 'c' && this.index >= 0)
      this.place(this.formula === undefined ? this.cell() : this.result(this.formula))
    else if (name === 'sheetData') this.endRow()
  }

  private endRow(): void {
    if (this.cells.length > 0) this.done.push({ number: this.number, cells: this.cells })
    this.cells = []
    this.index = -1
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

  private result(formula: string): Cell {
    const { t: type } = this.attributes
    // Only a formula that gives text can have an empty result.
    const isText = type === 'str' || type === 'inlineStr'
    if (isText ? !this.hasValue && this.inline === undefined : this.raw.trim() === '')
      return { kind: 'error', text: 'a formula that was never calculated' }
    const cell = this.cell()
    if (typeof cell === 'string') return cell
    if (isColumnTotal(formula, this.index, this.number)) return { ...cell, formula: 'total' }
    return this.parts.asksToCalculate && cell.exact === 0 ? { ...cell, formula: 'stale' } : cell
  }

  private cell(): Cell {
    const { raw, inline, parts } = this
    const { t: type = 'n', s: style = '0' } = this.attributes
    const meaning = parts.meanings[Number(style)] ?? 'number'
    const tidy = (text: string): string => (parts.trim ? text.trim() : text)
    if (type === 'str' || type === 'inlineStr' || raw.trim() === '')
      return tidy(decodeCellText(inline ?? (type === 'n' ? '' : raw)))
    if (type === 'b') return { kind: 'boolean', text: String(raw === '1' || raw === 'true') }
    if (type === 'e') return { kind: 'error', text: raw }
    if (type === 'd') return isoCell(raw.trim(), meaning)
    if (type !== 's') return numberCell(raw, meaning, parts.is1904)
    const text = parts.strings[Number(raw)]
    if (text === undefined) throw damaged(`row ${this.number} refers to text that it does not have`)
    return tidy(text)
  }
}

/** One sheet of a workbook. An import reads it several times, and parsing is most of the work, so the rows are kept. */
export function readSheet(
  parts: WorkbookParts,
  path: string,
): Required<Pick<Sheet, 'rows' | 'mergedRanges'>> {
  let kept: SheetRow[] | undefined
  let merged: MergedRange[] | undefined
  function* parse(): Generator<SheetRow> {
    const listener = new RowListener(parts)
    let rows: SheetRow[] | undefined = []
    for (const progress of readPart(parts.archive, path, listener)) {
      if (listener.cellCount > MOST_KEPT_CELLS) rows = undefined
      for (const { number, cells } of listener.done.splice(0)) {
        const row = { number, cells, progress }
        rows?.push(row)
        yield row
      }
    }
    kept = rows
    if (!listener.hasMergedCells) merged = []
  }
  return {
    rows: () => kept ?? parse(),
    *mergedRanges() {
      return (merged ??= yield* readMergedRanges(parts.archive, path))
    },
  }
}
