import { flushSync } from 'react-dom'
import { drawnScaleOf, listenFirst, windowOf } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import type { ShownTable } from '../shown-table.js'
import { isOwn, isRightToLeft, ownElements } from './cells.js'
import { textRulerOf } from './text-ruler.js'

type Grid = Parts<'table' | 'publish'>

/** Room for a header's sort arrow, and for what rounding takes. */
const HEADER_ROOM = 22
const CELL_ROOM = 3
const WIDEST_FIT = 800

/** Calls back now and whenever an element changes size. Where nothing is laid out, as in jsdom, it never does. */
export function watchSizes(elements: readonly Element[], onChange: () => void): (() => void) | undefined {
  const report = (): void => void (elements[0]!.clientWidth > 0 && onChange())
  report()
  const view = windowOf(elements[0]!)
  if (!view.ResizeObserver) return undefined
  let frame = 0
  // Drawing from within the observer would change sizes again, which browsers report as an error.
  const observer = new view.ResizeObserver(() => {
    view.cancelAnimationFrame(frame)
    frame = view.requestAnimationFrame(report)
  })
  for (const element of elements) observer.observe(element)
  return () => {
    view.cancelAnimationFrame(frame)
    observer.disconnect()
  }
}

/** Keeps the model's viewport in step with the element's size and scroll position. */
export function watchViewport(grid: HTMLElement, model: Grid): () => void {
  const [head, , foot] = [...grid.children] as [HTMLElement, HTMLElement, HTMLElement]
  const ruler = grid.nextElementSibling as HTMLElement
  const { viewport } = model.table
  const textRuler = textRulerOf(grid)
  const stopSizes = watchSizes([grid, head, foot, ruler], () => {
    if (viewport.isPrinting) return
    const rowHeight = parseFloat(getComputedStyle(ruler).height) || viewport.measures.rowHeight
    const height = Math.max(rowHeight, grid.clientHeight - head.offsetHeight - foot.offsetHeight)
    // clientWidth is rounded, and half a pixel too much would bring up a scrollbar.
    const width = grid.clientWidth - (parseFloat(getComputedStyle(grid).width) < grid.offsetWidth ? 1 : 0)
    grid.style.setProperty('--rb-grid-view-width', `${width}px`)
    grid.style.scrollPaddingBlock = `${head.offsetHeight}px ${foot.offsetHeight}px`
    viewport.measure({ width, height, rowHeight, ruler: textRuler() })
    // An element that was hidden could not be scrolled.
    if (Math.abs(grid.scrollTop - viewport.top) >= 1) viewport.askAgain()
    model.publish()
  })
  const onScroll = (): void => {
    if (viewport.isPrinting) return
    if (viewport.scrolled(grid.scrollTop, Math.abs(grid.scrollLeft))) model.publish()
  }
  grid.addEventListener('scroll', onScroll, { passive: true })
  return () => {
    stopSizes?.()
    grid.removeEventListener('scroll', onScroll)
  }
}

/** Draws every row for as long as the page is being printed. */
export function watchPrinting(grid: HTMLElement, model: Grid): () => void {
  const setPrinting = (isPrinting: boolean) => (): void =>
    flushSync(() => {
      model.table.viewport.setPrinting(isPrinting)
      model.publish()
    })
  return listenFirst(grid, { beforeprint: setPrinting(true), afterprint: setPrinting(false) })
}

export function applyScroll(grid: HTMLElement, { viewport }: ShownTable): void {
  const { top, left } = viewport
  grid.scrollTop = top
  grid.scrollLeft = isRightToLeft(grid) ? -left : left
}

/** Where the scrollbar stands for more than its own length, the wheel still moves the rows by its true distance. */
export function watchWheel(grid: HTMLElement, model: Grid): () => void {
  const onWheel = (event: WheelEvent): void => {
    const { viewport } = model.table
    const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event
    if (ctrlKey || shiftKey || Math.abs(deltaX) >= Math.abs(deltaY) || !isOwn(grid, event.target)) return
    const unit = [1, viewport.measures.rowHeight, viewport.measures.height][deltaMode]!
    if (viewport.scrollBy(deltaY * unit)) event.preventDefault()
    model.publish()
  }
  grid.addEventListener('wheel', onWheel, { passive: false })
  return () => grid.removeEventListener('wheel', onWheel)
}

/** Makes a column as wide as its header and the cells that are drawn. */
export function fitColumn(grid: HTMLElement, { layout }: ShownTable, name: string): void {
  const range = grid.ownerDocument.createRange()
  const cells = ownElements(grid, '[data-column]:not([data-editing])').filter(
    ({ dataset }) => dataset.column === name,
  )
  const widths = cells.map((cell) => {
    const title = cell.querySelector('.rb-grid-title')
    range.selectNodeContents(title ?? cell)
    if (cell.lastElementChild?.matches('.rb-grid-handle')) range.setEndBefore(cell.lastElementChild)
    const padding = 2 * parseFloat(getComputedStyle(cell).paddingLeft)
    return cell.querySelector('.rb-grid-filter')
      ? 0
      : range.getBoundingClientRect().width / drawnScaleOf(grid) + padding + (title ? HEADER_ROOM : CELL_ROOM)
  })
  layout.resize(name, Math.min(WIDEST_FIT, Math.max(1, ...widths)))
}
