'use client'
import { type ComponentProps, type ReactElement, type ReactNode, useMemo, useRef, useState } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import type { Shape } from '../../data/contract.js'
import {
  fieldsOf,
  focusFirst,
  SettingsContext,
  useAttempt,
  useLayoutEffect,
  useSettings,
  useSourceState,
  withRef,
} from '../../react/contract.js'
import type { DataRowView } from '../../views/contract.js'
import { enterGrid } from '../grid/mounted-grids.js'
import { useDialogNotice } from '../history/dialog-notice.js'
import type { DialogClassProps } from '../parts/part-classes.js'
import { Button, keepFocus } from '../parts/button.js'
import { Modal } from '../parts/modal.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { Alert } from './alert.js'
import { DataForm } from './data-form.js'
import { markEdits } from './edit-dialog-marks.js'
import { useFailure } from './use-failure.js'

/** The props of `EditDialog`. Any others go to its element with the role `dialog`. */
export interface EditDialogProps<T extends Shape = Shape>
  extends DialogClassProps, Omit<ComponentProps<'div'>, 'title'> {
  /** The binding source whose current row is edited. */
  source: CurrencyManager<T>
  /** Whether the dialog is on show. */
  open: boolean
  /** The edit has been committed, or with false, cancelled. Set `open` to false. */
  onClose: (accepted: boolean) => void
  /** The dialog's heading. */
  title?: ReactNode
  /** The fields. The default is a `DataForm`. */
  children?: ReactNode
}

function PlainEditDialog<T extends Shape>(props: EditDialogProps<T>): ReactElement | null
function PlainEditDialog(props: EditDialogProps): ReactElement | null {
  const { open, ...rest } = props
  return open ? <OpenDialog {...rest} /> : null
}

/** Edits the current row in a modal. Its fields write as they are typed, so totals follow; Cancel takes it all back. */
export const EditDialog = /* @__PURE__ */ withRef(PlainEditDialog)

/** The row that a dialog is about. It follows the source's moves, but not to a neighbour when that row leaves. */
function useSubject(source: CurrencyManager): { current: DataRowView | undefined; hasGone: boolean } {
  const current = useSourceState(source, (state) => state.current)
  const [subject, setSubject] = useState({ source, item: current })
  const { item } = subject
  const hasGone =
    subject.source === source && item !== undefined && item !== current && source.indexOf(item) < 0
  if (!hasGone && (item !== current || subject.source !== source)) setSubject({ source, item: current })
  return { current, hasGone }
}

function PlainOpenDialog(props: Omit<EditDialogProps, 'open'>): ReactElement {
  const { source, onClose, title, children, ref, ...rest } = props
  const outer = useSettings()
  const settings = useMemo(() => ({ ...outer, updateMode: 'onChange' as const }), [outer])
  const { strings } = outer
  const attempt = useAttempt()
  const failure = useFailure(source)
  const popupRef = useRef<HTMLDivElement>(null)
  const notice = useDialogNotice(popupRef)
  const mergedRef = useMergedRef(ref, popupRef)
  const [wasNew] = useState(() => source.current?.isNew)
  const { current, hasGone } = useSubject(source)
  const isLocked = useSourceState(source, (state) => state.readOnly)

  const restore = useRef(() => {})
  useLayoutEffect(() => {
    if (hasGone) return
    const marks = markEdits(source)
    restore.current = marks.restore
    const wasBegun = source.edit?.begun
    return () => {
      marks.stop()
      if (!wasBegun && source.edit?.begun && !source.edit.isDirty) attempt(() => source.cancelEdit())
    }
  }, [source, current, hasGone, attempt])
  // In explicit mode the fields need an edit to have begun, also after a save has ended one.
  useLayoutEffect(() => {
    if (isLocked && source.explicitEdit && !hasGone) attempt(() => source.beginEdit())
  }, [source, current, hasGone, isLocked, attempt])

  const cancel = (): void => {
    if (!hasGone) attempt(restore.current)
    onClose(false)
  }
  const accept = (): void => {
    // Someone who types without looking must not close the dialog, and go on in the list behind it.
    if (hasGone) return
    try {
      source.endEdit()
    } catch (error) {
      return failure.fail(error)
    }
    onClose(true)
  }
  const firstField = (): HTMLElement | true =>
    fieldsOf(source).find(
      ({ element, isEntry }) => popupRef.current?.contains(element) && isEntry() && element.tabIndex >= 0,
    )?.element ?? true
  return (
    <Modal
      {...rest}
      ref={mergedRef}
      title={title ?? (wasNew ? strings.addRow : strings.editRow)}
      initialFocus={firstField}
      fallbackFocus={() =>
        enterGrid(source) || focusFirst(fieldsOf(source).filter((field) => field.isEntry()))
      }
      onAccept={accept}
      onDismiss={cancel}
      actions={
        <>
          <Button type="submit" variant="primary" disabled={hasGone}>
            {strings.ok}
          </Button>
          <Button onMouseDown={keepFocus} onClick={cancel}>
            {strings.cancel}
          </Button>
        </>
      }
    >
      {!hasGone && (
        <SettingsContext.Provider value={settings}>
          {children ?? <DataForm source={source} />}
        </SettingsContext.Provider>
      )}
      <Alert text={hasGone ? strings.dialogRowGone : (notice ?? failure.text)} />
    </Modal>
  )
}

const OpenDialog = /* @__PURE__ */ withRef(PlainOpenDialog)
