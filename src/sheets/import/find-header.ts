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

export const widthOf = ({ cells }: SheetRow): number => cells.findLastIndex((cell) => cell !== '') + 1
const isWords = ({ cells }: SheetRow): boolean => !cells.some(looksLikeValue)
const has = ({ cells }: SheetRow, index: number): boolean => cellText(cells[index]) !== ''
const most = (rows: readonly SheetRow[], test: (row: SheetRow) => boolean): boolean =>
  rows.filter(test).length * 2 > rows.length

/** Whether a row is words, of which one stands over a column of numbers or dates. */
function headsValues(row: SheetRow, below: readonly SheetRow[]): boolean {
  const isOverValues = (_: Cell, i: number): boolean =>
    has(row, i) && most(below, ({ cells }) => looksLikeValue(cells[i] ?? ''))
  return isWords(row) && row.cells.some(isOverValues)
}

/** Drops lines such as `Author, Ann` from above a table. They may outnumber its rows. */
function withoutPreamble(rows: readonly SheetRow[]): readonly SheetRow[] {
  for (let i = 1; i < rows.length - 1 && filledIn(rows[i - 1]!) <= 2; i++) {
    const [above, row, below] = [rows.slice(0, i), rows[i]!, rows.slice(i + 1)]
    const hasGap = row.number > rows[i - 1]!.number + 1
    const isWider = filledIn(row) > 2 && above.every((line) => widthOf(line) < widthOf(row))
    const isStart = isWider
      ? isWords(row) && most(below, (line) => filledIn(line) > 2) && (hasGap || headsValues(row, below))
      : hasGap && headsValues(row, below) && !headsValues(above[0]!, above.slice(1))
    if (isStart) return rows.slice(i)
  }
  return rows
}

/** The first row that has a cell over each column in common use. Titles and group headings have gaps. */
export function headerByShape(rows: readonly SheetRow[]): SheetRow | undefined {
  const wide = withoutPreamble(
    rows.filter((row) => filledIn(row) > 1 && !cellText(row.cells[0]).startsWith('# ')),
  )
  if (wide.length === 0) return rows[0]
  const uses: number[] = []
  for (const { cells } of wide) cells.forEach((cell, i) => (uses[i] = (uses[i] ?? 0) + Number(cell !== '')))
  // A first column of row numbers often has no name.
  const gapsIn = (row: SheetRow): number =>
    uses.filter((count, i) => i > 0 && count * 2 > wide.length && !has(row, i)).length
  const index = Math.max(
    0,
    wide.findIndex((row) => gapsIn(row) === 0),
  )
  const [above, full] = [wide[index - 1], wide[index]!]
  // Over columns of text, nothing tells a full row from a record, so a header may have lost a name or two.
  const lacksNames =
    above?.number === full.number - 1 &&
    isWords(above) &&
    gapsIn(above) <= Math.max(1, uses.length / 4) &&
    (filledIn(above) > 2 || widthOf(above) === widthOf(full)) &&
    !headsValues(full, wide.slice(index + 1))
  return lacksNames ? above : (wide.slice(0, index + 1).findLast(isWords) ?? full)
}

/**
 * Whether two rows are one header: some names fill both rows and stand in the upper, and the others stand in the lower,
 * under a heading that spans them.
 */
export function isStacked(upper: SheetRow, lower: SheetRow, below: readonly SheetRow[]): boolean {
  if (lower.number !== upper.number + 1 || filledIn(upper) < 2 || !isWords(upper) || !isWords(lower))
    return false
  const spans = lower.cells.some(
    (_, i) => has(upper, i) && !has(upper, i + 1) && has(lower, i) && has(lower, i + 1),
  )
  const isTall = (_: Cell, i: number): boolean =>
    has(upper, i) &&
    !has(lower, i) &&
    (i === 0 || headsValues(lower, below)) &&
    most(below, (row) => has(row, i))
  return spans && upper.cells.some(isTall)
}

/** A name under a heading is joined to it, as in `Travel Air`, unless it is known only by itself. */
export function stackedNames(upper: SheetRow, lower: SheetRow, isName: (text: string) => boolean): string[] {
  let heading = ''
  return Array.from({ length: Math.max(widthOf(upper), widthOf(lower)) }, (_, i) => {
    const [above, name] = [cellText(upper.cells[i]).trim(), cellText(lower.cells[i]).trim()]
    heading = name === '' ? '' : above || heading
    const joined = `${heading} ${name}`.trim()
    return name === '' ? above : isName(name) && !isName(joined) ? name : joined
  })
}
