import {
  characterOf,
  focusedNear,
  hasCommand,
  isModifier,
  isTextElement,
  type KeyPress,
  shortcutOf,
  type TextElement,
  typeInto,
  windowOf,
} from '../../../react/contract.js'

/** A key, or a paste with the clipboard's contents by type. */
export type HeldInput = KeyPress | { readonly pasted: ReadonlyMap<string, string> }

const BUBBLING = { bubbles: true, cancelable: true, composed: true }
const TAB_STOPS = ':is(input, textarea, select, button, a[href], [tabindex]):not(:disabled)'

/** Keys that only the browser can act on, so that holding them back would lose them. */
export function isBrowsers(event: KeyboardEvent): boolean {
  if (event.isComposing || isModifier(event.key) || /^F(5|11|12)$/.test(event.key)) return true
  return hasCommand(event) && event.key.length === 1 && !/^[adsyz]$/.test(shortcutOf(event) ?? '')
}

export function keyOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): KeyPress {
  return { key, code, ctrlKey, metaKey, altKey, shiftKey }
}

function tabFrom(element: HTMLElement, by: 1 | -1): void {
  const stops = [...(element.getRootNode() as ParentNode).querySelectorAll<HTMLElement>(TAB_STOPS)].filter(
    (stop) => stop === element || (stop.tabIndex >= 0 && stop.getClientRects().length > 0),
  )
  const next = stops[stops.indexOf(element) + by]
  next?.focus()
  if (isTextElement(next) && next.matches('input')) next.select()
}

function editText(input: TextElement, press: KeyPress): void {
  const { key } = press
  const [from, to, end] = [input.selectionStart!, input.selectionEnd!, input.value.length]
  const [back, on] = from === to ? [Math.max(0, from - 1), to + 1] : [from, to]
  const caret = { ArrowLeft: back, ArrowRight: on, Home: 0, End: end }[key]
  const erases = key === 'Backspace' || key === 'Delete'
  if (erases) input.setSelectionRange(key === 'Delete' ? from : back, key === 'Delete' ? on : to)
  const text = erases ? '' : characterOf(press)
  if (text !== undefined) typeInto(input, text)
  else if (caret !== undefined) input.setSelectionRange(caret, caret)
  else if (shortcutOf(press) === 'a') input.select()
}

/** Gives an input to whatever has the focus now. A browser does nothing by itself with an event from code, so this does. */
export function replay(near: HTMLElement, input: HeldInput): void {
  const view = windowOf(near)
  const target = focusedNear(near) ?? near.ownerDocument.body
  if ('pasted' in input) {
    const event = new view.Event('paste', BUBBLING)
    const getData = (type: string): string => input.pasted.get(type) ?? ''
    Object.assign(event, { clipboardData: { getData } })
    if (target.dispatchEvent(event) && isTextElement(target)) typeInto(target, getData('text/plain'))
  } else if (target.dispatchEvent(new view.KeyboardEvent('keydown', { ...input, ...BUBBLING }))) {
    if (input.key === 'Tab') tabFrom(target, input.shiftKey ? -1 : 1)
    else if (isTextElement(target)) editText(target, input)
    else if (/^(Enter| )$/.test(input.key) && target.matches('button, input')) target.click()
  }
}
