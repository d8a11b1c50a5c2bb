import { type Cell, cellText, limitError, MAX_CELLS, MAX_ROWS, type Sheet, type SheetRow } from '../sheet.js'
import { pacer, type Steps } from '../steps.js'
import type { Header } from './match-columns.js'

const TOTAL =
  /^(?:(?:grand |sub)?total[se]?|sum|summe|gesamt(?:summe|ergebnis)?|somme|totaal|toplam|итого|合计|合計|총계):?$/i

/** What a cell would be as a number, with either mark as its decimal point. */
function amountsOf(cell: Cell | undefined): [point: number, comma: number] {
  const text = cellText(cell).replace(/[\s'\p{Sc}]/gu, '')
  return [Number(text.replaceAll(',', '')), Number(text.replaceAll('.', '').replace(',', '.'))]
}

function* rowsBelow(sheet: Sheet, { headerRow }: Header, before = Infinity): Generator<SheetRow> {
  for (const row of sheet.rows()) {
    if (row.number >= before) return
    if (row.number > headerRow) yield row
  }
}

/** A customer may be called Total, so the label alone is not enough: a column must add up as well. */
function* isTotals(sheet: Sheet, header: Header, last: SheetRow): Steps<boolean> {
  const [label, ...others] = last.cells.filter((cell) => cell !== '')
  if (!TOTAL.test(cellText(label)) || others.some((cell) => /\p{L}{4}/u.test(cellText(cell)))) return false
  const sums = last.cells.flatMap((cell, index) =>
    cell === '' || cell === label ? [] : [{ index, left: amountsOf(cell) }],
  )
  const isTime = pacer()
  let count = 0
  for (const { cells } of rowsBelow(sheet, header, last.number)) {
    for (const { index, left } of sums) amountsOf(cells[index]).forEach((amount, i) => (left[i]! -= amount))
    count++
    if (isTime(cells.length)) yield 1
  }
  const isZero = (index: number): boolean => amountsOf(last.cells[index])[0] === 0
  return (
    count > 1 && sums.some(({ index, left }) => !isZero(index) && left.some((rest) => Math.abs(rest) < 0.011))
  )
}

/** The extent of a sheet's data. */
export interface Extent {
  readonly count: number
  /** The number of a last row that only adds up the others. */
  readonly totalsRow: number | undefined
}

/** Shows `visit` each row of data, and refuses a sheet that is too large before anything is kept. */
export function* surveyRows(sheet: Sheet, header: Header, visit: (row: SheetRow) => void): Steps<Extent> {
  const isTime = pacer()
  const width = header.headers.length
  let count = 0
  let last: SheetRow | undefined
  for (const row of rowsBelow(sheet, header)) {
    if (last) visit(last)
    last = row
    if (++count > MAX_ROWS)
      throw limitError(`The file has more than ${MAX_ROWS.toLocaleString('en-US')} rows`)
    if (count * width > MAX_CELLS)
      throw limitError(`The file has more than ${MAX_CELLS.toLocaleString('en-US')} cells`)
    if (isTime(width)) yield row.progress
  }
  if (last && (yield* isTotals(sheet, header, last))) return { count: count - 1, totalsRow: last.number }
  if (last) visit(last)
  return { count, totalsRow: undefined }
}

export function dataRows(sheet: Sheet, header: Header, { totalsRow }: Extent): Iterable<SheetRow> {
  return rowsBelow(sheet, header, totalsRow)
}
