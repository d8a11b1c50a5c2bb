import { isElement } from '../../../react/contract.js'
import type { PlacedColumn } from '../columns/column-layout.js'

const CONTROLS = 'input, textarea, select, button, a[href], [tabindex], [contenteditable]'

/** Whether an element belongs to this grid, and not to one nested in it or to a popup. */
export function isOwn(grid: Element, target: unknown): target is HTMLElement {
  return isElement(target) && target.closest('.rb-grid') === grid
}

export function ownElements(grid: Element, selector: string): HTMLElement[] {
  return [...grid.querySelectorAll<HTMLElement>(selector)].filter((element) => isOwn(grid, element))
}

export function activeElementOf(grid: Element): HTMLElement | undefined {
  return ownElements(grid, '[data-active]')[0]
}

/** The editor's input, or the first thing in a custom cell that takes the focus. */
export function controlIn(cell: Element): HTMLElement | null {
  return cell.querySelector(CONTROLS)
}

/** Whether an element is, or is in, a control inside a cell. */
export function isInControl(target: Element): boolean {
  const control = target.closest(CONTROLS)
  return (
    control !== null &&
    !control.matches('.rb-grid, .rb-grid-row, .rb-grid-row > *') &&
    control.closest('.rb-grid') === target.closest('.rb-grid')
  )
}

export function isRightToLeft(grid: Element): boolean {
  return getComputedStyle(grid).direction === 'rtl'
}

/** The line and column that an element is in. A row header and a group's heading have no column. */
export function placeOf(
  target: Element,
  placed: readonly PlacedColumn[],
): { line: number; column: number | undefined } | undefined {
  const row = target.closest<HTMLElement>('[data-line], .rb-grid')
  const { dataset } = target.closest<HTMLElement>('[data-column], [data-from], .rb-grid') ?? {}
  const name = dataset?.column ?? dataset?.from
  if (row?.dataset.line === undefined) return undefined
  return { line: Number(row.dataset.line), column: placed.find(({ column }) => column.name === name)?.index }
}
