'use client'
import { type RefObject, useEffect, useState } from 'react'

const NOTICE = 'rowbind:notice'

/** Has a dialog show a text, or with undefined stop. It tells whether this is a dialog that can. */
export function showInDialog(dialog: Element, text: string | undefined): boolean {
  return !dialog.dispatchEvent(new CustomEvent(NOTICE, { detail: text, bubbles: true, cancelable: true }))
}

/** What a modal dialog has been asked to show, since the page behind it is out of reach. Typing clears it. */
export function useDialogNotice(dialog: RefObject<HTMLElement | null>): string | undefined {
  const [text, setText] = useState<string>()
  useEffect(() => {
    const listener = (event: Event): void => {
      if (!dialog.current?.contains(event.target as Node)) return
      if (event.type === NOTICE) event.preventDefault()
      setText(event.type === NOTICE ? ((event as CustomEvent).detail ?? undefined) : undefined)
    }
    const types = [NOTICE, 'input']
    for (const type of types) document.addEventListener(type, listener)
    return () => types.forEach((type) => document.removeEventListener(type, listener))
  }, [dialog])
  return text
}
