import type { DOMAttributes } from 'react'
import { focusedNear } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import { activeElementOf, controlIn, isOwn, placeOf } from './cells.js'
import { takeComposition } from './composition.js'

type Grid = Parts<'table' | 'focus' | 'active' | 'editing' | 'host' | 'run' | 'update'>

/** Keeps the browser's focus on the active cell, for as long as it is in the grid or has been asked for. */
export class FocusKeeper {
  private composing: { cell: HTMLElement; stop: (() => void) | undefined } | undefined
  private isKeyDown = false

  constructor(
    private readonly grid: HTMLElement,
    private readonly model: Grid,
  ) {
    grid.ownerDocument.addEventListener('keydown', this.noteKey, true)
  }

  follow(): void {
    const { grid, model } = this
    const isAsked = model.focus.takeRequest()
    if (!isAsked && !model.focus.isWithin && !this.composing) return
    const cell = activeElementOf(grid)
    const focused = focusedNear(grid) ?? null
    this.takeTextIn(model.editing.open || !model.editing.target ? undefined : cell)
    // A focused cell that is removed leaves the focus on the body, and no event says so.
    const isHere = model.focus.isWithin && (!focused || grid.contains(focused))
    if (!cell || model.focus.menu || !(isAsked || isHere)) return
    const { open } = model.editing
    const wanted = (open && controlIn(cell)) || cell
    // The focus may rest on a control within a cell, but on a row only on the row itself.
    const isWithin = cell.contains(focused) && focused !== cell && !cell.matches('.rb-grid-row')
    if (focused === wanted || isWithin) return
    wanted.focus({ preventScroll: true })
    // The grid scrolls itself. The page, or a grid around this one, follows only the keyboard.
    if (this.isKeyDown && !cell.closest('[data-parked]'))
      cell.scrollIntoView?.({ block: 'nearest', inline: 'nearest' })
  }

  stop(): void {
    this.grid.ownerDocument.removeEventListener('keydown', this.noteKey, true)
    this.takeTextIn(undefined)
    this.model.focus.setWithin(false)
  }

  private readonly noteKey = (): void => {
    this.isKeyDown = true
    setTimeout(() => (this.isKeyDown = false))
  }

  private takeTextIn(cell: HTMLElement | undefined): void {
    if (cell === this.composing?.cell) return
    this.composing?.stop?.()
    this.composing = cell && { cell, stop: takeComposition(cell, this.model) }
  }
}

/** Waits for the focus to arrive somewhere. A tap moves it and clicks in one task, and the click must not come first. */
function soon(page: Document, action: () => void): void {
  const run = (): void => {
    clearTimeout(timer)
    page.removeEventListener('click', run, true)
    action()
  }
  const timer = setTimeout(run)
  page.addEventListener('click', run, true)
}

/** React's focus events also come from an editor's popup, which is elsewhere in the page. */
export function focusHandlers(model: Grid): Pick<DOMAttributes<HTMLElement>, 'onFocus' | 'onBlur'> {
  return {
    onFocus({ target, currentTarget: grid }) {
      const hadFocus = model.focus.isWithin
      model.focus.setWithin(true)
      // The grid itself is focused by `ref.current.focus()`, and hands the focus on.
      if (target === grid) return model.update(() => model.focus.request())
      const cell = isOwn(grid, target) ? activeElementOf(grid) : undefined
      const place = cell && !cell.contains(target) ? placeOf(target, model.table.placed) : undefined
      // A filter, a control in a custom cell or a screen reader's cursor has taken the focus by itself.
      if (place) model.run(() => model.active.moveTo(place.line, place.column))
      else if (!hadFocus) model.update(() => cell?.closest('[data-parked]') && model.active.reveal())
    },
    onBlur({ target, relatedTarget, currentTarget: grid }) {
      // The window has lost the focus, and will give it back to the same place.
      if (target === focusedNear(grid) || grid.contains(relatedTarget)) return
      model.focus.setWithin(false)
      // A modal dialog gives the focus back to the editor that it took it from, so that must stay.
      const dialog = relatedTarget?.closest('dialog')
      if (model.editing.open && dialog?.matches(':modal') && !dialog.contains(grid)) return
      soon(grid.ownerDocument, () => {
        if (model.focus.isWithin) return
        model.update(() => {
          model.editing.leave()
          if (model.table.role !== 'nested' && !model.focus.menu) model.host.leave()
        })
      })
    },
  }
}
