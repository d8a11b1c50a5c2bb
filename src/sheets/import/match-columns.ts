import type { DataColumn, DataTable } from '../../data/contract.js'
import { describeValue, RowbindError, suggest } from '../../values/contract.js'
import { FileError, type Note, type Phrase } from '../phrases.js'
import { cellText, columnLetters, firstRows, rowLabel, type Sheet, type SheetRow } from '../sheet.js'
import {
  HEADER_SEARCH_ROWS,
  headerByNames,
  headerByShape,
  isStacked,
  stackedNames,
  widthOf,
} from './find-header.js'
import type { MatchOptions } from './options.js'

/** Where a sheet's data starts and what its columns are called. */
export interface Header {
  /** 0 when there is none, and the lower row of a header of two. */
  readonly headerRow: number
  readonly headers: readonly string[]
  /** The rows that hold them. */
  readonly rows: readonly SheetRow[]
  /** The first rows below the header. */
  readonly preview: readonly SheetRow[]
  /** The rows above the header. */
  readonly skipped: readonly SheetRow[]
}

export interface ColumnMatch extends Header {
  /** For each header, the table's column that it fills. Pass it, or a changed copy, as the `columns` option. */
  readonly columns: readonly (string | null)[]
}

/** One spelling for names that differ in case, width, spaces or punctuation. */
export const foldName = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}%#]/gu, '')

const isList = Array.isArray as (value: unknown) => value is readonly unknown[]

/** Finds the column for a header. A lower rank is a closer match; `name` is null for a header to leave out. */
type Matcher = (header: string) => { name: string | null; rank: number } | undefined

function matcherFor(table: DataTable, given: MatchOptions['columns']): Matcher {
  const stated = given && !isList(given) ? Object.entries(given) : []
  const named = stated.map(
    ([header, name]) => [header, name === null ? null : table.getColumn(name).name] as const,
  )
  const names = table.columns.map(({ name }) => [name, name] as const)
  const captions = table.columns.map(({ caption, name }) => [caption, name] as const)
  const exact = (text: string): string => text
  const ranks = (
    [
      [named, exact],
      [named, foldName],
      [names, exact],
      [captions, exact],
      [names, foldName],
      [captions, foldName],
    ] as const
  ).map(([pairs, fold]) => {
    const found = new Map<string, string | null | undefined>()
    // A spelling that two columns share names neither.
    for (const [text, name] of pairs) found.set(fold(text), found.has(fold(text)) ? undefined : name)
    found.delete('')
    return { found, fold }
  })
  return (header) => {
    for (const [rank, { found, fold }] of ranks.entries()) {
      const name = found.get(fold(header))
      if (name !== undefined) return { name, rank }
    }
    return undefined
  }
}

/** Tells whether text is a header that this table knows. */
export function nameTest(table: DataTable, options: MatchOptions): (text: string) => boolean {
  const match = matcherFor(table, options.columns)
  return (text) => text.length <= 1000 && match(text) !== undefined
}

function rowsAround(sheet: Sheet, headerRow: number): { rows: SheetRow[]; header: SheetRow | undefined } {
  if (!Number.isInteger(headerRow) || headerRow < 0) {
    throw new RowbindError(
      'Argument',
      `headerRow is a line or row number, or 0 for none, not ${describeValue(headerRow)}.`,
    )
  }
  const rows = firstRows(sheet, headerRow + HEADER_SEARCH_ROWS)
  const header = rows.find(({ number }) => number === headerRow)
  if (headerRow > 0 && !header)
    throw new FileError('Format', `${rowLabel(sheet, headerRow)} holds no header.`, (say) => say.empty)
  return { rows, header }
}

export function findHeader(
  sheet: Sheet,
  headerRow: number | undefined,
  isName: (text: string) => boolean,
): Header {
  const stated = headerRow === undefined ? undefined : rowsAround(sheet, headerRow)
  const rows = stated?.rows ?? firstRows(sheet, HEADER_SEARCH_ROWS)
  if (rows.length === 0)
    throw new FileError(
      'Format',
      `The ${sheet.name ? `sheet '${sheet.name}'` : 'file'} is empty.`,
      (say) => say.empty,
    )
  const found = stated ? stated.header : (headerByNames(rows, isName) ?? headerByShape(rows))
  if (!found) {
    const headers = Array<string>(Math.max(...rows.map(widthOf))).fill('')
    return { headerRow: 0, headers, rows: [], preview: rows, skipped: [] }
  }
  const at = rows.indexOf(found)
  const top = (stated ? [at - 1] : [at - 1, at]).find(
    (i) => rows[i] && rows[i + 1] && isStacked(rows[i], rows[i + 1]!, rows.slice(i + 2)),
  )
  const [start, end] = top === undefined ? [at, at + 1] : [top, top + 2]
  const headers =
    top === undefined
      ? found.cells.slice(0, widthOf(found)).map((cell) => cellText(cell).trim())
      : stackedNames(rows[top]!, rows[top + 1]!, isName)
  return {
    headerRow: rows[end - 1]!.number,
    headers,
    rows: rows.slice(start, end),
    preview: rows.slice(end),
    skipped: rows.slice(0, start),
  }
}

function byHeaders(headers: readonly string[], match: Matcher): (string | null)[] {
  const found = headers.map(match)
  const closest = new Map<string | null, number>()
  for (const one of found)
    if (one) closest.set(one.name, Math.min(one.rank, closest.get(one.name) ?? Infinity))
  return found.map((one) => (one && closest.get(one.name) === one.rank ? one.name : null))
}

/** Proposes a column of the table for each column of the sheet. It does not judge whether that is enough. */
export function matchColumns(sheet: Sheet, table: DataTable, options: MatchOptions = {}): ColumnMatch {
  const header = findHeader(sheet, options.headerRow, nameTest(table, options))
  const given = options.columns
  let names: readonly (string | null)[]
  if (isList(given)) names = given as readonly (string | null)[]
  else if (header.headerRow === 0) names = table.columns.map(({ name }) => name)
  else names = byHeaders(header.headers, matcherFor(table, given))
  const columns = header.headers.map((_, i) => {
    const name = names[i] ?? null
    const column = name === null ? undefined : table.getColumn(name)
    return column && !column.isComputed ? column.name : null
  })
  return { ...header, columns }
}

/** Whether a new row's blank cell is filled in later: by a counter, the database, or a function where null will not do. */
export function isSupplied({ counter, generated, makeDefault, allowNull }: DataColumn): boolean {
  return counter !== undefined || generated || (makeDefault !== undefined && !allowNull)
}

/** The columns that a new row cannot do without. */
export function requiredColumns(table: DataTable): DataColumn[] {
  return table.columns.filter(
    (column) =>
      !column.allowNull && !column.isComputed && !isSupplied(column) && column.defaultValue === null,
  )
}

/** Refuses a match that cannot be imported, and gives a warning for each column that it leaves out unasked. */
export function checkMatch(
  sheet: Sheet,
  table: DataTable,
  match: ColumnMatch,
  needed: readonly DataColumn[],
  options: MatchOptions,
): Note[] {
  const { headers, columns } = match
  const refuse = (message: string, column?: string, phrase?: Phrase): never => {
    const place = match.headerRow > 0 ? `${rowLabel(sheet, match.headerRow)}: ` : ''
    const at = { table: table.name, column }
    throw phrase
      ? new FileError('Format', place + message, phrase, at)
      : new RowbindError('Format', place + message, at)
  }
  if (columns.every((name) => name === null)) {
    const expected = table.columns.filter((column) => !column.isComputed).map(({ name }) => name)
    refuse(
      `No header names a column of ${table.name}. Expected some of: ${expected.slice(0, 20).join(', ')}.`,
    )
  }
  const places = new Map<string, number>()
  for (const [i, name] of columns.entries()) {
    if (name === null) continue
    const first = places.get(name)
    if (first !== undefined)
      refuse(
        `Columns ${columnLetters(first)} and ${columnLetters(i)} both stand for ${name}. Rename or remove one.`,
        name,
        (say) => say.sameTarget(columnLetters(first), columnLetters(i)),
      )
    places.set(name, i)
  }
  const unused = headers.filter((header, i) => header !== '' && columns[i] === null)
  const missing = needed.map(({ name }) => name).filter((name) => !places.has(name))
  if (missing.length > 0) {
    refuse(
      `The file has no column for ${missing.join(', ')}, which ${table.name} needs.${suggest(missing[0]!, unused)}`,
      missing[0],
    )
  }
  if (isList(options.columns)) return []
  const find = matcherFor(table, options.columns)
  const isMeant = (header: string): boolean => {
    const name = find(header)?.name
    return name === null || (name !== undefined && table.getColumn(name).isComputed)
  }
  const free = table.columns.map(({ name }) => name).filter((name) => !places.has(name))
  return unused
    .filter((header) => !isMeant(header))
    .map((header) => ({
      message: `The column ${describeValue(header)} was left out, as it fills no column of ${table.name}.${suggest(header, free)}`,
      phrase: (say) => say.columnLeftOut(header),
    }))
}
