import { fillTo } from '../clipboard/range-actions.js'
import type { PlacedColumn } from '../columns/column-layout.js'
import type { GridModel } from '../grid-model.js'
import { Selection } from '../interaction/selection.js'
import { isRightToLeft, ownElements } from './cells.js'

/** How far the pointer must go before a press is a drag, and how often a drag past the edge scrolls. */
const SLOP = 4
const REPEAT_MS = 50

interface Point {
  readonly clientX: number
  readonly clientY: number
}

/** Follows the pointer until it is let go. `end` hears whether the drag was completed, or given up with Esc. */
function drag(from: Point, move: (to: Point) => void, end?: (completed: boolean) => void): void {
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
    addEventListener('click', swallow, true)
    setTimeout(() => removeEventListener('click', swallow, true))
    end?.(event.type === 'pointerup')
  }
  const onMove = (event: PointerEvent): void => {
    // A tap's mouse events come after the finger has gone.
    if (event.buttons === 0) return finish(event)
    if (last ?? Math.hypot(event.clientX - from.clientX, event.clientY - from.clientY) > SLOP)
      move((last = event))
  }
  addEventListener('pointermove', onMove, options)
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(event), options)
  for (const name of ['pointerup', 'pointercancel', 'mouseup', 'contextmenu'])
    addEventListener(name, finish, options)
}

function columnAt(grid: HTMLElement, { placed, viewport }: GridModel, { clientX }: Point): PlacedColumn {
  const box = grid.getBoundingClientRect()
  const x = isRightToLeft(grid) ? box.right - clientX : clientX - box.left
  const isOver = ({ pinned, inset, width }: PlacedColumn): boolean => {
    const distance = pinned === 'end' ? viewport.measures.width - x : x
    return pinned !== false && distance >= inset && distance < inset + width
  }
  return placed.find(isOver) ?? placed.findLast(({ start }) => start <= x + viewport.left) ?? placed[0]!
}

function lineAt(grid: HTMLElement, { viewport }: GridModel, { clientY }: Point): number {
  return viewport.lineAt(
    clientY - grid.getBoundingClientRect().top - (grid.firstElementChild as HTMLElement).offsetHeight,
  )
}

export function dragSelection(grid: HTMLElement, model: GridModel, from: Point, ofRows: boolean): void {
  drag(from, (to) =>
    model.update(() => {
      const { active } = model
      const [line, column] = [lineAt(grid, model, to), columnAt(grid, model, to).index]
      if (active.selection ?? (line !== active.line || column !== active.column))
        active.extendTo(line, column, ofRows)
    }),
  )
}

export function dragFillHandle(grid: HTMLElement, model: GridModel, from: Point): void {
  const { active, revision } = model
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
      line = Math.min(lineAt(grid, model, to), model.lines.lastFilled)
      select()
      model.viewport.revealLine(line)
    })
  drag(from, move, (completed) =>
    model.run(() => {
      // Rows that have moved meanwhile are no longer the ones that were dragged over.
      if (model.revision !== revision) active.selection = undefined
      else if (completed) fillTo(model, block, line)
      else active.selection = selection
    }),
  )
}

export function dragWidth(
  grid: HTMLElement,
  model: GridModel,
  from: Point,
  { column, width, pinned }: PlacedColumn,
): void {
  const sign = isRightToLeft(grid) === (pinned === 'end') ? 1 : -1
  let applied = width
  const resize = (to: number): void =>
    void (to !== applied && model.run(() => model.layout.resize(column.name, (applied = to))))
  drag(
    from,
    (to) => resize(width + sign * (to.clientX - from.clientX)),
    (completed) => completed || resize(width),
  )
}

export function dragColumn(grid: HTMLElement, model: GridModel, from: Point, placed: PlacedColumn): void {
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
    target = columnAt(grid, model, to)
    model.update(() => model.viewport.revealColumn(model.placed, target.index))
    mark(true)
  }
  drag(from, move, (completed) => {
    mark(false)
    if (completed && target.index !== placed.index)
      model.run(() => model.layout.move(placed.column.name, target.column.name))
  })
}
