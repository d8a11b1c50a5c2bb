import { isElement } from '../../react/contract.js'

const SAVE_REQUEST = 'rowbind:save'
/** Marks the navigators that are listening. */
const SAVES = 'data-rb-saves'
/** On a key's event, the adapters that it has saved. */
const SAVED = Symbol('saved')

export function isSaveKey({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
  isComposing,
}: KeyboardEvent): boolean {
  if (!(ctrlKey || metaKey) || altKey || shiftKey || isComposing) return false
  // On a keyboard with another alphabet, it is the key where S would be.
  return /^[a-z]$/i.test(key) ? key.toLowerCase() === 's' : code === 'KeyS' && /^\p{L}$/u.test(key)
}

/** Has the adapter's navigator save, so that it shows the outcome. It tells whether the page has one. */
export function askNavigatorToSave(adapter: object): boolean {
  return !document.dispatchEvent(new CustomEvent(SAVE_REQUEST, { detail: adapter, cancelable: true }))
}

/**
 * Calls `save` when asked to, and on Ctrl+S unless another navigator is nearer to the focus. Of two with one
 * adapter, the first takes each request.
 */
export function onSaveRequest(navigator: Element, ownAdapter: () => unknown, save: () => void): () => void {
  const onRequest = (event: Event): void => {
    if (event.defaultPrevented || (event as CustomEvent).detail !== ownAdapter()) return
    event.preventDefault()
    save()
  }
  const onKeyDown = (event: KeyboardEvent & { [SAVED]?: Set<unknown> }): void => {
    if (!isSaveKey(event) || (event.defaultPrevented && !event[SAVED])) return
    if (!isNearest(navigator, event.composedPath()[0]) || event[SAVED]?.has(ownAdapter())) return
    ;(event[SAVED] ??= new Set()).add(ownAdapter())
    event.preventDefault()
    if (!event.repeat) save()
  }
  navigator.setAttribute(SAVES, '')
  const page = navigator.ownerDocument
  page.addEventListener('keydown', onKeyDown)
  document.addEventListener(SAVE_REQUEST, onRequest)
  return () => {
    navigator.removeAttribute(SAVES)
    page.removeEventListener('keydown', onKeyDown)
    document.removeEventListener(SAVE_REQUEST, onRequest)
  }
}

/** Whether it is in the smallest part of the page that holds both the focus and a navigator that saves. */
function isNearest(navigator: Element, focused: EventTarget | undefined): boolean {
  let part: Element | null = isElement(focused) ? focused : null
  while (part && !part.querySelector(`[${SAVES}]`)) part = part.parentElement
  return !part || part.contains(navigator)
}
