import { flushSync } from 'react-dom'
import { listenFirst } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import { openMenu } from '../interaction/keys.js'
import { isInControl, isOwn, placeOf } from './cells.js'
import { dragFillHandle, dragSelection, hasMoved } from './drags.js'

type Grid = Parts<'table' | 'focus' | 'active' | 'editing' | 'refusals' | 'work' | 'run' | 'update'>

/** Milliseconds for which a finger rests before that is a hold. */
const HOLD_MS = 450

interface Touch {
  readonly from: PointerEvent
  readonly timer: ReturnType<typeof setTimeout>
  /** Whether a tap would open the cell's editor. */
  readonly edits: boolean
  /** Whether moving the finger selects or fills. Otherwise it scrolls. */
  drags: boolean
  /** Whether lifting the finger opens the menu. */
  isHeld: boolean
}

/**
 * A finger scrolls, unless it starts on the active cell or rests first: then it selects. A tap on the active cell
 * edits it, and a hold opens the menu. Other taps arrive as mouse events.
 */
export function watchTouch(grid: HTMLElement, model: Grid): () => void {
  const { table, focus, active, editing } = model
  let touch: Touch | undefined
  const forget = (): void => {
    clearTimeout(touch?.timer)
    touch = undefined
  }
  const hold = (line: number, column: number | undefined): void =>
    model.run(() => {
      const { from, drags } = touch!
      focus.request()
      if (!active.pointAt(line, column)) return
      touch!.isHeld = touch!.drags = true
      if (!drags && line >= 0) dragSelection(grid, model, from, column === undefined)
    })
  const start = (from: PointerEvent): void => {
    const [target] = from.composedPath()
    forget()
    if (from.pointerType !== 'touch' || !from.isPrimary || !isOwn(grid, target) || isInControl(target)) return
    const place = placeOf(target, table.placed)
    if (!place || target.closest('[data-editing], .rb-grid-resizer, .rb-grid-grip, .rb-grid-expander')) return
    const isOnHandle = target.matches('.rb-grid-handle')
    const isOnActive =
      focus.isWithin && place.line >= 0 && target.closest('.rb-grid-cell[data-active]') !== null
    touch = {
      from,
      timer: setTimeout(() => hold(place.line, place.column), HOLD_MS),
      edits: isOnActive && !active.selection && editing.target?.kind !== 'boolean',
      drags: isOnHandle || isOnActive,
      isHeld: false,
    }
    if (isOnHandle) dragFillHandle(grid, model, from)
    else if (isOnActive) dragSelection(grid, model, from, false)
  }
  const stop = listenFirst(grid, {
    pointerdown: start,
    pointermove(event) {
      if (!touch || !hasMoved(touch.from, event)) return
      clearTimeout(touch.timer)
      touch.isHeld = false
    },
    pointerup: () => clearTimeout(touch?.timer),
    pointercancel: forget,
    keydown: forget,
    // Some phones answer a hold with this event, and others with none.
    contextmenu(event) {
      if (!touch) return
      event.preventDefault()
      event.stopImmediatePropagation()
    },
  })
  const listening = new AbortController()
  const options = { signal: listening.signal, passive: false }
  const keep = (event: Event): void => void (event.cancelable && event.preventDefault())
  const end = (event: Event): void => {
    if (!touch?.isHeld) return
    keep(event)
    const { clientX: x, clientY: y } = touch.from
    model.update(() => openMenu(model, { x, y }))
  }
  // A phone brings up its keyboard only for an input that takes the focus during the tap.
  const tap = (): void => void (touch?.edits && flushSync(() => model.update(() => editing.start())))
  grid.addEventListener('touchmove', (event) => touch?.drags && keep(event), options)
  grid.addEventListener('touchend', end, options)
  grid.addEventListener('click', tap, options)
  return () => {
    stop()
    listening.abort()
    forget()
  }
}
