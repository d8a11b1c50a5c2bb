import { drawnScaleOf, windowOf } from '../../../react/contract.js'
import { fillTo } from '../clipboard/range-actions.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { Parts } from '../grid-parts.js'
import { Selection } from '../interaction/selection.js'
import type { ShownTable } from '../shown-table.js'
import { isRightToLeft, ownElements } from './cells.js'

type Grid = Parts<'table' | 'active' | 'editing' | 'refusals' | 'work' | 'run' | 'update'>

/** How often a drag past the edge scrolls. */
const REPEAT_MS = 50

export interface Point {
  readonly clientX: number
  readonly clientY: number
}

/** Whether the pointer has gone far enough for a press to be a drag. A finger is less steady than a mouse. */
export function hasMoved(from: Point, { clientX, clientY, pointerType }: PointerEvent): boolean {
  return Math.hypot(clientX - from.clientX, clientY - from.clientY) > (pointerType === 'touch' ? 10 : 4)
}

/** Follows the pointer until it is let go. `end` hears whether the drag was completed, or given up with Esc. */
export function drag(
  grid: Element,
  from: Point,
  move: (to: Point) => void,
  end?: (completed: boolean) => void,
): void {
  const view = windowOf(grid)
  const listening = new AbortController()
  const options = { signal: listening.signal, capture: true }
  let last: Point | undefined
  const timer = setInterval(() => last && move(last), REPEAT_MS)
  const finish = (event: Event): void => {
    listening.abort()
    clearInterval(timer)
    if (!last) return
    if (event.type === 'keydown') event.stopPropagation()
    // The click that ends a drag is not a click on whatever lies under it.
    const swallow = (click: Event): void => click.stopPropagation()
    view.addEventListener('click', swallow, true)
    setTimeout(() => view.removeEventListener('click', swallow, true))
    end?.(event.type === 'pointerup')
  }
  const onMove = (event: PointerEvent): void => {
    // A tap's mouse events come after the finger has gone.
    if (event.buttons === 0) return finish(event)
    if (last ?? hasMoved(from, event)) move((last = event))
  }
  view.addEventListener('pointermove', onMove, options)
  view.addEventListener('keydown', (event) => event.key === 'Escape' && finish(event), options)
  for (const name of ['pointerup', 'pointercancel', 'mouseup', 'contextmenu'])
    view.addEventListener(name, finish, options)
}

function columnAt(grid: HTMLElement, { placed, viewport }: ShownTable, { clientX }: Point): PlacedColumn {
  const box = grid.getBoundingClientRect()
  const x = (isRightToLeft(grid) ? box.right - clientX : clientX - box.left) / drawnScaleOf(grid)
  const isOver = ({ pinned, inset, width }: PlacedColumn): boolean => {
    const distance = pinned === 'end' ? viewport.measures.width - x : x
    return pinned !== false && distance >= inset && distance < inset + width
  }
  return placed.find(isOver) ?? placed.findLast(({ start }) => start <= x + viewport.left) ?? placed[0]!
}

export function lineAt(grid: HTMLElement, { viewport }: ShownTable, { clientY }: Point): number {
  return viewport.lineAt(
    (clientY - grid.getBoundingClientRect().top) / drawnScaleOf(grid) -
      (grid.firstElementChild as HTMLElement).offsetHeight,
  )
}

export function dragSelection(grid: HTMLElement, model: Grid, from: Point, ofRows: boolean): void {
  drag(grid, from, (to) =>
    model.update(() => {
      const { active } = model
      const [line, column] = [lineAt(grid, model.table, to), columnAt(grid, model.table, to).index]
      if (active.selection ?? (line !== active.line || column !== active.column))
        active.extendTo(line, column, ofRows)
    }),
  )
}

export function dragFillHandle(grid: HTMLElement, model: Grid, from: Point): void {
  const { active } = model
  const { revision } = model.table
  const {
    selection,
    blocks: [block],
  } = active
  if (!block) return
  let line = block.bottom
  const select = (): void => {
    active.selection = Selection.cells(
      { line: Math.min(line, block.top), column: block.start },
      { line: Math.max(line, block.bottom), column: block.end },
    )
  }
  const move = (to: Point): void =>
    model.update(() => {
      line = Math.min(lineAt(grid, model.table, to), model.table.lines.lastFilled)
      select()
      model.table.viewport.revealLine(line)
    })
  drag(grid, from, move, (completed) =>
    model.run(() => {
      // Rows that have moved meanwhile are no longer the ones that were dragged over.
      if (model.table.revision !== revision) active.selection = undefined
      else if (completed) fillTo(model, block, line)
      else active.selection = selection
    }),
  )
}

export function dragWidth(
  grid: HTMLElement,
  model: Grid,
  from: Point,
  { column, width, pinned }: PlacedColumn,
): void {
  const sign = isRightToLeft(grid) === (pinned === 'end') ? 1 : -1
  let applied = width
  const resize = (to: number): void =>
    void (to !== applied && model.run(() => model.table.layout.resize(column.name, (applied = to))))
  drag(
    grid,
    from,
    (to) => resize(width + (sign * (to.clientX - from.clientX)) / drawnScaleOf(grid)),
    (completed) => completed || resize(width),
  )
}

export function dragColumn(grid: HTMLElement, model: Grid, from: Point, placed: PlacedColumn): void {
  let target = placed
  const mark = (isDragging: boolean): void => {
    for (const header of ownElements(grid, '[role=columnheader][data-column]')) {
      const name = isDragging ? header.dataset.column : undefined
      const role =
        name === placed.column.name
          ? 'moving'
          : name === target.column.name && (target.index < placed.index ? 'before' : 'after')
      if (role) header.dataset.drag = role
      else delete header.dataset.drag
    }
  }
  const move = (to: Point): void => {
    target = columnAt(grid, model.table, to)
    model.update(() => model.table.viewport.revealColumn(model.table.placed, target.index))
    mark(true)
  }
  drag(grid, from, move, (completed) => {
    mark(false)
    if (completed && target.index !== placed.index)
      model.run(() => model.table.layout.move(placed.column.name, target.column.name))
  })
}
