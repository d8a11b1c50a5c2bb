import { listenFirst } from '../../react/contract.js'

/** Some phones count no taps, so two that are this near in milliseconds and in pixels are a double tap. */
const DOUBLE_TAP_MS = 300
const DOUBLE_TAP_PIXELS = 24

/** Makes a double click one action: its second half reaches nothing, whatever has come under the pointer by then. */
export function absorbSecondClick(element: Element, first: MouseEvent): void {
  if (first.detail === 0) return
  const wasTap = (first as PointerEvent).pointerType === 'touch'
  const absorb = (event: MouseEvent): void => {
    const distance = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY)
    const isSecondTap =
      wasTap && event.timeStamp - first.timeStamp < DOUBLE_TAP_MS && distance < DOUBLE_TAP_PIXELS
    if (event.detail === 0 || (event.detail === 1 && !isSecondTap)) return stop()
    event.preventDefault()
    event.stopImmediatePropagation()
  }
  const stop = listenFirst(element, { mousedown: absorb, click: absorb, dblclick: absorb })
}
