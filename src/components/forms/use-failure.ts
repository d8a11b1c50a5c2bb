'use client'
import { useState } from 'react'
import type { CurrencyManager } from '../../binding/currency-manager.js'
import { errorText } from '../../react/error-text.js'
import { fieldShowing } from '../../react/field-registry.js'
import { useSettings } from '../../react/settings.js'
import { useFromSource } from '../../react/use-selected.js'

export interface Failure {
  /** What to show in an alert. */
  readonly text: string | undefined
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
    fail(error, word) {
      const isFields = fieldShowing(error) !== undefined
      const reason = errorText(error, strings)
      setFailure(isFields && !word ? undefined : { error, isFields, text: word?.(reason) ?? reason })
      if (!isFields) reportError(error, true)
    },
    clear: () => setFailure(undefined),
  }
}
