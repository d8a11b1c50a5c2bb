import { focusedNear, isTextElement, typeInto, windowOf } from '../../../react/contract.js'
import { runNow } from '../../../values/contract.js'
import { type Copied, readCopied } from '../clipboard/copied-cells.js'
import {
  clearCells,
  clearingLater,
  copyCells,
  copyInSteps,
  isLongCopy,
  pasteCells,
} from '../clipboard/range-actions.js'
import type { Parts } from '../grid-parts.js'
import type { MenuClipboard } from '../interaction/menu-items.js'
import { isInControl, isOwn } from './cells.js'
import { canCopyLater, copyLater, takeCopyOnItsWay } from './copy-later.js'

type Grid = Parts<'table' | 'active' | 'editing' | 'refusals' | 'work' | 'run' | 'update'>

/** Whether a paste into an open editor is for the cells, because the editor's input would make something else of it. */
function spillsFromEditor({ editing }: Grid, input: HTMLElement, copied: Copied): boolean {
  if (!editing.open) return false
  const { cells, isOneCell, keys } = runNow(readCopied(copied))
  const { kind } = editing.target ?? {}
  // An input would run several cells together, and `1` above `200` would be read as 1 200. Text can hold them all.
  if (!isOneCell) return kind !== 'text' && (cells.length > 1 || (cells[0]?.length ?? 0) > 1)
  const replacesAll =
    isTextElement(input) && input.selectionEnd! - input.selectionStart! === input.value.length
  return kind === 'lookup'
    ? Boolean(keys?.[0])
    : replacesAll && input.matches('input') && /[\r\n]/.test(copied.text)
}

/** Browsers differ on which element hears of copying where no text is selected, so this listens to the document. */
export function watchClipboard(grid: HTMLElement, model: Grid): () => void {
  const page = grid.ownerDocument
  const names = ['copy', 'cut', 'paste'] as const
  const paste = (event: ClipboardEvent, data: DataTransfer, focused: HTMLElement): void => {
    const copied = takeCopyOnItsWay() ?? { text: data.getData('text/plain'), html: data.getData('text/html') }
    const spills = spillsFromEditor(model, focused, copied)
    if (isInControl(focused) && !spills) {
      // A browser does nothing for an empty text, and an empty cell is to replace what is selected.
      if (copied.text === '' && runNow(readCopied(copied)).isOneCell && isTextElement(focused))
        typeInto(focused, '')
      return
    }
    event.preventDefault()
    model.run(() => {
      if (spills) model.editing.cancel()
      pasteCells(model, copied.text, copied.html)
    })
  }
  const listener = (event: ClipboardEvent): void => {
    const { clipboardData: data, type } = event
    const focused = focusedNear(grid)
    if (!data || event.defaultPrevented || !isOwn(grid, focused)) return
    if (type === 'paste') return paste(event, data, focused)
    if (isInControl(focused)) return
    event.preventDefault()
    model.run(() => {
      // An event from code has no way to the clipboard but its own data.
      if (event.isTrusted && isLongCopy(model) && canCopyLater(grid)) {
        const clear = type === 'cut' ? clearingLater(model) : undefined
        return void copyLater(grid, model, copyInSteps(model)).then((mayClear) => mayClear && clear?.())
      }
      const copied = copyCells(model)
      if (!copied) return
      data.setData('text/plain', copied.text)
      if (copied.html) data.setData('text/html', copied.html)
      if (type === 'cut') clearCells(model)
    })
  }
  for (const name of names) page.addEventListener(name, listener)
  return () => names.forEach((name) => page.removeEventListener(name, listener))
}

/** The clipboard for a menu, which has no event to go by. Both fail on a page that is not served securely. */
export function clipboardOf(grid: HTMLElement, model: Grid): MenuClipboard {
  const view = windowOf(grid)
  const write = async ({ text, html }: Copied): Promise<boolean> => {
    const blobs = Object.entries({ 'text/plain': text, ...(html && { 'text/html': html }) }).map(
      ([type, content]) => [type, new view.Blob([content], { type })] as const,
    )
    await view.navigator.clipboard.write([new view.ClipboardItem(Object.fromEntries(blobs))])
    return true
  }
  return {
    copy() {
      if (isLongCopy(model) && canCopyLater(grid)) return copyLater(grid, model, copyInSteps(model))
      const copied = copyCells(model)
      return copied ? write(copied) : Promise.resolve(false)
    },
    async read() {
      const copied = takeCopyOnItsWay()
      if (copied) return copied
      const [item] = await view.navigator.clipboard.read()
      const read = async (type: string): Promise<string> =>
        item?.types.includes(type) ? (await item.getType(type)).text() : ''
      return { text: await read('text/plain'), html: await read('text/html') }
    },
  }
}
