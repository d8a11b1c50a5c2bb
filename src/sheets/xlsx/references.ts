import type { MergedRange } from '../sheet.js'
import type { Steps } from '../steps.js'
import type { ZipArchive } from './zip-archive.js'

const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']/g
const MAX_TAG_LENGTH = 200
const AGGREGATE =
  /^\+?(?:ROUND\()?(?:SUM\(|AVERAGE\(|COUNTA?\(|SUBTOTAL\(\d+,|(?:_xlfn\.)?AGGREGATE\(\d+,\d+,)([^()]+)\)(?:,\d+\))?$/i
const MAX_FORMULA_LENGTH = 2000

/** 0 for `A1`. */
export function columnIndex(reference: string): number {
  let index = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = index * 26 + (reference.charCodeAt(i) & 31)
  return index - 1
}

/** Whether a formula does nothing but sum up cells of its own column. */
export function isColumnTotal(formula: string, column: number, row: number): boolean {
  if (formula.length > MAX_FORMULA_LENGTH) return false
  const text = formula.replace(/[$\s]/g, '')
  const inside = AGGREGATE.exec(text)?.[1]
  // The totals row of an Excel table names its column.
  if (inside !== undefined && /^\+?SUBTOTAL/i.test(text) && /^\w*\[[^[\]@#]+\]$/.test(inside)) return true
  const cells = (inside ?? text.replace(/^\+/, '')).split(inside === undefined ? '+' : /[:,+]/)
  const isOwn = (cell: string): boolean => /^[A-Z]{1,3}\d+$/.test(cell) && columnIndex(cell) === column
  return cells.length > 1 && cells.every((cell) => isOwn(cell) && Number(cell.replace(/\D/g, '')) !== row)
}

/** A sheet lists its merged cells after its rows. Searching the text for them is far quicker than parsing it. */
export function* readMergedRanges(archive: ZipArchive, path: string): Steps<MergedRange[]> {
  const ranges: MergedRange[] = []
  let rest = ''
  for (const [piece, progress] of archive.text(path)) {
    const text = rest + piece
    const end = text.lastIndexOf('>') + 1
    rest = text.slice(end).slice(-MAX_TAG_LENGTH)
    for (const [, left, top, right, bottom] of text.includes('mergeCell')
      ? text.slice(0, end).matchAll(MERGE)
      : [])
      ranges.push({
        left: columnIndex(left!),
        top: Number(top),
        right: columnIndex(right!),
        bottom: Number(bottom),
      })
    yield progress
  }
  return ranges
}
