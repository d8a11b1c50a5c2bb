/** What shuts out the rest of the page, from the pointer, the focus or a screen reader. A popup must be inside it. */
const ENCLOSURES = 'dialog, [role=dialog], [role=alertdialog], [popover], .rb-anchored'

/** Where to put what floats over the page on behalf of an element, so that it has the styles and can be used. */
export function containerFor(owner: Element, enclosures = ENCLOSURES): HTMLElement | ShadowRoot {
  const page = owner.ownerDocument
  const root = owner.getRootNode()
  const inShadow = 'host' in root ? (root as ShadowRoot) : undefined
  return (
    owner.closest<HTMLElement>(enclosures) ??
    inShadow ??
    (page.fullscreenElement as HTMLElement | null) ??
    page.body
  )
}

/** Puts an element in the browser's top layer, where nothing clips, covers or transforms it. */
export function raise(element: HTMLElement): void {
  if (!('togglePopover' in (element as object))) return
  element.popover = 'manual'
  element.togglePopover(true)
}
