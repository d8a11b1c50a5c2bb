import { type Cell, columnLetters, type MergedRange, type Sheet, type SheetRow } from '../sheet.js'
import type { Steps } from '../steps.js'

function* mergedRows(sheet: Sheet, ranges: readonly MergedRange[], repeats: boolean): Generator<SheetRow> {
  /** By column, the merged cell that the rows are passing. */
  const open = new Map<number, { bottom: number; value: Cell }>()
  let next = 0
  for (const row of sheet.rows()) {
    let isBanner = false
    for (; next < ranges.length && ranges[next]!.top <= row.number; next++) {
      const { top, bottom, left, right } = ranges[next]!
      const value = row.cells[left] ?? ''
      if (top < row.number || value === '') continue
      isBanner ||= right > left
      if (repeats && bottom > top) open.set(left, { bottom, value })
    }
    const cells = [...row.cells]
    for (const [index, { bottom, value }] of open) {
      if (bottom < row.number) open.delete(index)
      else {
        while (cells.length < index) cells.push('')
        cells[index] ||= value
      }
    }
    yield { ...row, cells, isBanner }
  }
}

/**
 * A workbook holds a merged cell's value in its first row only, while a person sees it beside every row. `merged` is
 * the first such cell among the columns that are read.
 */
export function* withMergedCells(
  sheet: Sheet,
  headerRow: number,
  isRead: (index: number) => boolean,
  choice: 'repeat' | 'first' = 'repeat',
): Steps<{ sheet: Sheet; merged?: string }> {
  const all = sheet.mergedRanges ? yield* sheet.mergedRanges() : []
  const ranges = all.filter(({ top }) => top > headerRow).sort((a, b) => a.top - b.top)
  if (ranges.length === 0) return { sheet }
  const tall = ranges.find(({ top, bottom, left }) => bottom > top && isRead(left))
  return {
    sheet: { ...sheet, rows: () => mergedRows(sheet, ranges, choice === 'repeat') },
    merged: tall && `${columnLetters(tall.left)}${tall.top}:${columnLetters(tall.right)}${tall.bottom}`,
  }
}
