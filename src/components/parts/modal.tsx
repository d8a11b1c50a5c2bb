'use client'
import { Dialog } from '@base-ui/react/dialog'
import { type ComponentProps, type ReactElement, type ReactNode, type SyntheticEvent } from 'react'
import { classNames } from './class-names.js'
import { usePortalProps } from './use-portal-props.js'

interface ModalProps extends Omit<ComponentProps<'div'>, 'title'> {
  title: ReactNode
  /** The buttons at the foot. One with `type="submit"` calls `onAccept`, as Enter does. */
  actions: ReactNode
  initialFocus?: () => HTMLElement | boolean | null
  onAccept: () => void
  /** Esc. A click outside does nothing. */
  onDismiss: () => void
}

/** The frame of every dialog. It is open for as long as it is rendered. */
export function Modal(props: ModalProps): ReactElement {
  const { title, actions, onAccept, onDismiss, className, children, ...rest } = props
  const portal = usePortalProps()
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
