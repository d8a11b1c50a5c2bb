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
import { enterGridForEntry, forestOf, showInGrid } from '../grid/mounted-grids.js'
import { keepFocus } from '../parts/button.js'
import { classNames } from '../parts/class-names.js'
import type { PartClasses } from '../parts/part-classes.js'
import { rowName } from '../parts/row-name.js'
import { withHandlers } from '../parts/with-handlers.js'
import { tellRemoval } from '../status/removal.js'
import { cancelOrRevert, canRevertRow } from './edit-commands.js'
import { type Actions, DEFAULT_BUTTONS, type NavigatorButton, NavigatorButtons } from './navigator-buttons.js'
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
  /** The buttons, in order: ours by name, `|` for a gap, and your own as elements or as functions of the actions. */
  buttons?: readonly NavigatorButton[]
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
  const {
    source,
    adapter,
    history,
    onGoTo,
    buttons = DEFAULT_BUTTONS,
    children,
    className,
    classNames: classes,
    style,
    ...rest
  } = props
  const settings = useSettings()
  const { strings } = settings
  const element = useRef<HTMLDivElement>(null)
  const state = useFromSource(source, () => {
    const { position, count, isNew, allowNew, allowEdit } = source.store.getState()
    const { explicitEdit, tracker, edit } = source
    return {
      ...{ count, allowNew, explicitEdit },
      // Beside a tree, it goes through the rows from top to bottom.
      position: forestOf(source)?.ranks[position] ?? position,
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
  const move = (name: 'first' | 'previous' | 'next' | 'last', to: number): Actions['first'] => ({
    label: strings[name],
    disabled: isHeld || to < 0 || to >= count || to === position,
    run: () => void run(() => source.moveTo(forestOf(source)?.order[to] ?? to)),
    look: { icon: name, iconOnly: true, repeats: true },
  })
  const travel = (name: 'undo' | 'redo', isPossible: boolean, keys: string): Actions['undo'] => ({
    label: strings[name],
    disabled: !isPossible,
    run: steps[name],
    look: history && {
      icon: name,
      iconOnly: true,
      repeats: true,
      'aria-keyshortcuts': keys,
      onMouseDown: keepFocus,
    },
  })
  const actions: Actions = {
    first: move('first', 0),
    previous: move('previous', position - 1),
    next: move('next', position + 1),
    last: move('last', count - 1),
    add: {
      label: strings.add,
      disabled: isHeld || !state.allowNew,
      run: () => startTyping(() => source.addNew()),
      look: { icon: 'add' },
    },
    delete: {
      label: strings.delete,
      disabled: isHeld || !canDelete,
      run: () => void run(remove, strings.deleteFailed),
      look: { icon: 'delete', title: subject },
    },
    edit: {
      label: isHeld ? strings.update : strings.edit,
      disabled: !isHeld && !state.canEdit,
      run: () => void (isHeld ? run(() => source.endEdit()) : startTyping(() => source.beginEdit())),
      look: state.explicitEdit
        ? { variant: isHeld ? 'primary' : 'quiet', icon: isHeld ? 'check' : 'edit' }
        : undefined,
    },
    cancel: {
      label: strings.cancel,
      disabled: !(state.hasEdit || state.canRevert || canRevert),
      run: () => void run(cancel),
      look: { icon: history ? 'close' : 'undo', onMouseDown: keepFocus },
    },
    undo: travel('undo', steps.canUndo, 'Control+Z'),
    redo: travel('redo', steps.canRedo, 'Control+Shift+Z Control+Y'),
    save: {
      label: strings.save,
      disabled: isHeld || !saving.canSave,
      run: saving.save,
      look: adapter && { variant: 'primary', icon: 'save', 'aria-keyshortcuts': 'Control+S' },
    },
  }
  const positionBox = (
    <PositionBox
      {...{ position, count }}
      disabled={isHeld || count === 0}
      onMove={(to) => move('next', to).run()}
    />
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
        <NavigatorButtons
          {...{ buttons, actions }}
          position={positionBox}
          status={inside}
          endClassName={classes?.end}
        >
          {children}
        </NavigatorButtons>
      </div>
      {below}
    </div>
  )
}

/** A toolbar that moves through a source, and adds, deletes, cancels and saves. Its children follow the buttons. */
export const BindingNavigator = /* @__PURE__ */ withRef(PlainBindingNavigator)
