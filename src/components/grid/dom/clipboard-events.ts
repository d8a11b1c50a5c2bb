import { clearCells, copyCells, pasteCells } from '../clipboard/range-actions.js'
import { readTabText } from '../clipboard/tab-text.js'
import type { GridModel } from '../grid-model.js'
import { isInControl, isOwn } from './cells.js'

/** An input would run several cells together, and `1` above `200` would be read as 1 200. Text can hold them all. */
function spillsFromEditor({ editing }: GridModel, text: string): boolean {
  if (!editing.open || editing.target?.kind === 'text') return false
  const rows = readTabText(text)
  return rows.length > 1 || rows[0]!.length > 1
}

/** Browsers differ on which element hears of copying where no text is selected, so this listens to the document. */
export function watchClipboard(grid: HTMLElement, model: GridModel): () => void {
  const page = grid.ownerDocument
  const names = ['copy', 'cut', 'paste'] as const
  const listener = (event: ClipboardEvent): void => {
    const { clipboardData: data, type } = event
    const focused = page.activeElement
    if (!data || event.defaultPrevented || !isOwn(grid, focused)) return
    const spills = type === 'paste' && spillsFromEditor(model, data.getData('text/plain'))
    if (isInControl(focused) && !spills) return
    event.preventDefault()
    model.run(() => {
      if (spills) model.editing.cancel()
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
