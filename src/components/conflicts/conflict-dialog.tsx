'use client'
import { type ComponentProps, type KeyboardEvent, type ReactElement, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import { useStore } from 'zustand'
import type { Conflict, RestAdapter } from '../../adapters/contract.js'
import type { Schema, ShapeOf, TableName } from '../../data/contract.js'
import { errorText, useToolSettings, withRef } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'
import { Alert } from '../forms/alert.js'
import { askNavigatorToSave, isSaveKey } from '../forms/save-requests.js'
import type { AnyColumnStyle, EitherColumn } from '../grid/grid-styles.js'
import type { DialogClassProps } from '../parts/part-classes.js'
import { Button } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Modal } from '../parts/modal.js'
import { Pager, pageStart } from '../parts/pager.js'
import { useMergedRef } from '../parts/use-merged-ref.js'
import { Choices, disputesOf, type Side } from './choices.js'
import { ConflictView } from './conflict-view.js'

const PAGE = 10

/** The props of `ConflictDialog`. Any others go to its element with the role `dialog`. */
export interface ConflictDialogProps<S extends Schema = Schema>
  extends DialogClassProps, Omit<ComponentProps<'div'>, 'title' | 'children'> {
  /** The adapter whose conflicts are shown. */
  adapter: RestAdapter<S>
  /** By table, a grid's columns, for their captions, formats and lookups. Those of form controls are found unasked. */
  columns?: NoInfer<{ readonly [Name in TableName<S>]?: readonly EitherColumn<ShapeOf<S, Name>>[] }>
}

function PlainConflictDialog<S extends Schema>(props: ConflictDialogProps<S>): ReactElement | null
function PlainConflictDialog(props: ConflictDialogProps): ReactElement | null {
  const { adapter, columns, className, ref, ...rest } = props
  const { strings, reportError } = useToolSettings()
  const { conflicts, saving, error } = useStore(adapter.store)
  // Each failed save has an error of its own, so the next one opens the dialog again.
  const [postponed, setPostponed] = useState<{ error: unknown }>()
  const [choices, setChoices] = useState(() => new Choices())
  const [place, setPlace] = useState(0)
  const [failure, setFailure] = useState<string>()
  const popup = useRef<HTMLDivElement>(null)
  const mergedRef = useMergedRef(ref, popup)
  if (conflicts.length === 0 || saving || (postponed && postponed.error === error)) return null

  const start = pageStart(place, PAGE, conflicts.length)
  const undecided = conflicts.reduce((count, conflict) => count + choices.undecidedIn(conflict), 0)
  const stylesOf = ({ row }: Conflict): readonly AnyColumnStyle[] | undefined =>
    columns && Object.hasOwn(columns, row.table.name)
      ? (columns[row.table.name] as readonly AnyColumnStyle[])
      : undefined
  const prefer = (side: Side): void =>
    setChoices(
      choices.with(
        side,
        conflicts.flatMap((conflict) => disputesOf(conflict).map((field) => [conflict, field] as const)),
      ),
    )
  const postpone = (): void => {
    setPostponed({ error })
    setFailure(undefined)
  }
  const accept = (): void => {
    if (undecided > 0) {
      flushSync(() => setPlace(conflicts.findIndex((conflict) => choices.undecidedIn(conflict) > 0)))
      return popup.current?.querySelector<HTMLElement>('[data-undecided]')?.focus()
    }
    try {
      adapter.dataSet.batch(() =>
        conflicts.forEach((conflict) => conflict.resolve(choices.resolutionOf(conflict))),
      )
    } catch (cause) {
      reportError(cause, true)
      const isKeyInUse = cause instanceof RowbindError && cause.code === 'Constraint'
      return setFailure((isKeyInUse && strings.errors?.choiceRefused) || errorText(cause, strings))
    }
    setChoices(new Choices())
    setPlace(0)
    setFailure(undefined)
    if (askNavigatorToSave(adapter)) return
    adapter
      .save()
      .catch((cause: unknown) => reportError(cause, adapter.store.getState().conflicts.length > 0))
  }
  const onKeyDown = (event: KeyboardEvent<HTMLDivElement>): void => {
    rest.onKeyDown?.(event)
    if (event.defaultPrevented || !isSaveKey(event.nativeEvent)) return
    event.preventDefault()
    if (!event.repeat) accept()
  }
  return (
    <Modal
      {...rest}
      onKeyDown={onKeyDown}
      ref={mergedRef}
      className={classNames('rb-wide-dialog', className)}
      title={strings.conflictTitle(conflicts.length)}
      // It may open under someone's typing, and a stray key must not choose anything.
      initialFocus={() => popup.current}
      onAccept={accept}
      onDismiss={postpone}
      actions={
        <>
          <span role="status" className="rb-dialog-status">
            {undecided > 0 && strings.conflictUndecided(undecided)}
          </span>
          <Button type="submit" variant="primary">
            {strings.save}
          </Button>
          <Button onClick={postpone}>{strings.conflictLater}</Button>
        </>
      }
    >
      <div className="rb-tool-row">
        <p>{strings.conflictIntro}</p>
        {conflicts.some((conflict) => !conflict.isMerged) && (
          <div className="rb-tool-row">
            <Button onClick={() => prefer('mine')}>{strings.conflictAllMine}</Button>
            <Button onClick={() => prefer('theirs')}>{strings.conflictAllTheirs}</Button>
          </div>
        )}
      </div>
      <Alert text={failure} />
      {conflicts.slice(start, start + PAGE).map((conflict, i) => (
        <ConflictView
          key={start + i}
          {...{ conflict, choices }}
          styles={stylesOf(conflict)}
          onChoose={(field, side) => setChoices(choices.with(side, [[conflict, field]]))}
        />
      ))}
      <Pager start={start} size={PAGE} count={conflicts.length} onMove={setPlace} />
    </Modal>
  )
}

/** Opens when a save meets someone else's changes, has the person choose what to keep, and saves again. */
export const ConflictDialog = /* @__PURE__ */ withRef(PlainConflictDialog)
