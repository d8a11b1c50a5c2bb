import { drawnScaleOf, isElement, windowOf } from '../../react/contract.js'

/** What a popup is placed against: an element, or a point. */
export type Anchor = Pick<Element, 'getBoundingClientRect'>

export interface Placement {
  /** Below the anchor or else above it, or for a submenu after it or else before it. */
  readonly side?: 'below' | 'after'
  /** Pixels between the two. */
  readonly gap?: number
}

/** Pixels kept free at the edges of the window. */
const MARGIN = 5

type Span = readonly [start: number, end: number]

const within = (start: number, size: number, [least, most]: Span): number =>
  Math.max(least, Math.min(start, most - size))

/** Where a popup starts that goes on one side of a span: the preferred side, unless only the other has more room. */
function beside([start, end]: Span, size: number, [least, most]: Span, prefersEnd: boolean): number {
  const [before, after] = [start - least, most - end]
  const atEnd = size <= (prefersEnd ? after : before) ? prefersEnd : after >= before
  return atEnd ? end : start - size
}

/** Whether something that scrolls has taken an element out of sight, or under its own header or footer. */
function isScrolledAway(element: HTMLElement): boolean {
  const { left, right, top, bottom } = element.getBoundingClientRect()
  for (let at = element; at.parentElement && at.parentElement !== element.ownerDocument.body;) {
    if (getComputedStyle(at).position === 'fixed') return false
    at = at.parentElement
    const { overflowY, scrollPaddingTop, scrollPaddingBottom } = getComputedStyle(at)
    if (overflowY !== 'auto' && overflowY !== 'scroll') continue
    const [box, scale] = [at.getBoundingClientRect(), drawnScaleOf(at)]
    const [above = 0, below = 0] = [scrollPaddingTop, scrollPaddingBottom].map(
      (size) => (parseFloat(size) || 0) * scale,
    )
    if (bottom <= box.top + above || top >= box.bottom - below || right <= box.left || left >= box.right)
      return true
  }
  return false
}

/** Differs whenever a popup may need another place. */
export function situationOf(popup: HTMLElement, anchor: Anchor): string {
  const { left, top, width, height } = anchor.getBoundingClientRect()
  const view = windowOf(popup).visualViewport
  const visible = view && [view.offsetLeft, view.offsetTop, view.width, view.height]
  return String([left, top, width, height, popup.offsetWidth, popup.offsetHeight, visible])
}

/**
 * Moves a fixed element to its anchor, inside the window. Its content can size itself by `--anchor-width`,
 * `--available-width` and `--available-height`.
 */
export function placePopup(popup: HTMLElement, anchor: Anchor, { side, gap = 0 }: Placement): void {
  const { documentElement: page, defaultView } = popup.ownerDocument
  // The visual viewport leaves out an on-screen keyboard.
  const {
    offsetLeft = 0,
    offsetTop = 0,
    width = page.clientWidth,
    height = page.clientHeight,
  } = defaultView!.visualViewport ?? {}
  const across: Span = [offsetLeft + MARGIN, offsetLeft + width - MARGIN]
  const down: Span = [offsetTop + MARGIN, offsetTop + height - MARGIN]
  const { left, right, top, bottom } = anchor.getBoundingClientRect()
  // These are the window's pixels, and the popup's own are others under CSS zoom.
  const zoom = drawnScaleOf(popup)
  const set = (name: string, pixels: number): void =>
    popup.style.setProperty(name, `${Math.round(pixels / zoom)}px`)
  const isAfter = side === 'after'
  const room = isAfter ? Infinity : Math.max(top - down[0], down[1] - bottom) - gap
  set('--anchor-width', right - left)
  set('--available-width', across[1] - across[0])
  set('--available-height', Math.min(room, down[1] - down[0]))

  const { width: wide, height: tall } = popup.getBoundingClientRect()
  const isLeftToRight = getComputedStyle(popup).direction !== 'rtl'
  const x = isAfter
    ? beside([left - gap, right + gap], wide, across, isLeftToRight)
    : isLeftToRight
      ? left
      : right - wide
  const y = isAfter ? top - MARGIN : beside([top - gap, bottom + gap], tall, down, true)
  // A popup leaves the window along with its anchor.
  const isInView =
    bottom >= offsetTop && top <= offsetTop + height && right >= offsetLeft && left <= offsetLeft + width
  set('left', isInView ? within(x, wide, across) : x)
  // It is moved and not hidden, so that it keeps the focus.
  if (isElement(anchor) && isScrolledAway(anchor)) set('top', -2 * (tall + height))
  else set('top', isInView ? within(y, tall, down) : y)
}
