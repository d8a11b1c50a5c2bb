'use client'
import { type ComponentProps, type KeyboardEvent, type ReactElement, useRef } from 'react'
import { flushSync } from 'react-dom'
import type { BindingSource } from '../../binding/contract.js'
import type { DataRow, Schema, Shape } from '../../data/contract.js'
import {
  fieldShowing,
  fieldsOf,
  focusFirst,
  useFromSource,
  useSettings,
  withRef,
} from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { enterGridForEntry, showInGrid } from '../grid/mounted-grids.js'
import { Button, keepFocus } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import type { PartClasses } from '../parts/part-classes.js'
import { rowName } from '../parts/row-name.js'
import { withHandlers } from '../parts/with-handlers.js'
import { tellRemoval } from '../status/removal.js'
import { cancelOrRevert, canRevertRow } from './edit-commands.js'
import { PositionBox } from './position-box.js'
import { useNavigatorStatus } from './use-navigator-status.js'
import type { SavingAdapter } from './use-save.js'
import { useWorkingSource } from './use-working-source.js'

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
  /** The user wants to see an unsaved or undone row. One that this page shows is current by then. For another, open its screen. */
  onGoTo?: (row: DataRow) => void
  /** Classes for the toolbar, and for its end, which holds the status and Save. */
  classNames?: PartClasses<'toolbar' | 'end'>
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

function PlainBindingNavigator<T extends Shape, S extends Schema>(
  props: BindingNavigatorProps<T, S>,
): ReactElement
function PlainBindingNavigator(props: BindingNavigatorProps): ReactElement {
  const { source, adapter, history, onGoTo, children, className, classNames: classes, style, ...rest } = props
  const settings = useSettings()
  const { strings } = settings
  const element = useRef<HTMLDivElement>(null)
  const state = useFromSource(source, () => {
    const { position, count, isNew, allowNew, allowEdit } = source.store.getState()
    const { explicitEdit, tracker, edit } = source
    return {
      ...{ position, count, allowNew, explicitEdit },
      isExplicitlyEditing: explicitEdit && (isNew || Boolean(edit?.begun)),
      canEdit: count > 0 && allowEdit,
      hasEdit: tracker.hasEdit,
      canRevert: canRevertRow(source),
    }
  })
  const { source: working, mayChange } = useWorkingSource(source, element)
  const { canDelete, canRevert, subject } = useFromSource(working, () => {
    const { current } = working
    const { allowRemove } = working.store.getState()
    return {
      canDelete: mayChange && current !== undefined && (allowRemove || current.isNew),
      canRevert: mayChange && canRevertRow(working),
      subject: current && working !== source ? rowName(current.row, settings) : undefined,
    }
  })
  const { failure, say, saving, steps, inside, below } = useNavigatorStatus(
    { source, adapter, history, onGoTo },
    element,
  )
  const { position, count, isExplicitlyEditing: isHeld } = state

  const run = (action: () => unknown, word?: (reason: string) => string): boolean => {
    try {
      failure.clear()
      action()
      return true
    } catch (error) {
      say(undefined)
      if (word || fieldShowing(error) || !showInGrid(error)) failure.fail(error, word)
      return false
    }
  }
  const startTyping = (action: () => unknown): void => {
    // The fields can take the focus only once they have rendered as editable.
    if (!flushSync(() => run(action))) return
    if (!focusFirst(fieldsOf(source).filter((field) => field.isEntry()))) enterGridForEntry(source)
  }
  const remove = (): void =>
    say(tellRemoval(working, [working.current!.row], settings, () => working.removeCurrent()))
  const cancel = (): void => {
    cancelOrRevert(!state.hasEdit && canRevert ? working : source)
    say(undefined)
  }
  const move = (name: 'first' | 'previous' | 'next' | 'last', to: number): ReactElement => (
    <Button
      variant="quiet"
      icon={name}
      iconOnly
      repeats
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
      repeats
      aria-keyshortcuts={keys}
      disabled={!isPossible}
      onMouseDown={keepFocus}
      onClick={steps[name]}
    >
      {strings[name]}
    </Button>
  )
  return (
    <div
      ref={element}
      className={classNames('rb-navigator', className)}
      style={style}
      data-saving={saving.saving || undefined}
      data-unsaved={saving.unsaved > 0 || undefined}
    >
      <div
        role="toolbar"
        aria-label={strings.navigator}
        {...withHandlers(rest, { onKeyDown: moveFocus })}
        className={classNames('rb-toolbar', classes?.toolbar)}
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
            title={subject}
            disabled={isHeld || !canDelete}
            onClick={() => run(remove, strings.deleteFailed)}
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
            disabled={!(state.hasEdit || state.canRevert || canRevert)}
            onMouseDown={keepFocus}
            onClick={() => run(cancel)}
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
        <div className={classNames('rb-toolbar-end', classes?.end)}>
          {inside}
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
      {below}
    </div>
  )
}

/** A toolbar that moves through a source, and adds, deletes, cancels and saves. Its children follow the buttons. */
export const BindingNavigator = /* @__PURE__ */ withRef(PlainBindingNavigator)
