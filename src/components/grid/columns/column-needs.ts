import type { GridColumn } from './grid-column.js'

/** Room for the arrow of a sort, or the mark of a group. */
const MARK_WIDTH = 18
/** A column that its style makes far narrower than its header is meant to be so. */
const MOST_GROWTH = 1.6

/** Measures text as a grid draws it, with the padding of its cell. */
export interface TextRuler {
  header(text: string): number
  cell(text: string): number
  /** How much larger than usual the user has made text. */
  readonly scale: number
}

function widestDate(column: GridColumn, ruler: TextRuler): number {
  const time = { date: '', dateTime: 'T22:58:58' }[column.data!.type as string] ?? 'T22:58:58+00:00'
  const days = Array.from(
    { length: 12 },
    (_, month) => `2028-${String(month + 1).padStart(2, '0')}-28${time}`,
  )
  return Math.max(...days.map((day) => ruler.cell(column.textOf(day))))
}

/** The width at which neither a column's header, with its marks, nor its dates are cut. */
export function needOf(column: GridColumn, marks: number, ruler: TextRuler, isInTree: boolean): number {
  const { kind, style, caption, width } = column
  const needs = [ruler.header(caption) + marks * MARK_WIDTH * ruler.scale]
  // A function of the application's is given only the application's values.
  if (kind === 'date' && typeof style.format !== 'function') needs.push(widestDate(column, ruler))
  if (kind === 'number' && ruler.scale > 1) needs.push(width * ruler.scale)
  if (kind === 'link') needs.push(ruler.cell(caption) + MARK_WIDTH * ruler.scale)
  // A branch's total stands beside its parent's own value.
  if (isInTree && style.total && style.width === undefined) return 2 * width * ruler.scale
  return Math.ceil(Math.min(Math.max(...needs), width * ruler.scale * MOST_GROWTH))
}
