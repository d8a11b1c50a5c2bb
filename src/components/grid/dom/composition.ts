import { flushSync } from 'react-dom'
import { windowOf } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'

/** The part of https://w3c.github.io/edit-context/ that is used here. */
interface EditContext extends EventTarget {
  readonly text: string
  updateControlBounds(bounds: DOMRect): void
  updateSelectionBounds(bounds: DOMRect): void
  updateCharacterBounds(start: number, bounds: DOMRect[]): void
}

type Host = HTMLElement & { editContext?: EditContext | null }

/** Hears of a composition's text as it changes. */
type Report = (text: string, isComposing: boolean) => void

export function takesComposition(element: Host): boolean {
  return Boolean(element.editContext) || element.isContentEditable
}

function composeInContext(cell: Host, context: EditContext, report: Report, signal: AbortSignal): void {
  let isComposing = false
  const update = (): void => {
    const bounds = cell.getBoundingClientRect()
    context.updateControlBounds(bounds)
    context.updateSelectionBounds(bounds)
    context.updateCharacterBounds(
      0,
      Array.from({ length: context.text.length }, () => bounds),
    )
    report(context.text, isComposing)
  }
  context.addEventListener('compositionstart', () => ((isComposing = true), update()), { signal })
  context.addEventListener('compositionend', () => ((isComposing = false), update()), { signal })
  context.addEventListener('textupdate', update, { signal })
  cell.editContext = context
  signal.addEventListener('abort', () => (cell.editContext = null))
}

/** Without an EditContext, a browser composes only in what it may edit. The nodes are React's, so they are put back. */
function composeInCell(cell: Host, report: Report, signal: AbortSignal): void {
  let kept: (readonly [Node, string | null])[] | undefined
  let entered = ''
  const putBack = (): void => {
    if (!kept || cell.matches('[data-editing]')) return
    for (const [node, text] of kept) node.nodeValue = text
    cell.replaceChildren(...kept.map(([node]) => node))
    kept = undefined
  }
  const start = (): void => void (kept ??= Array.from(cell.childNodes, (node) => [node, node.nodeValue]))
  const end = ({ data }: CompositionEvent): void => {
    putBack()
    report((entered += data), false)
  }
  const refuse = (event: InputEvent): void => {
    if (kept) return
    event.preventDefault()
    // WebKit tells of a composition's result here as well, under another type.
    if (event.inputType === 'insertText') report((entered += event.data ?? ''), false)
  }
  cell.addEventListener('compositionstart', start, { signal })
  cell.addEventListener('compositionupdate', ({ data }) => report(entered + data, true), { signal })
  cell.addEventListener('compositionend', end, { signal })
  cell.addEventListener('beforeinput', refuse, { signal })
  Object.assign(cell, { contentEditable: 'true', spellcheck: false })
  signal.addEventListener('abort', () => {
    cell.removeAttribute('contenteditable')
    putBack()
  })
}

/**
 * Lets an input method or a dead key compose in a cell that has no editor yet. The composition stays in the cell, since
 * moving the focus would cut it short, and the editor opens with its result.
 */
export function takeComposition(cell: Host, model: Parts<'editing' | 'run'>): (() => void) | undefined {
  const view = windowOf(cell)
  // On a touch screen every tap on a cell would bring up the keyboard.
  if (view.matchMedia?.('(pointer: coarse)').matches ?? true) return undefined
  const listening = new AbortController()
  const { signal } = listening
  let result = ''
  const open = (): void => {
    if (result !== '' && !signal.aborted) flushSync(() => model.run(() => model.editing.start(result)))
  }
  const report: Report = (text, isComposing) => {
    result = isComposing ? '' : text
    if (text) cell.dataset.composing = text
    else delete cell.dataset.composing
    // Korean ends one composition and starts the next with a single key.
    setTimeout(open)
  }
  const { EditContext: Context } = view as { EditContext?: new () => EditContext }
  if (Context) composeInContext(cell, new Context(), report, signal)
  else if (!cell.matches('[data-flex]')) composeInCell(cell, report, signal)
  cell.addEventListener('keydown', open, { signal })
  return () => {
    listening.abort()
    delete cell.dataset.composing
  }
}
