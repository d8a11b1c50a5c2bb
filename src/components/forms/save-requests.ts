const SAVE_REQUEST = 'rowbind:save'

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

/** Calls `save` on Ctrl+S anywhere, and when asked to. Of two listeners on a page, the first takes each request. */
export function onSaveRequest(isOwn: (adapter: unknown) => boolean, save: () => void): () => void {
  const listener = (event: Event): void => {
    const key = event.type === 'keydown' ? (event as KeyboardEvent) : undefined
    if (event.defaultPrevented || !(key ? isSaveKey(key) : isOwn((event as CustomEvent).detail))) return
    event.preventDefault()
    if (!key?.repeat) save()
  }
  const types = ['keydown', SAVE_REQUEST]
  for (const type of types) document.addEventListener(type, listener)
  return () => types.forEach((type) => document.removeEventListener(type, listener))
}
