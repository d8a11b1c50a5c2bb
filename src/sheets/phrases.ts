// The readers' messages are in English, and name options. Each that the import dialog can show also has a phrase, by
// which a locale pack says it.
import { type ErrorCode, type ErrorPlace, RowbindError } from '../values/contract.js'

/** What the import dialog and the export button say of a file, in a language other than English. */
export interface FileStrings {
  notSpreadsheet: string
  damaged: string
  empty: string
  tooLarge: string
  tooLargeToExport: string
  wrongEncoding: string
  guessedEncoding: string
  badQuote(row: number): string
  secondHeader(row: number): string
  /** Both are a column's letters. */
  sameTarget(first: string, second: string): string
  otherSheets(read: string, others: readonly string[]): string
  columnLeftOut(header: string): string
  shortRow(row: number): string
  strayCell(row: number, letters: string): string
  misalignedRow: string
  otherDateOrder(column: string): string
  mayLackDigits(row: number, text: string): string
  notCalculated(row: number): string
  /** The reason follows it. */
  unreadable(text: string): string
  notInList: string
  severalInList: string
  formulaError: string
  serialDate: string
  noSuchDay: string
  /** A day order or a decimal mark that nothing in the file settles. */
  ambiguous: string
  lacksDigits: string
  otherCurrency(currency: string): string
  severalRows: string
  rowEdited: string
}

export type Phrase = (strings: FileStrings) => string

/** A warning. */
export interface Note {
  readonly message: string
  readonly phrase?: Phrase | undefined
}

export const messagesOf = (notes: readonly Note[]): string[] => notes.map(({ message }) => message)

export class FileError extends RowbindError {
  declare readonly phrase: Phrase

  constructor(code: ErrorCode, message: string, phrase: Phrase, place?: ErrorPlace) {
    super(code, message, place)
    Object.defineProperty(this, 'phrase', { value: phrase })
  }
}

export function refuseFile(message: string, phrase: Phrase): never {
  throw new FileError('Format', message, phrase)
}

export const phraseOf = (error: unknown): Phrase | undefined =>
  error instanceof FileError ? error.phrase : undefined
