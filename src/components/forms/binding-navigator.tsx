'use client'
import { type ComponentProps, type KeyboardEvent, type ReactElement, useRef } from 'react'
import { flushSync } from 'react-dom'
import type { BindingSource } from '../../binding/contract.js'
import { changedElsewhere, type Schema, type Shape } from '../../data/contract.js'
import {
  errorText,
  fieldShowing,
  fieldsOf,
  focusFirst,
  useFromSource,
  useSettings,
} from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { enterGridForEntry, showInGrid } from '../grid/mounted-grids.js'
import { useUndo } from '../history/use-undo.js'
import { Button, keepFocus } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import { Icon } from '../parts/icon.js'
import { withHandlers } from '../parts/with-handlers.js'
import { Alert } from './alert.js'
import { cancelOrRevert, canRevertRow } from './edit-commands.js'
import { PositionBox } from './position-box.js'
import { SaveProblems, useOpenIssues } from './save-problems.js'
import { useFailure } from './use-failure.js'
import { type SavingAdapter, useSave } from './use-save.js'

/** The props of `BindingNavigator`. `className` and `style` go to its outermost element, others to its toolbar. */
export interface BindingNavigatorProps<
  T extends Shape = Shape,
  S extends Schema = Schema,
> extends ComponentProps<'div'> {
  /** The binding source to move through and change. */
  source: BindingSource<T>
  /** Adds Save, Ctrl+S and the count of unsaved rows. */
  adapter?: SavingAdapter<S>
  /** Adds Undo and Redo, and their keys. */
  history?: UndoHistory
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const { key, target, currentTarget: toolbar } = event
  const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0
  const buttons = [...toolbar.querySelectorAll<HTMLElement>('button:enabled:not([tabindex="-1"])')]
  const index = buttons.indexOf(target as HTMLElement)
  if (step === 0 || index < 0 || event.defaultPrevented) return
  event.preventDefault()
  const forward = getComputedStyle(toolbar).direction === 'rtl' ? -step : step
  buttons.at((index + forward) % buttons.length)!.focus()
}

/** A toolbar that moves through a source, and adds, deletes, cancels and saves. Its children follow the buttons. */
export function BindingNavigator<T extends Shape, S extends Schema>(
  props: BindingNavigatorProps<T, S>,
): ReactElement
export function BindingNavigator(props: BindingNavigatorProps): ReactElement {
  const { source, adapter, history, children, className, style, ...rest } = props
  const { strings } = useSettings()
  const state = useFromSource(source, () => {
    const { position, count, isNew, allowNew, allowEdit, allowRemove, loading, loadError } =
      source.store.getState()
    const { explicitEdit, tracker, edit } = source
    return {
      ...{ position, count, allowNew, loading, loadError, explicitEdit },
      isExplicitlyEditing: explicitEdit && (isNew || Boolean(edit?.begun)),
      elsewhere: source.current && changedElsewhere(source.current.row),
      canEdit: count > 0 && allowEdit,
      canDelete: count > 0 && (allowRemove || isNew),
      canCancel: tracker.hasEdit || canRevertRow(source),
    }
  })
  const failure = useFailure(source)
  const element = useRef<HTMLDivElement>(null)
  const saving = useSave(adapter, failure, element)
  const steps = useUndo(history, source)
  const { position, count, isExplicitlyEditing: isHeld } = state

  const run = (action: () => unknown, word?: (reason: string) => string): boolean => {
    try {
      failure.clear()
      action()
      return true
    } catch (error) {
      if (word || fieldShowing(error) || !showInGrid(error)) failure.fail(error, word)
      return false
    }
  }
  const startTyping = (action: () => unknown): void => {
    // The fields can take the focus only once they have rendered as editable.
    if (!flushSync(() => run(action))) return
    if (!focusFirst(fieldsOf(source).filter((field) => field.isEntry()))) enterGridForEntry(source)
  }
  const move = (name: 'first' | 'previous' | 'next' | 'last', to: number): ReactElement => (
    <Button
      variant="quiet"
      icon={name}
      iconOnly
      disabled={isHeld || to < 0 || to >= count || to === position}
      onClick={() => run(() => source.moveTo(to))}
    >
      {strings[name]}
    </Button>
  )
  const travel = (name: 'undo' | 'redo', isPossible: boolean, keys: string): ReactElement => (
    <Button
      variant="quiet"
      icon={name}
      iconOnly
      aria-keyshortcuts={keys}
      disabled={!isPossible}
      onMouseDown={keepFocus}
      onClick={steps[name]}
    >
      {strings[name]}
    </Button>
  )
  const busy = saving.saving
    ? strings[saving.offline ? 'offline' : 'saving']
    : saving.loading || state.loading
      ? strings.listLoading
      : undefined
  const loadError = state.loadError === undefined ? undefined : errorText(state.loadError, strings)
  const error = failure.error ?? saving.adapterError
  const issues = useOpenIssues(error, source)
  const message = issues || !error ? undefined : (failure.text ?? errorText(error, strings))
  const problem = steps.problem ?? (issues?.length ? <SaveProblems {...{ issues, source }} /> : message)
  const status = busy ?? saving.result ?? steps.done
  const standing = saving.offline ? strings.offlineSave : saving.unsettled && strings.outcomeUnknown
  const dismiss = (): void => {
    if (steps.problem) return steps.dismiss()
    failure.clear()
    saving.dismiss()
  }
  return (
    <div ref={element} className={classNames('rb-navigator', className)} style={style}>
      <div
        role="toolbar"
        aria-label={strings.navigator}
        {...withHandlers(rest, { onKeyDown: moveFocus })}
        className="rb-toolbar"
      >
        <div className="rb-toolbar-group">
          {move('first', 0)}
          {move('previous', position - 1)}
          <PositionBox
            {...{ position, count }}
            disabled={isHeld || count === 0}
            onMove={(to) => run(() => source.moveTo(to))}
          />
          {move('next', position + 1)}
          {move('last', count - 1)}
        </div>
        <div className="rb-toolbar-group rb-toolbar-commands">
          <Button
            variant="quiet"
            icon="add"
            disabled={isHeld || !state.allowNew}
            onClick={() => startTyping(() => source.addNew())}
          >
            {strings.add}
          </Button>
          <Button
            variant="quiet"
            icon="delete"
            disabled={isHeld || !state.canDelete}
            onClick={() => run(() => source.removeCurrent(), strings.deleteFailed)}
          >
            {strings.delete}
          </Button>
          {state.explicitEdit && (
            <Button
              variant={isHeld ? 'primary' : 'quiet'}
              icon={isHeld ? 'check' : 'edit'}
              disabled={!isHeld && !state.canEdit}
              onClick={() => (isHeld ? run(() => source.endEdit()) : startTyping(() => source.beginEdit()))}
            >
              {isHeld ? strings.update : strings.edit}
            </Button>
          )}
          <Button
            variant="quiet"
            icon={history ? 'close' : 'undo'}
            disabled={!state.canCancel}
            onMouseDown={keepFocus}
            onClick={() => run(() => cancelOrRevert(source))}
          >
            {strings.cancel}
          </Button>
        </div>
        {history && (
          <div className="rb-toolbar-group">
            {travel('undo', steps.canUndo, 'Control+Z')}
            {travel('redo', steps.canRedo, 'Control+Shift+Z Control+Y')}
          </div>
        )}
        {children && <div className="rb-toolbar-group">{children}</div>}
        <div className="rb-toolbar-end">
          <span role="status" className="rb-status" data-done={!busy || undefined}>
            {status && <Icon name={busy ? 'busy' : 'check'} />}
            <span>{status}</span>
          </span>
          {saving.unsaved > 0 && !saving.saving && (
            <span className="rb-unsaved">{strings.unsaved(saving.unsaved)}</span>
          )}
          {adapter && (
            <Button
              variant="primary"
              icon="save"
              aria-keyshortcuts="Control+S"
              disabled={isHeld || !saving.canSave}
              onClick={saving.save}
            >
              {strings.save}
            </Button>
          )}
        </div>
      </div>
      <div aria-live="polite" className="rb-elsewhere-place">
        {state.elsewhere && !problem && (
          <span className="rb-elsewhere">{strings[`${state.elsewhere}ByOther`]}</span>
        )}
      </div>
      <div aria-live="polite">{standing && <p className="rb-offline">{standing}</p>}</div>
      <Alert text={problem ?? loadError} onDismiss={problem ? dismiss : undefined} />
    </div>
  )
}
