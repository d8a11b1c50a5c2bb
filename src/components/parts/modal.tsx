'use client'
import { Dialog } from '@base-ui/react/dialog'
import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
  useCallback,
  useEffect,
  useRef,
  useState,
} from 'react'
import { focusedNear, useStableCallback, withRef } from '../../react/contract.js'
import { classNames } from './class-names.js'
import type { DialogClassProps } from './part-classes.js'
import { containerFor, raise } from './top-layer.js'
import { usePortalProps } from './use-portal-props.js'
import { withHandlers } from './with-handlers.js'

interface ModalProps extends Omit<ComponentProps<'div'>, 'title'>, DialogClassProps {
  title: ReactNode
  /** The buttons at the foot. One with `type="submit"` calls `onAccept`, as Enter does. */
  actions: ReactNode
  initialFocus?: () => HTMLElement | boolean | null
  /** Puts the focus somewhere when what had it before the dialog has gone, and tells whether it could. */
  fallbackFocus?: () => boolean
  onAccept: () => void
  /** Esc. A click outside does nothing. */
  onDismiss: () => void
}

/** The element that has the focus, and those around it that can take it, from the inside out. */
function focusedPath(near: Element): HTMLElement[] {
  const path: HTMLElement[] = []
  let at: HTMLElement | null | undefined = focusedNear(near)
  for (; at; at = at.parentElement?.closest<HTMLElement>('[tabindex]')) path.push(at)
  return path
}

/** What had the focus may be gone or disabled once the dialog closes, as a cell's editor is after a save. */
function useFocusFallback(place: Element, fallback: ModalProps['fallbackFocus']): void {
  const [path] = useState(() => focusedPath(place))
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined)
  const rescue = useStableCallback(() => {
    const isAdrift = (): boolean => path[0]!.ownerDocument.activeElement === path[0]!.ownerDocument.body
    if (path.length === 0 || !isAdrift() || fallback?.()) return
    for (const element of path) if (isAdrift()) element.focus({ preventScroll: true })
  })
  useEffect(() => {
    clearTimeout(timer.current)
    // The dialog tries to give the focus back first.
    return () => void (timer.current = setTimeout(rescue))
  }, [rescue])
}

function PlainModal(props: ModalProps): ReactElement {
  // Only an element tells which window, shadow root or native dialog this is in. A template may stand anywhere.
  const [place, setPlace] = useState<Element | null>(null)
  return (
    <>
      <template ref={setPlace} />
      {place && <PlacedModal {...props} place={place} />}
    </>
  )
}

/** The frame of every dialog. It is open for as long as it is rendered. */
export const Modal = /* @__PURE__ */ withRef(PlainModal)

function PlainPlacedModal(props: ModalProps & { place: Element }): ReactElement {
  const {
    place,
    title,
    actions,
    fallbackFocus,
    onAccept,
    onDismiss,
    className,
    classNames: classes,
    children,
    ...rest
  } = props
  const portal = usePortalProps()
  useFocusFallback(place, fallbackFocus)
  // A native modal dialog leaves nothing outside it usable, wherever the component that opens this one is.
  const [container] = useState(() =>
    containerFor(focusedNear(place)?.closest('dialog') ?? place, 'dialog[open], [popover]:not(.rb-anchored)'),
  )
  const isEnclosed = container !== place.ownerDocument.body
  const raiseLayer = useCallback(
    (layer: HTMLElement | null) => void (layer && isEnclosed && raise(layer)),
    [isEnclosed],
  )
  // The Esc that closes this dialog must not close a native one around it.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && isEnclosed) event.preventDefault()
  }
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault()
    // React would pass it on to a form that holds the dialog.
    event.stopPropagation()
    onAccept()
  }
  return (
    <Dialog.Root open disablePointerDismissal onOpenChange={() => onDismiss()}>
      <Dialog.Portal {...portal} container={container} ref={raiseLayer} className="rb-portal rb-dialog-layer">
        <Dialog.Backdrop className={classNames('rb-backdrop', classes?.backdrop)} />
        <Dialog.Popup
          {...withHandlers(rest, { onKeyDown })}
          className={classNames('rb-popup rb-dialog', className)}
        >
          <form className="rb-dialog-form" noValidate onSubmit={submit}>
            <Dialog.Title className={classNames('rb-dialog-title', classes?.title)}>{title}</Dialog.Title>
            <div className={classNames('rb-dialog-body', classes?.body)}>{children}</div>
            <div className={classNames('rb-dialog-actions', classes?.actions)}>{actions}</div>
          </form>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  )
}

const PlacedModal = /* @__PURE__ */ withRef(PlainPlacedModal)
