import { type ColumnType, isNumericType } from '../../values/contract.js'
import { FileError } from '../phrases.js'
import { type OutputColumn, type OutputTable, plainText } from '../export/export-table.js'
import { columnLetters, MAX_COLUMNS } from '../sheet.js'
import { type CellStyles, HEADER_STYLE, TEXT_STYLE } from './cell-styles.js'
import { encodeCellText } from './cell-text.js'
import { dateToSerial, timeToSerial } from './serial-dates.js'

/** Excel's own limits. */
const MAX_ROWS = 1_048_575
const MAX_TEXT = 32_767
const MAX_DIGITS = 15

const MEASURED_ROWS = 200

export function checkFits({ name, count, columns }: OutputTable): void {
  if (count <= MAX_ROWS && columns.length <= MAX_COLUMNS) return
  throw new FileError(
    'ArgumentOutOfRange',
    `${name} has ${count} rows and ${columns.length} columns, and a sheet holds ${MAX_ROWS} and ${MAX_COLUMNS}. Export it as CSV.`,
    (say) => say.tooLargeToExport,
  )
}

/** The number that stands for a value. Undefined where a spreadsheet would change it, so that it goes as text. */
function numberFor(type: ColumnType, value: unknown): string | number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined
  if (type === 'date' || type === 'dateTime') return dateToSerial(value as string)
  if (type === 'timeSpan') return timeToSerial(value as string)
  if (!isNumericType(type)) return undefined
  const text = String(value)
  return text.replace(/^[-0.]+|\./g, '').length <= MAX_DIGITS ? text : undefined
}

function textCell(reference: string, style: number, text: string): string {
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${encodeCellText(text)}</t></is></c>`
}

function cellXml({ type, header }: OutputColumn, value: unknown, reference: string, style: number): string {
  if (value === null || value === undefined || value === '') return ''
  if (typeof value === 'boolean') return `<c r="${reference}" t="b"><v>${Number(value)}</v></c>`
  const number = numberFor(type, value)
  if (number !== undefined)
    return `<c r="${reference}" s="${type === 'object' ? 0 : style}"><v>${number}</v></c>`
  const text = plainText(value)
  if (text.length <= MAX_TEXT) return textCell(reference, TEXT_STYLE, text)
  const message = `Cell ${reference} (${header}) has ${text.length} characters, and a workbook holds ${MAX_TEXT}. Leave the column out, or export as CSV.`
  throw new FileError('ArgumentOutOfRange', message, (say) => say.tooLargeToExport, { column: header })
}

/** Wide enough that no number or date shows as ####. */
function widthOf({ header, type, valueAt }: OutputColumn, count: number): number {
  const extra = isNumericType(type) ? 6 : 0
  let width = header.length + 2
  for (let row = 0; row < Math.min(count, MEASURED_ROWS); row++)
    width = Math.max(width, plainText(valueAt(row) ?? '').length + extra)
  return Math.min(Math.max(width + 2, 10), 60)
}

/** The content of a worksheet's root element, a row at a time. The header is bold and stays in view. */
export function* sheetXml({ columns, count }: OutputTable, styles: CellStyles): Generator<string> {
  const letters = columns.map((_, i) => columnLetters(i))
  const styleNumbers = columns.map((column) => styles.of(column))
  const widths = columns.map(
    (column, i) =>
      `<col min="${i + 1}" max="${i + 1}" width="${widthOf(column, count)}" style="${styleNumbers[i]}" customWidth="1"/>`,
  )
  yield `<dimension ref="A1:${letters.at(-1) ?? 'A'}${count + 1}"/>`
  yield '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
  if (columns.length > 0) yield `<cols>${widths.join('')}</cols>`
  yield `<sheetData><row r="1">${columns.map(({ header }, i) => textCell(`${letters[i]}1`, HEADER_STYLE, header)).join('')}</row>`
  for (let row = 0; row < count; row++) {
    const cells = columns.map((column, i) =>
      cellXml(column, column.valueAt(row), `${letters[i]}${row + 2}`, styleNumbers[i]!),
    )
    yield `<row r="${row + 2}">${cells.join('')}</row>`
  }
  yield '</sheetData>'
}
