import type { DataTable } from '../../data/contract.js'
import { describeValue, RowbindError } from '../../values/contract.js'
import { FileError, type Note } from '../phrases.js'
import { type CsvFileOptions, openCsv } from '../csv/open-csv.js'
import { isZip } from '../file-kind.js'
import { bytesOf, cellText, checkSize, firstRows, type Sheet } from '../sheet.js'
import { type ProgressOptions, runInSlices } from '../steps.js'
import { HEADER_SEARCH_ROWS } from './find-header.js'
import { foldName, nameTest } from './match-columns.js'
import type { MatchOptions } from './options.js'

/** A `File` is a `Blob`. */
export type FileInput = Blob | Uint8Array | ArrayBuffer

export async function fileBytes(input: FileInput): Promise<Uint8Array> {
  if (typeof (input as Blob)?.arrayBuffer !== 'function') return bytesOf(input as Uint8Array | ArrayBuffer)
  checkSize((input as Blob).size)
  return new Uint8Array(await (input as Blob).arrayBuffer())
}

export async function openWorkbook(
  bytes: Uint8Array,
  { trim = true, signal }: Pick<CsvFileOptions, 'trim'> & ProgressOptions,
): Promise<Sheet[]> {
  const { openXlsx } = await import('../xlsx/open-xlsx.js')
  return runInSlices(openXlsx(bytes, trim), { signal })
}

/** The sheets of a workbook, or the one sheet of a text file. The content decides, not the file's name. */
export async function openFile(
  input: FileInput | string,
  table: DataTable,
  options: CsvFileOptions & MatchOptions & ProgressOptions = {},
): Promise<Sheet[]> {
  const content = typeof input === 'string' ? input : await fileBytes(input)
  if (typeof content !== 'string' && isZip(content)) return openWorkbook(content, options)
  return [openCsv(content, options, nameTest(table, options))]
}

/** How well a sheet suits a table: by the names that it knows, or else by being a table and not a page of notes. */
export function sheetScore(sheet: Sheet, table: DataTable, options: MatchOptions): number {
  const rows = firstRows(sheet, HEADER_SEARCH_ROWS).map(({ cells }) => cells.map(cellText).filter(Boolean))
  if (table.columns.length === 0) return Math.min(2, Math.max(0, ...rows.map((cells) => cells.length)))
  const isName = nameTest(table, options)
  return Math.max(0, ...rows.map((cells) => new Set(cells.filter(isName)).size))
}

function statedSheet(sheets: readonly Sheet[], wanted: string | number): Sheet {
  const found =
    typeof wanted === 'number'
      ? sheets[wanted]
      : sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  if (found) return found
  throw new RowbindError(
    'Argument',
    `The workbook has no sheet ${describeValue(wanted)}. It has: ${sheets.map(({ name }) => name).join(', ')}.`,
  )
}

/** The sheet that was asked for, or the visible one that suits the table best. */
export function chooseSheet(
  sheets: readonly Sheet[],
  table: DataTable,
  options: MatchOptions & { readonly sheet?: string | number | undefined },
): Sheet {
  if (sheets[0]?.kind === 'text') return sheets[0]
  if (options.sheet !== undefined) return statedSheet(sheets, options.sheet)
  const visible = sheets.filter(({ isHidden }) => !isHidden)
  if (visible.length === 0)
    throw new FileError('Format', 'The workbook has no visible sheet.', (say) => say.empty)
  const scores = visible.map((sheet) => (visible.length > 1 ? sheetScore(sheet, table, options) : 0))
  const best = Math.max(...scores)
  const named = visible.find(({ name }, i) => scores[i]! > 0 && foldName(name) === foldName(table.name))
  const first = named ?? visible[scores.indexOf(best)]!
  // Beside the table's namesake, a sheet that shares only a key with it is another table.
  const least = table.columns.length === 0 ? best : named ? Math.max(2, best / 2) : 1
  const rivals = visible.filter((sheet, i) => sheet !== first && best > 0 && scores[i]! >= least)
  if (rivals.length === 0) return first
  const others = rivals.map(({ name }) => name)
  const message = `The sheet '${first.name}' was read, and these were not: ${others.join(', ')}.`
  const warning: Note = { message, phrase: (say) => say.otherSheets(first.name, others) }
  return { ...first, warnings: [...first.warnings, warning] }
}
