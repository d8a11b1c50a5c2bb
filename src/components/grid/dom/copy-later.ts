import { focusedNear, windowOf } from '../../../react/contract.js'
import type { Steps } from '../../../values/contract.js'
import type { Copied } from '../clipboard/copied-cells.js'
import type { Parts } from '../grid-parts.js'
import { Refusal } from '../interaction/refusals.js'
import { isOwn } from './cells.js'

/** A copy that the browser has not put on the clipboard yet. A paste that comes first must not take the one before. */
let onItsWay: Copied | undefined
/** Pages that may write to the clipboard only in a copy event, such as a frame without the permission. */
const refusing = new WeakSet<Document>()

const pastedEarly = new WeakSet<Copied>()

export function takeCopyOnItsWay(): Copied | undefined {
  if (onItsWay) pastedEarly.add(onItsWay)
  return onItsWay
}

export function canCopyLater(grid: HTMLElement): boolean {
  const { navigator, ClipboardItem } = windowOf(grid)
  return Boolean(ClipboardItem && navigator.clipboard) && !refusing.has(grid.ownerDocument)
}

/**
 * Copies in slices. Browsers open the clipboard only during the user's own key or click, so it is promised the text
 * now. Resolves to whether a cut may clear the cells: the text is there, and no paste has come first.
 */
export async function copyLater(
  grid: HTMLElement,
  model: Parts<'table' | 'active' | 'work' | 'refusals' | 'run' | 'update'>,
  prepare: Steps<Copied | undefined>,
): Promise<boolean> {
  const view = windowOf(grid)
  const { selection } = model.active
  let made: Copied | undefined
  let isAbandoned = false
  // Chromium takes a string five times as fast as a Blob, which it has to decode.
  const content = new view.Promise<string>((resolve, reject) =>
    model.work.start({
      notice: 'gridCopying',
      prepare,
      complete(copied) {
        if (!copied) return this.abandon!()
        onItsWay = made = copied
        model.work.deliveries++
        resolve(copied.text)
      },
      abandon() {
        isAbandoned = true
        reject(new Error('The copy was given up.'))
      },
    }),
  )
  // A browser that refuses the write never listens to the promise.
  content.catch(() => undefined)
  try {
    await view.navigator.clipboard.write([new view.ClipboardItem({ 'text/plain': content })])
    return made !== undefined && !pastedEarly.has(made)
  } catch {
    if (isAbandoned) return false
    if (!made) model.update(() => model.work.cancel())
    refusing.add(grid.ownerDocument)
    const isAsItWas = model.active.selection === selection && isOwn(grid, focusedNear(grid))
    if (isAsItWas && grid.ownerDocument.execCommand('copy')) return true
    model.run(() => model.refusals.show(new Refusal(model.table.strings.gridNotCopied)))
    return false
  } finally {
    if (onItsWay === made) onItsWay = undefined
    if (made) model.update(() => model.work.deliveries--)
  }
}
