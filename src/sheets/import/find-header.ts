import { type Cell, cellText, type SheetRow } from '../sheet.js'

/** How far down a header may be. */
export const HEADER_SEARCH_ROWS = 100

/** The commonest number, the greatest of them in a tie, and 0 if there is none. */
export function mostCommon(numbers: readonly number[]): number {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

/** Whether a cell is a number or a date, which a header is not. A year may well be a header. */
export function looksLikeValue(cell: Cell): boolean {
  const text = cellText(cell)
  return /^[-+($€£]?\d[\d.,:/ TZ+-]*[)%]?$/.test(text) && !/^(?:19|20)\d\d$/.test(text)
}

const filledIn = ({ cells }: SheetRow): number => cells.filter((cell) => cell !== '').length

/** The row with the most known names, if any has one. */
export function headerByNames(
  rows: readonly SheetRow[],
  isName: (text: string) => boolean,
): SheetRow | undefined {
  const counts = rows.map(({ cells }) => new Set(cells.map(cellText).filter(isName)).size)
  const most = Math.max(0, ...counts)
  return most > 0 ? rows[counts.indexOf(most)] : undefined
}

/** The first row that has a cell over each column in common use. Titles and group headings have gaps. */
export function headerByShape(rows: readonly SheetRow[]): SheetRow | undefined {
  const wide = rows.filter((row) => filledIn(row) > 1 && !cellText(row.cells[0]).startsWith('# '))
  if (wide.length === 0) return rows[0]
  const uses: number[] = []
  for (const { cells } of wide) cells.forEach((cell, i) => (uses[i] = (uses[i] ?? 0) + Number(cell !== '')))
  // A first column of row numbers often has no name.
  const covers = ({ cells }: SheetRow): boolean =>
    uses.every((count, i) => i === 0 || count * 2 <= wide.length || cellText(cells[i]) !== '')
  const index = Math.max(0, wide.findIndex(covers))
  const isWords = ({ cells }: SheetRow): boolean => !cells.some(looksLikeValue)
  return wide.slice(0, index + 1).findLast(isWords) ?? wide[index]
}
