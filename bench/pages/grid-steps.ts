import type { Line } from '../support/lines.js'
import type { Sample, Samples } from '../support/sample.js'
import { fetchLines, pause, timeToPaint } from './page.js'

/** What the benchmark needs of a grid. */
export interface Grid {
  readonly idCells: string
  readonly productHeader: string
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

async function runSteps(grid: Grid): Promise<Samples> {
  const lines = await fetchLines()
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
  const firstRows = await step(() => grid.mount(lines))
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
  return { firstRows, headerSort, gridFilter, gridEdit }
}

export interface GridPage {
  runSteps(): Promise<Samples>
  lastDrawnRow(): number
}

export function offer(grid: Grid): void {
  const page: GridPage = {
    runSteps: () => runSteps(grid),
    lastDrawnRow: () => visibleCells(grid).at(-1)!.index,
  }
  Object.assign(window, page)
}
