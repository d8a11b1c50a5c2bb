import { drawnScaleOf } from '../../../react/contract.js'
import { watchSizes } from '../dom/measure.js'
import type { Parts } from '../grid-parts.js'
import type { Feature } from './features.js'

/** Heights are kept for this many lines around those in view, so that a long scroll makes no frame dearer. */
const MOST_KEPT = 600
/** Milliseconds without a scroll after which the scrollbar is put right. */
const REST_MS = 200

/**
 * Lets rows be as tall as their text. The browser lays out those that are drawn, and this tells the viewport what it
 * found. A height that is out of date is no fault: it is a guess until its line is drawn again.
 */
export class Wrapping implements Feature {
  private readonly heights = new Map<number, number>()
  /** The lines that were drawn at the last look. */
  private drawn: readonly number[] = []

  constructor(private readonly grid: Parts<'table' | 'publish'>) {}

  follow(): () => void {
    const { table } = this.grid
    table.heights = []
    this.heights.clear()
    return () => void (table.heights = undefined)
  }

  /** Follows the element that holds the drawn lines, until the result is called. */
  watch(lines: HTMLElement): () => void {
    const { grid } = this
    const scroller = lines.closest('.rb-grid')!
    let timer: ReturnType<typeof setTimeout> | undefined
    const settle = (): void => {
      grid.table.viewport.settle()
      grid.publish()
    }
    const wait = (): void => {
      clearTimeout(timer)
      timer = setTimeout(settle, REST_MS)
    }
    scroller.addEventListener('scroll', wait, { passive: true })
    const stop = watchSizes([lines], () => this.measure(lines))
    return () => {
      stop?.()
      clearTimeout(timer)
      scroller.removeEventListener('scroll', wait)
    }
  }

  measure(lines: HTMLElement): void {
    const { heights, drawn: before } = this
    const { table } = this.grid
    const { viewport } = table
    if (viewport.isPrinting || !table.heights || lines.clientWidth === 0) return
    const scale = drawnScaleOf(lines.closest<HTMLElement>('.rb-grid')!)
    const measured = [...(lines.children as Iterable<HTMLElement>)].flatMap((row) =>
      row.dataset.parked
        ? []
        : [[Number(row.dataset.line), row.getBoundingClientRect().height / scale] as const],
    )
    this.drawn = measured.map(([line]) => line)
    const { rowHeight } = viewport.measures
    const changed = measured.filter(
      ([line, height]) => Math.abs(height - (heights.get(line) ?? rowHeight)) > 0.1,
    )
    if (changed.length === 0) return
    // The eye follows a line that it has already seen.
    const top = viewport.lineAt(0)
    const anchor = this.drawn.find((line) => line >= top && before.includes(line))
    viewport.reflow(anchor, () => {
      for (const [line, height] of changed) heights.set(line, height)
      if (heights.size > MOST_KEPT)
        for (const line of heights.keys()) if (Math.abs(line - top) > MOST_KEPT / 4) heights.delete(line)
      table.heights = Array.from(heights, ([line, height]) => ({ line, height })).sort(
        (a, b) => a.line - b.line,
      )
    })
    this.grid.publish()
  }
}
