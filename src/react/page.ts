// A control may be in a frame or a shadow root, where the global `document`, `window` and classes are not its own.

export type TextElement = HTMLInputElement | HTMLTextAreaElement

export function isElement(target: unknown): target is HTMLElement {
  return (target as Node | null | undefined)?.nodeType === 1
}

/** Whether it is an element that has text and a caret. */
export function isTextElement(target: unknown): target is TextElement {
  return isElement(target) && typeof (target as TextElement).selectionStart === 'number'
}

export function windowOf(node: Element): Window & typeof globalThis {
  return node.ownerDocument.defaultView!
}

/** What has the focus in the document or shadow root that a node is in. Undefined where nothing in the page has. */
export function focusedNear(node: Element): HTMLElement | undefined {
  const { activeElement, body } = node.ownerDocument
  const focused = (node.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? activeElement
  return focused === body ? undefined : ((focused as HTMLElement | null) ?? undefined)
}

/** Listens to a whole window, ahead of everything in it, until the result is called. */
export function listenFirst(
  node: Element,
  listeners: { readonly [Type in keyof WindowEventMap]?: (event: WindowEventMap[Type]) => void },
): () => void {
  const view = windowOf(node)
  const entries = Object.entries(listeners) as [string, EventListener][]
  for (const [type, listener] of entries) view.addEventListener(type, listener, true)
  return () => entries.forEach(([type, listener]) => view.removeEventListener(type, listener, true))
}

/** Puts text in place of an input's selection as typing would, so that its own handlers hear of it. */
export function typeInto(input: TextElement, text: string): void {
  if (input.readOnly) return
  const { selectionStart: from, selectionEnd: to } = input
  // React would not report a value that was assigned through the element's own property.
  if (from === null) Reflect.set(Object.getPrototypeOf(input) as object, 'value', text, input)
  else input.setRangeText(text, from, to!, 'end')
  const init = { bubbles: true, composed: true, inputType: 'insertText', data: text }
  input.dispatchEvent(new (windowOf(input).InputEvent)('input', init))
}

/** How much larger than its own pixels an element is drawn, by CSS zoom or a transform. */
export function drawnScaleOf(element: HTMLElement): number {
  const { offsetWidth } = element
  const drawn = element.getBoundingClientRect().width
  // offsetWidth is rounded.
  return offsetWidth === 0 || Math.abs(drawn - offsetWidth) < 1 ? 1 : drawn / offsetWidth
}

/** A tab in the background paints nothing. */
const LONGEST_WAIT_FOR_PAINT = 100

/** Resolves once the next frame has been painted, so that a notice shows before work that holds the page. */
export function painted(node: Element): Promise<void> {
  const view = windowOf(node)
  return new Promise((resolve) => {
    view.requestAnimationFrame(() => view.setTimeout(resolve))
    view.setTimeout(resolve, LONGEST_WAIT_FOR_PAINT)
  })
}
