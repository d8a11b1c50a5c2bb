import { clearCells, copyCells, pasteCells } from '../clipboard/range-actions.js'
import type { GridModel } from '../grid-model.js'
import { isInControl, isOwn } from './cells.js'

/** Browsers differ on which element hears of copying where no text is selected, so this listens to the document. */
export function watchClipboard(grid: HTMLElement, model: GridModel): () => void {
  const page = grid.ownerDocument
  const names = ['copy', 'cut', 'paste'] as const
  const listener = (event: ClipboardEvent): void => {
    const { clipboardData: data, type } = event
    const focused = page.activeElement
    if (!data || event.defaultPrevented || !isOwn(grid, focused) || isInControl(focused)) return
    event.preventDefault()
    model.run(() => {
      if (type === 'paste') return pasteCells(model, data.getData('text/plain'))
      const text = copyCells(model)
      if (text === undefined) return
      data.setData('text/plain', text)
      if (type === 'cut') clearCells(model)
    })
  }
  for (const name of names) page.addEventListener(name, listener)
  return () => names.forEach((name) => page.removeEventListener(name, listener))
}
