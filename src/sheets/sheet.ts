import { RowbindError } from '../values/contract.js'
import { FileError, type Note } from './phrases.js'
import type { Steps } from './steps.js'

/** A workbook cell that is more than text. */
export interface TypedCell {
  readonly kind: 'number' | 'date' | 'time' | 'boolean' | 'error'
  /** The value as invariant text. A number has the 15 digits and the leading zeros that a spreadsheet shows. */
  readonly text: string
  /** A number with every digit that the file holds. */
  readonly exact?: number
  /** The number's format makes a code of it, as `00000` does. */
  readonly isCode?: boolean
  /** It is a formula that sums up its own column, or one whose stored result looks like a placeholder. */
  readonly formula?: 'total' | 'stale'
}

/** An empty cell is `''`. */
export type Cell = string | TypedCell

export interface SheetRow {
  /** The line on which the row starts in a text file, or its number in a workbook. The first is 1. */
  readonly number: number
  readonly cells: readonly Cell[]
  /** How much of the sheet has been read, from 0 to 1. */
  readonly progress: number
  /** One of its cells is merged across columns. */
  readonly isBanner?: boolean
}

/** Rows count from 1, and columns from 0. */
export interface MergedRange {
  readonly top: number
  readonly bottom: number
  readonly left: number
  readonly right: number
}

/** A grid of cells, whatever file it came from. */
export interface Sheet {
  readonly name: string
  readonly kind: 'text' | 'workbook'
  readonly isHidden?: boolean
  readonly delimiter?: string
  readonly warnings: readonly Note[]
  /** Reads the rows that are not empty, from the top at each call, so that a large file's are never all in memory. */
  rows(): Iterable<SheetRow>
  mergedRanges?(): Steps<readonly MergedRange[]>
}

const MAX_BYTES = 256 * 1024 * 1024
export const MAX_ROWS = 10_000_000
export const MAX_COLUMNS = 16_384
/** For a table that takes its columns from a file. */
export const MAX_NEW_COLUMNS = 5000
export const MAX_CELLS = 100_000_000

export function limitError(what: string): RowbindError {
  return new FileError(
    'ArgumentOutOfRange',
    `${what}, which is the most that can be read. Split the file.`,
    (say) => say.tooLarge,
  )
}

export function checkSize(bytes: number, what = 'The file is'): void {
  if (bytes > MAX_BYTES) throw limitError(`${what} larger than ${MAX_BYTES / 1024 / 1024} MB`)
}

export function bytesOf(input: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
  if (typeof input?.byteLength === 'number') return new Uint8Array(input)
  throw new RowbindError(
    'Argument',
    "Expected a file's bytes or text. To read a File or a Blob, use importFile.",
  )
}

export function cellText(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.text : (cell ?? '')
}

export function firstRows(sheet: Sheet, count: number): SheetRow[] {
  const rows: SheetRow[] = []
  for (const row of sheet.rows()) if (rows.push(row) >= count) break
  return rows
}

/** `Line 3` or `Row 3`, as the person's own program numbers it. */
export function rowLabel({ kind }: Pick<Sheet, 'kind'>, number: number): string {
  return `${kind === 'text' ? 'Line' : 'Row'} ${number}`
}

/** `A` for 0, `AA` for 26. */
export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  )
}
