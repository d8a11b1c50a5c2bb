'use client'
import { type DOMAttributes, useState } from 'react'
import { isTextElement } from '../../react/contract.js'

const CHANGING_KEYS = ['Backspace', 'Delete', 'ArrowUp', 'ArrowDown', 'F4', 'Process']

/** Whether someone has tried to change a locked control since it got the focus, and the handlers that find out. */
export function useLockAttempts(
  lock: string | undefined,
): [isTried: boolean, DOMAttributes<HTMLElement> | undefined] {
  const [isTried, setTried] = useState(false)
  if (lock === undefined) {
    if (isTried) setTried(false)
    return [false, undefined]
  }
  const note = (): void => setTried(true)
  return [
    isTried,
    {
      onKeyDownCapture({ key, ctrlKey, metaKey }) {
        if (!ctrlKey && !metaKey && ([...key].length === 1 || CHANGING_KEYS.includes(key))) note()
      },
      onClickCapture({ target }) {
        // A click in text only places the caret.
        if (!isTextElement(target as Element) && !(target as Element).matches('.rb-label, .rb-field')) note()
      },
      onPasteCapture: note,
      onCutCapture: note,
      onBlur: () => setTried(false),
    },
  ]
}
