import type { DOMAttributes, KeyboardEvent } from 'react'
import { isComposing } from '../../../react/contract.js'
import type { GridModel } from '../grid-model.js'
import { handleKey, type Key } from '../interaction/keys.js'
import { controlIn, isInControl, isOwn, isRightToLeft } from './cells.js'
import { takesComposition } from './composition.js'

const MIRRORED: Readonly<Record<string, string>> = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }

function keyOf(event: KeyboardEvent<HTMLElement>): Key {
  const { key, code, shiftKey: shift, altKey: alt, ctrlKey, metaKey } = event
  // AltGr arrives as Ctrl and Alt, and types a character, as Option does.
  const ctrl = (ctrlKey && !alt) || metaKey
  const text = [...key].length === 1 && !ctrl && (!alt || ctrlKey || !/[a-z\d]/i.test(key)) ? key : undefined
  // On a keyboard without Latin letters a shortcut goes by the key's place.
  const letter = /^[a-z]$/i.test(key) ? key : /^Key(.)$/.exec(code)?.[1]
  const named = ctrl && letter ? letter.toLowerCase() : key
  return {
    key: (key in MIRRORED && isRightToLeft(event.currentTarget) && MIRRORED[key]) || named,
    ctrl,
    shift,
    alt,
    text,
  }
}

/** Whether a key pressed in a filter, an editor or a custom cell's control is that control's own. */
function isForControl(control: HTMLElement, { key, shift, alt, ctrl }: Key, model: GridModel): boolean {
  const isVertical = key === 'ArrowUp' || key === 'ArrowDown'
  if (model.editing.open) {
    if (control.matches('textarea')) return isVertical || (key === 'Enter' && shift)
    return isVertical && !control.matches('input[type=text]')
  }
  if (model.active.spot !== 'filter') return !isVertical || control.matches('input, textarea, select')
  if (shift || alt || ctrl) return key !== 'Tab'
  const { selectionStart: from = 0, selectionEnd: to = 0, value } = control as HTMLInputElement
  const length = control.matches('input') ? value.length : 0
  return !(
    isVertical ||
    key === 'Tab' ||
    (key === 'ArrowLeft' && to === 0) ||
    (key === 'ArrowRight' && from === length)
  )
}

export function keyHandlers(
  model: GridModel,
): Pick<DOMAttributes<HTMLElement>, 'onKeyDown' | 'onKeyDownCapture'> {
  const perform = (event: KeyboardEvent, key: Key): void => {
    // Undefined is a refusal, which also uses up the key.
    const isHandled = /^(Shift|Control|Alt|Meta)$/.test(key.key)
      ? false
      : model.press(() => handleKey(model, key))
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
      if (!closesList) perform(event, keyOf(event))
    },
    onKeyDown(event) {
      const { target, currentTarget: grid } = event
      if (event.defaultPrevented || !isOwn(grid, target)) return
      const inControl = isInControl(target)
      if (isComposing(event)) {
        if (!inControl && !takesComposition(target)) model.run(() => model.editing.start(''))
        return
      }
      const key = keyOf(event)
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
