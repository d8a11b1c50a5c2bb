import type { ChangeEvent, FocusEvent, KeyboardEvent } from 'react'
import type { TextElement } from './page.js'

/** What a text input asks of the field behind it. */
export interface TextActions {
  setText(text: string): void
  writeValue(): boolean
  revert(): boolean
  /** Gives the text to edit, where that differs from the text on show. */
  focus(): string | undefined
  blur(): void
}

/** The events that make a text input edit a field. */
export interface TextHandlers {
  onChange(event: ChangeEvent<TextElement>): void
  onFocus(event: FocusEvent<TextElement>): void
  onBlur(): void
  onKeyDown(event: KeyboardEvent<TextElement>): void
}

/** Whether a key belongs to an input method. Safari tells so only by the key code of the closing Enter. */
export function isComposing({ nativeEvent }: KeyboardEvent): boolean {
  return nativeEvent.isComposing || nativeEvent.keyCode === 229
}

export function textHandlers(field: TextActions, writesOnEnter = true): TextHandlers {
  return {
    onChange: (event) => field.setText(event.target.value),
    onFocus({ target }) {
      const text = field.focus()
      if (text === undefined || text === target.value) return
      // Left to React, the new text would come later and drop the selection that Tab makes. A click sets its own.
      target.value = text
      if (!target.matches(':active')) target.select()
    },
    onBlur: () => field.blur(),
    onKeyDown(event) {
      if (isComposing(event) || event.defaultPrevented) return
      if (event.key === 'Enter' && writesOnEnter && event.currentTarget.tagName !== 'TEXTAREA') {
        if (!field.writeValue()) event.preventDefault()
      } else if (event.key === 'Escape' && field.revert()) {
        // The next Esc is the one that closes a dialog.
        event.preventDefault()
        event.stopPropagation()
      }
    },
  }
}
