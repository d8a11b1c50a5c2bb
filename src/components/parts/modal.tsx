'use client'
import { Dialog } from '@base-ui/react/dialog'
import {
  type ComponentProps,
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
  useEffect,
  useRef,
  useState,
} from 'react'
import { useStableCallback } from '../../react/contract.js'
import { classNames } from './class-names.js'
import { usePortalProps } from './use-portal-props.js'

interface ModalProps extends Omit<ComponentProps<'div'>, 'title'> {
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
function focusedPath(): HTMLElement[] {
  const path: HTMLElement[] = []
  let at = globalThis.document?.activeElement as HTMLElement | null | undefined
  for (; at && at !== document.body; at = at.parentElement?.closest<HTMLElement>('[tabindex]')) path.push(at)
  return path
}

/** What had the focus may be gone or disabled once the dialog closes, as a cell's editor is after a save. */
function useFocusFallback(fallback: ModalProps['fallbackFocus']): void {
  const [path] = useState(focusedPath)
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

/** The frame of every dialog. It is open for as long as it is rendered. */
export function Modal(props: ModalProps): ReactElement {
  const { title, actions, fallbackFocus, onAccept, onDismiss, className, children, ...rest } = props
  const portal = usePortalProps()
  useFocusFallback(fallbackFocus)
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault()
    // React would pass it on to a form that holds the dialog.
    event.stopPropagation()
    onAccept()
  }
  return (
    <Dialog.Root open disablePointerDismissal onOpenChange={() => onDismiss()}>
      <Dialog.Portal {...portal} className="rb-portal rb-dialog-layer">
        <Dialog.Backdrop className="rb-backdrop" />
        <Dialog.Popup {...rest} className={classNames('rb-popup rb-dialog', className)}>
          <form className="rb-dialog-form" noValidate onSubmit={submit}>
            <Dialog.Title className="rb-dialog-title">{title}</Dialog.Title>
            <div className="rb-dialog-body">{children}</div>
            <div className="rb-dialog-actions">{actions}</div>
          </form>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
