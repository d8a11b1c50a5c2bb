'use client'
import { useState } from 'react'
import { type Field, textHandlers } from '../../react/contract.js'
import { sameValue } from '../../values/contract.js'

export type TextField = Pick<
  Field,
  | 'caption'
  | 'error'
  | 'required'
  | 'readOnly'
  | 'hasRow'
  | 'isTyping'
  | 'text'
  | 'setText'
  | 'writeValue'
  | 'revert'
  | 'register'
  | 'inputProps'
>

function register(): void {}

/** Typed text as a binding would hold it, for a control with no source. `take` throws to refuse the text. */
export function useUnboundField(value: unknown, shown: string, take: (text: string) => void): TextField {
  const [typed, setTyped] = useState<{ text: string; error?: string }>()
  const [last, setLast] = useState({ value })
  if (!sameValue(last.value, value)) {
    setLast({ value })
    if (typed?.error !== undefined) setTyped(undefined)
  }
  const setText = (text: string): void => setTyped({ text })
  const revert = (): boolean => {
    setTyped(undefined)
    return typed !== undefined
  }
  const writeValue = (): boolean => {
    if (!typed) return true
    try {
      if (typed.text !== shown) take(typed.text)
      setTyped(undefined)
      return true
    } catch (error) {
      setTyped({ text: typed.text, error: (error as Error).message })
      return false
    }
  }
  const text = typed?.text ?? shown
  return {
    ...{ caption: '', required: false, readOnly: false, hasRow: true },
    ...{ text, isTyping: typed !== undefined, error: typed?.error, setText, writeValue, revert, register },
    inputProps: {
      ...textHandlers({ setText, writeValue, revert, focus: () => undefined, blur: writeValue }),
      ...{
        ref: register,
        value: text,
        readOnly: false,
        'aria-invalid': undefined,
        'aria-required': undefined,
      },
    },
  }
}
