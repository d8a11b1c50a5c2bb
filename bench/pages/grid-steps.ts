import type { Line, Source } from '../support/lines.js'
import { type Sample, type Samples, timed } from '../support/sample.js'
import { linesFrom, painted, pause, timeToPaint } from './page.js'

/** What the benchmark needs of a grid. */
export interface Grid {
  readonly idCells: string
  readonly productHeader: string
  /** What comes before the grid, where the rows are kept outside it. It counts towards the first rows. */
  load?(lines: Line[]): void
  mount(lines: Line[]): void
  keepQuantitiesAbove(least: number): void
  setProduct(line: Line, product: string): void
}

const COMPARED_ROWS = 12
const EDITS = 3

/** The cells that are on screen, from the top down, each with the index of its row. */
function visibleCells({ idCells }: Grid): { index: number; id: string }[] {
  return [...document.querySelectorAll(idCells)]
    .map((cell) => ({ index: Number(cell.closest('[aria-rowindex]')!.ariaRowIndex), id: cell.textContent }))
    .filter(({ id }) => id !== '')
    .sort((a, b) => a.index - b.index)
}

function click(selector: string): void {
  const target = document.querySelector(selector)!
  for (const type of ['mousedown', 'mouseup', 'click'])
    target.dispatchEvent(new MouseEvent(type, { bubbles: true, cancelable: true, detail: 1 }))
}

async function runSteps(grid: Grid, source: Source): Promise<Samples> {
  const lines = await linesFrom(source)
  const top = (): string[] =>
    visibleCells(grid)
      .slice(0, COMPARED_ROWS)
      .map(({ id }) => id)
  const step = async (action: () => void): Promise<Sample> => {
    await pause(300)
    const before = top().join()
    const value = await timeToPaint(action, () => top().length === COMPARED_ROWS && top().join() !== before)
    return { value, rows: top().join() }
  }
  gc!()
  let loading = 0
  const firstRows = await step(() => {
    ;[loading] = timed(() => grid.load?.(lines))
    grid.mount(lines)
  })
  const headerSort = await step(() => click(grid.productHeader))
  const gridFilter = await step(() => grid.keepQuantitiesAbove(50))
  const edits: Sample[] = []
  // Each edit brings a row from far down to the top.
  for (const [i, line] of lines
    .filter(({ Quantity }) => Quantity > 50)
    .slice(0, EDITS)
    .entries())
    edits.push(await step(() => grid.setProduct(line, `Aa ${EDITS - i}`)))
  const gridEdit = {
    value: edits.reduce((sum, { value }) => sum + value, 0) / EDITS,
    rows: edits.map(({ rows }) => rows).join(';'),
  }
  const firstDraw = grid.load && { firstDraw: { value: firstRows.value - loading } }
  return { firstRows, ...firstDraw, headerSort, gridFilter, gridEdit }
}

/** A long list has a shorter scrollbar than its rows, so the step is worked out from the scrollbar's own length. */
async function scrollByTop({ idCells }: Grid, frames: number, rowsPerFrame: number): Promise<void> {
  const scrolls = (element: Element): boolean =>
    /auto|scroll/.test(getComputedStyle(element).overflowY) && element.scrollHeight > 2 * element.clientHeight
  let scroller = document.querySelector(idCells)!
  while (!scrolls(scroller)) scroller = scroller.parentElement!
  const rowCount = Number(document.querySelector('[aria-rowcount]')!.ariaRowCount)
  const step = (rowsPerFrame * scroller.scrollHeight) / rowCount
  const start = scroller.scrollTop
  for (let frame = 1; frame <= frames; frame++) {
    scroller.scrollTop = start + frame * step
    await painted()
  }
}

export interface GridPage {
  runSteps(source: Source): Promise<Samples>
  scrollByTop(frames: number, rowsPerFrame: number): Promise<void>
  lastDrawnRow(): number
}

export function offer(grid: Grid): void {
  const page: GridPage = {
    async runSteps(source) {
      const samples = await runSteps(grid, source)
      // The source objects have just been dropped, and collecting them is no part of the scroll that follows.
      await pause(0)
      gc!()
      await pause(1000)
      return samples
    },
    scrollByTop: (frames, rowsPerFrame) => scrollByTop(grid, frames, rowsPerFrame),
    lastDrawnRow: () => visibleCells(grid).at(-1)!.index,
  }
  Object.assign(window, page)
}
