import { flushSync } from 'react-dom'
import { isModifier, listenFirst, painted } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import { isBrowsers, keyOf, replay } from './replay.js'

/**
 * Lets a grid's long work pause while it is on a page. Esc cancels the work. Any other input, anywhere on the page,
 * has it finished first, so the input meets what it would have met had there been no pause.
 */
export function watchWork(grid: HTMLElement, model: Parts<'work' | 'update'>): () => void {
  const { work } = model
  const finish = (): void => void (work.isRunning && flushSync(() => work.finish()))
  const take = (event: Event): void => {
    event.preventDefault()
    event.stopImmediatePropagation()
  }
  work.screen = { isShown: () => grid.clientWidth > 0, painted: () => painted(grid) }
  const stop = listenFirst(grid, {
    keydown(event) {
      if (!work.isRunning || isModifier(event.key)) return
      // Only the key that started the work can be repeating.
      if (event.repeat) return take(event)
      if (event.key === 'Escape') {
        take(event)
        return model.update(() => work.cancel())
      }
      const target = event.composedPath()[0] as Node
      finish()
      // The key was on its way to a row that the work has removed.
      if (target.isConnected || isBrowsers(event)) return
      take(event)
      replay(grid, keyOf(event))
    },
    pointerdown(event) {
      const target = event.composedPath()[0] as Element
      if (!target.closest?.('.rb-grid-work')) finish()
    },
    copy: finish,
    cut: finish,
    paste: finish,
    beforeunload: finish,
  })
  return () => {
    stop()
    work.finish()
    work.screen = undefined
  }
}
