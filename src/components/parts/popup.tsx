'use client'
import { type ReactElement, type ReactNode, useCallback, useEffect, useState } from 'react'
import { createPortal } from 'react-dom'
import { useLayoutEffect, useStableCallback } from '../../react/contract.js'
import { type Anchor, type Placement, placePopup, situationOf } from './place-popup.js'
import { containerFor, raise } from './top-layer.js'
import { usePortalProps } from './use-portal-props.js'

interface PopupProps extends Placement {
  /** The element that it belongs to. */
  readonly owner: Element
  /** Where it is placed, if not against its owner. */
  readonly anchor?: Anchor
  /** Called once its content is in place, and can take the focus. */
  readonly onShown?: (popup: HTMLElement) => void
  readonly onPressOutside?: (event: PointerEvent) => void
  readonly children: ReactNode
}

/**
 * Floats its content beside an element for as long as it is rendered. It is in the browser's top layer, where nothing
 * clips or covers it. Floating UI would take a page with a grid past its size goal.
 */
export function Popup(props: PopupProps): ReactElement {
  const { owner, anchor = owner, side, gap, onShown, onPressOutside, children } = props
  const portal = usePortalProps()
  const page = owner.ownerDocument
  const [container] = useState(() => containerFor(owner))
  // The content waits for the element, so that its own effects find it shown and know the room that there is.
  const [element, setElement] = useState<HTMLElement>()
  const show = useCallback(
    (popup: HTMLElement | null) => {
      if (!popup) return
      raise(popup)
      placePopup(popup, anchor, { side, gap })
      setElement(popup)
    },
    [anchor, side, gap],
  )
  useLayoutEffect(() => {
    if (!element) return undefined
    const view = page.defaultView!
    let [frame, placedFor] = [0, '']
    // No event tells of every way in which an anchor can move. Where nothing is laid out, as in jsdom, none does.
    const follow = (): void => {
      const situation = situationOf(element, anchor)
      if (situation !== placedFor) placePopup(element, anchor, { side, gap })
      placedFor = situation
      if (page.documentElement.clientWidth > 0) frame = view.requestAnimationFrame(follow)
    }
    follow()
    return () => view.cancelAnimationFrame(frame)
  }, [page, element, anchor, side, gap])

  const shown = useStableCallback(() => element && onShown?.(element))
  useLayoutEffect(() => void shown(), [element, shown])
  const press = useStableCallback((event: PointerEvent) => {
    if (element && !event.composedPath().includes(element)) onPressOutside?.(event)
  })
  useEffect(() => {
    page.addEventListener('pointerdown', press, true)
    return () => page.removeEventListener('pointerdown', press, true)
  }, [page, press])
  return createPortal(
    <div {...portal} className="rb-portal rb-anchored" ref={show}>
      {element && children}
    </div>,
    container,
  )
}
