import type { Lookup } from '../lookup.js'

export type DateOrder = 'dmy' | 'mdy' | 'ymd'
export type DecimalMark = '.' | ','

/** Which row is the header, and which column of the table each of its cells stands for. */
export interface MatchOptions<Name extends string = string> {
  /** The line or row that holds the header, or 0 if there is none and the columns are in the table's order. */
  readonly headerRow?: number | undefined
  /**
   * The table's column for a header, or `null` to leave it out. Other headers are matched by name and caption.
   * An array gives one for each of the file's columns, in order.
   */
  readonly columns?: Readonly<Record<string, Name | null>> | readonly (Name | null)[] | undefined
}

/** How to read numbers and dates that are written as text. */
export interface SpellingOptions {
  /** The language of month names. It also settles day order and decimal mark where the file does not. */
  readonly locale?: string | undefined
  /** Overrides what the file and the locale say. */
  readonly dateOrder?: DateOrder | undefined
  /** Overrides what the file and the locale say. */
  readonly decimalMark?: DecimalMark | undefined
}

/** Which rows are records. Rows have the numbers that the file gives them, from 1. */
export interface RowOptions {
  /** Rows to read as records although they look like totals, headers or notes. */
  readonly keepRows?: readonly number[] | undefined
  /** Rows to leave out. */
  readonly skipRows?: readonly number[] | undefined
}

/** How to read what a spreadsheet has made ambiguous. */
export interface CellOptions {
  /** Whether a cell that is merged down a column gives its value to each row, the default, or to the first alone. */
  readonly mergedCells?: 'repeat' | 'first' | undefined
  /** `keep` accepts a cell such as `4.00638E+12` in a column of text or whole numbers, where it is otherwise a bad cell. */
  readonly shortenedNumbers?: 'refuse' | 'keep' | undefined
}

/** How to import a file. */
export interface ImportOptions<Name extends string = string>
  extends MatchOptions<Name>, SpellingOptions, RowOptions, CellOptions {
  /**
   * `add`, the default, makes added rows. `update` edits the rows that have the same key and adds the others, which
   * `updateOnly` refuses. `load` takes the rows in unchanged, as `table.load` does.
   */
  readonly mode?: 'add' | 'update' | 'updateOnly' | 'load' | undefined
  /** The columns by which an update finds its rows, in place of the primary key. */
  readonly matchBy?: readonly Name[] | undefined
  /** For a column whose cells hold the text of a list's items, the list that gives their values. */
  readonly lookups?: { readonly [Column in Name]?: Lookup } | undefined
  /** Accepts rows whose parents are not loaded, for a data set that holds only part of a database. */
  readonly allowMissingParents?: boolean | undefined
}

/** What an import did. */
export interface ImportResult {
  /** How many rows were added. */
  readonly added: number
  /** How many rows were changed. */
  readonly updated: number
  /** Rows that the table already had with the same values. */
  readonly unchanged: number
  /** Whatever was left out or assumed, in sentences for the person who chose the file. */
  readonly warnings: readonly string[]
}
