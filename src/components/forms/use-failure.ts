'use client'
import { useState } from 'react'
import { SaveError } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import { errorText, fieldShowing, useFromSource, useSettings } from '../../react/contract.js'

export interface Failure {
  /** What to show in an alert. */
  readonly text: string | undefined
  readonly error: unknown
  /** Reports an error. With `word`, it is put in the alert even if a field shows it too. */
  readonly fail: (error: unknown, word?: (reason: string) => string) => void
  readonly clear: () => void
}

/** The last thing that went wrong in a navigator or a dialog. A field's error goes once that field is mended. */
export function useFailure(source: CurrencyManager): Failure {
  const { strings, reportError } = useSettings()
  const [failure, setFailure] = useState<{ error: unknown; text: string; isFields: boolean }>()
  const isMended = useFromSource(source, () => Boolean(failure?.isFields && !fieldShowing(failure.error)))
  if (isMended) setFailure(undefined)
  return {
    text: failure?.text,
    error: failure?.error,
    fail(error, word) {
      // A save can refuse several rows, and its alert must outlast a move from one to the next.
      const isShown = fieldShowing(error) !== undefined
      const isFields = isShown && !(error instanceof SaveError)
      const reason = errorText(error, strings)
      setFailure(isFields && !word ? undefined : { error, isFields, text: word?.(reason) ?? reason })
      if (!isShown) reportError(error, true)
    },
    clear: () => setFailure(undefined),
  }
}
