import { flushSync } from 'react-dom'
import type { GridModel } from '../grid-model.js'

/** The part of https://w3c.github.io/edit-context/ that is used here. */
interface EditContext extends EventTarget {
  readonly text: string
  updateControlBounds(bounds: DOMRect): void
  updateSelectionBounds(bounds: DOMRect): void
  updateCharacterBounds(start: number, bounds: DOMRect[]): void
}

type Host = HTMLElement & { editContext?: EditContext | null }

export function takesComposition(element: Host): boolean {
  return Boolean(element.editContext)
}

/**
 * Lets an input method compose in a cell that has no editor yet. The composition stays in the cell, since moving the
 * focus would cut it short, and the editor opens with its result.
 */
export function takeComposition(cell: Host, model: GridModel): (() => void) | undefined {
  const { EditContext: Context } = window as { EditContext?: new () => EditContext }
  // On a touch screen every tap on a cell would bring up the keyboard.
  if (!Context || matchMedia('(pointer: coarse)').matches) return undefined
  const context = new Context()
  const listening = new AbortController()
  let isComposing = false
  const open = (): void => {
    if (isComposing || listening.signal.aborted || context.text === '') return
    flushSync(() => model.run(() => model.editing.start(context.text)))
  }
  const show = (): void => {
    const bounds = cell.getBoundingClientRect()
    context.updateControlBounds(bounds)
    context.updateSelectionBounds(bounds)
    context.updateCharacterBounds(
      0,
      Array.from({ length: context.text.length }, () => bounds),
    )
    if (context.text) cell.dataset.composing = context.text
    else delete cell.dataset.composing
    // Korean ends one composition and starts the next with a single key.
    setTimeout(open)
  }
  const on = (target: EventTarget, name: string, listener: () => void): void =>
    target.addEventListener(name, listener, { signal: listening.signal })
  on(context, 'compositionstart', () => (isComposing = true))
  on(context, 'compositionend', () => ((isComposing = false), show()))
  on(context, 'textupdate', show)
  on(cell, 'keydown', open)
  cell.editContext = context
  return () => {
    listening.abort()
    cell.editContext = null
    delete cell.dataset.composing
  }
}
