import type { DOMAttributes, KeyboardEvent } from 'react'
import {
  characterOf,
  decimalMarkOf,
  hasCommand,
  isComposing,
  isDecimalKey,
  isModifier,
  isTextElement,
  shortcutOf,
} from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'
import { handleKey, type Key } from '../interaction/keys.js'
import { controlIn, isInControl, isOwn, isRightToLeft } from './cells.js'
import { takesComposition } from './composition.js'

const MIRRORED: Readonly<Record<string, string>> = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }

function keyOf(event: KeyboardEvent<HTMLElement>, { editing }: Parts<'editing'>): Key {
  const { key, shiftKey: shift, altKey: alt } = event
  const ctrl = hasCommand(event)
  const column = isDecimalKey(event) && !ctrl ? editing.target : undefined
  const text = column?.kind === 'number' ? decimalMarkOf(column.wording.locale) : characterOf(event)
  const named = shortcutOf(event) ?? key
  return {
    key: (key in MIRRORED && isRightToLeft(event.currentTarget) && MIRRORED[key]) || named,
    code: event.code,
    ctrl,
    shift,
    alt,
    text,
  }
}

/** Whether a left or right arrow has no more text to go through. */
function isAtEdge(control: HTMLElement, key: string): boolean {
  if (!isTextElement(control)) return true
  return key === 'ArrowLeft' ? control.selectionEnd === 0 : control.selectionStart === control.value.length
}

/** Whether a key pressed in a filter, an editor or a custom cell's control is that control's own. */
function isForControl(
  control: HTMLElement,
  { key, shift, alt, ctrl }: Key,
  model: Parts<'active' | 'editing'>,
): boolean {
  const isVertical = key === 'ArrowUp' || key === 'ArrowDown'
  const isSideways = key === 'ArrowLeft' || key === 'ArrowRight'
  const { open } = model.editing
  if (open) {
    // An entry that began by typing ends at its edge, as in a spreadsheet. Otherwise the next would be joined to it.
    if (isSideways)
      return open.initialText === undefined || !isTextElement(control) || !isAtEdge(control, key)
    if (control.matches('textarea')) return isVertical || (key === 'Enter' && shift)
    return isVertical && !control.matches('input[type=text]')
  }
  if (model.active.spot !== 'filter') return !isVertical || control.matches('input, textarea, select')
  if (shift || alt || ctrl) return key !== 'Tab'
  return !(isVertical || key === 'Tab' || (isSideways && isAtEdge(control, key)))
}

export function keyHandlers(
  model: Parts<
    | 'table'
    | 'query'
    | 'focus'
    | 'active'
    | 'editing'
    | 'refusals'
    | 'work'
    | 'host'
    | 'features'
    | 'run'
    | 'press'
  >,
): Pick<DOMAttributes<HTMLElement>, 'onKeyDown' | 'onKeyDownCapture'> {
  const perform = (event: KeyboardEvent, key: Key): void => {
    // Undefined is a refusal, which also uses up the key.
    const isHandled = isModifier(key.key) ? false : model.press(() => handleKey(model, key))
    if (isHandled === false) return
    event.preventDefault()
    // A dialog around the grid must not close on the Esc that cancels an edit.
    if (key.key === 'Escape') event.stopPropagation()
  }
  return {
    // One Esc drops the text and closes the editor, where a form's control would do only the first.
    onKeyDownCapture(event) {
      const { target, currentTarget: grid } = event
      if (event.key !== 'Escape' || !model.editing.open || isComposing(event) || !isOwn(grid, target)) return
      const closesList = target.matches('[aria-expanded=true]') && !model.editing.isTyping
      if (!closesList) perform(event, keyOf(event, model))
    },
    onKeyDown(event) {
      const { target, currentTarget: grid } = event
      if (event.defaultPrevented || !isOwn(grid, target)) return
      const inControl = isInControl(target)
      if (isComposing(event)) {
        if (!inControl && !takesComposition(target)) model.run(() => model.editing.start(''))
        return
      }
      const key = keyOf(event, model)
      const isPlainCell =
        model.active.item && !model.editing.open && !model.editing.target && target.matches('.rb-grid-cell')
      const inner =
        isPlainCell && !key.ctrl && (key.key === 'Enter' || key.key === 'F2') ? controlIn(target) : null
      const outer =
        inControl && key.key === 'Escape' && !model.editing.open
          ? target.closest<HTMLElement>('.rb-grid-cell[tabindex]')
          : null
      if (inner ?? outer) {
        event.preventDefault()
        event.stopPropagation()
        ;(inner ?? outer)!.focus()
      } else if (!inControl || !isForControl(target, key, model)) perform(event, key)
    },
  }
}
