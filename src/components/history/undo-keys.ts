import type { Direction, SetCore } from '../../data/contract.js'
import { fieldsOn, type MountedField } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'

const NOT_TEXT = /^(button|checkbox|color|file|image|radio|range|reset|submit)$/

export function fieldsIn(set: SetCore): MountedField[] {
  return set.tables.items.flatMap((table) => fieldsOn(table))
}

function directionOf(event: KeyboardEvent): Direction | undefined {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey, isComposing } = event
  if (!(ctrlKey || metaKey) || altKey || isComposing) return undefined
  // On a keyboard with another alphabet, it is the key where the letter would be.
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^\p{L}$/u.test(key) && code.slice('Key'.length)
  if (letter === 'Z') return shiftKey ? 'redo' : 'undo'
  // Cmd+Y is a browser's own on a Mac.
  return letter === 'Y' && ctrlKey && !shiftKey ? 'redo' : undefined
}

function takesText(target: unknown): target is HTMLElement {
  if (target instanceof HTMLInputElement) return !target.readOnly && !NOT_TEXT.test(target.type)
  if (target instanceof HTMLTextAreaElement) return !target.readOnly
  return target instanceof HTMLElement && target.isContentEditable
}

/** Calls `run` on the keys for undo and redo anywhere. Of two listeners on a page, the first takes each key. */
export function onUndoKeys(
  history: UndoHistory,
  run: (direction: Direction, event: KeyboardEvent) => void,
): () => void {
  // A control may hold text that its field does not know of, as a combo box does.
  let typedIn: EventTarget | undefined
  let { version, isEditing } = history
  const unsubscribe = history.subscribe(() => {
    // A button can commit or cancel the typing and leave the focus where it is.
    if (version !== history.version || (isEditing && !history.isEditing)) typedIn = undefined
    ;({ version, isEditing } = history)
  })
  const keepsKeys = (target: EventTarget | undefined): boolean => {
    if (!takesText(target)) return false
    const own = fieldsIn(history.set).filter(({ element }) => element.contains(target))
    // A box that is not bound to this data set, such as a search, has nothing to do with its steps.
    if (own.length === 0) return !target.matches('.rb-grid-cell')
    const hasText = ({ source, field }: MountedField): boolean =>
      [...(source.edit?.texts.keys() ?? [])].some(({ name }) => name === field)
    return target === typedIn || own.some(hasText)
  }
  const follow = (event: Event): void => {
    const [target] = event.composedPath()
    const { key } = event as KeyboardEvent
    const ends = key === 'Escape' || (key === 'Enter' && target instanceof HTMLInputElement)
    if (event.type === 'input') typedIn = target
    else if (event.type === 'focusout' || ends) typedIn = undefined
  }
  const press = (event: KeyboardEvent): void => {
    const direction = directionOf(event)
    if (!direction || event.defaultPrevented || keepsKeys(event.composedPath()[0])) return
    event.preventDefault()
    run(direction, event)
  }
  // A control may keep Esc from bubbling. The undo keys wait for the bubble, so that a control can claim them.
  const types = ['input', 'focusout', 'keydown']
  for (const type of types) document.addEventListener(type, follow, true)
  document.addEventListener('keydown', press)
  return () => {
    unsubscribe()
    for (const type of types) document.removeEventListener(type, follow, true)
    document.removeEventListener('keydown', press)
  }
}
