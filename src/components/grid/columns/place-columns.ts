import { namingColumn } from '../../lists/lookup.js'
import type { GridColumn } from './grid-column.js'
import type { Pin } from './saved-layout.js'

/** With fewer pixels than this to scroll in, a value pinned at the end passes for the next column, and hides the rest. */
const LEAST_BEFORE_END_PIN = 240
/** In a grid as narrow as this, the column that names the rows stays in view. */
const NARROW = 600
const LEAST_NAME_WIDTH = 96

/** A column on show. Distances are in pixels, from the start of the row. */
export interface PlacedColumn {
  readonly column: GridColumn
  readonly index: number
  readonly start: number
  readonly width: number
  /** What is left of the width beside the header's text and marks. */
  readonly slack: number
  readonly pinned: Pin | false
  /** For a pinned column, its distance from that edge of the grid. */
  readonly inset: number
}

/** A column as its style and the user have it. */
export interface WantedColumn {
  readonly column: GridColumn
  readonly size: number
  readonly isResized: boolean
  readonly pinned: Pin | false
  readonly need: number
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0)

/** Each column gets what it needs. Flexible ones share what is left, and those of text give way where that is too little. */
function widthsOf(wanted: readonly WantedColumn[], room: number, isNarrow: boolean): number[] {
  const widths = wanted.map(({ column, size, isResized, need }) =>
    isResized ? size : isNarrow && column.relation && need > 0 ? need : Math.max(size, need),
  )
  const mayShrink = sum(wanted.map(({ size }) => size)) <= room
  let spare = mayShrink ? room - sum(widths) : Math.max(0, room - sum(widths))
  const shares = wanted.map(({ column, isResized }) =>
    isResized || (spare < 0 && !column.isText) ? 0 : (column.style.flex ?? 0),
  )
  let sharesLeft = sum(shares)
  return widths.map((width, i) => {
    if (!shares[i]) return width
    const least = Math.max(wanted[i]!.need, Math.round(width * 0.75))
    const extra = Math.max(least - width, Math.floor((spare * shares[i]) / sharesLeft))
    spare -= extra
    sharesLeft -= shares[i]
    return width + extra
  })
}

/** How many columns from the start it takes to tell one row from another: the first, or a number and then a name. */
function namingCount(wanted: readonly WantedColumn[]): number {
  const [first, second] = wanted.map(({ column }) => column)
  return second?.data && !first!.isText && namingColumn([second.data], undefined) ? 2 : 1
}

/** Lays columns out after a row header of width `lead`. */
export function placeColumns(
  wanted: readonly WantedColumn[],
  lead: number,
  available: number,
): PlacedColumn[] {
  const isNarrow = available > 0 && available < NARROW
  const widths = widthsOf(wanted, available - lead, isNarrow)
  const pins = wanted.map(({ pinned }) => pinned)
  const pinnedWidth = (pin: Pin): number => sum(widths.filter((_, i) => pins[i] === pin))
  // Links stay in sight, since nothing else tells of the rows behind them.
  const hasLinks = wanted.some(({ column }) => column.relation)
  if (available - lead - pinnedWidth('start') - pinnedWidth('end') < LEAST_BEFORE_END_PIN && !hasLinks)
    pins.forEach((pin, i) => pin === 'end' && (pins[i] = false))
  // Pinned columns that fill a narrow grid would cover all the others.
  if (lead + pinnedWidth('start') + pinnedWidth('end') >= available * 0.75) pins.fill(false)
  if (isNarrow && lead + sum(widths) > available && wanted.length > 2 && !pins[0]) {
    const room = (available - pinnedWidth('end')) / 2 - lead
    const count = namingCount(wanted) === 2 && widths[0]! + LEAST_NAME_WIDTH <= room + lead ? 2 : 1
    const { column, isResized, need } = wanted[count - 1]!
    const most = Math.floor(Math.max(LEAST_NAME_WIDTH, need, room - sum(widths.slice(0, count - 1))))
    if (column.isText && !isResized) widths[count - 1] = Math.min(widths[count - 1]!, most)
    if (lead + sum(widths.slice(0, count)) + pinnedWidth('end') < available * 0.75)
      pins.fill('start', 0, count)
  }
  const end = lead + sum(widths)
  let next = lead
  return wanted.map(({ column, need }, index) => {
    const [start, width, pinned] = [next, widths[index]!, pins[index]!]
    next += width
    return {
      column,
      index,
      start,
      width,
      slack: width - need,
      pinned,
      inset: pinned === 'end' ? end - next : start,
    }
  })
}
