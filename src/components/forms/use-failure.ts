'use client'
import { useState } from 'react'
import { SaveError } from '../../adapters/contract.js'
import { type CurrencyManager, sourcesOn } from '../../binding/contract.js'
import { DataRow } from '../../data/contract.js'
import { errorText, fieldShowing, useFromSource, useSettings } from '../../react/contract.js'
import { RowbindError } from '../../values/contract.js'

export interface Failure {
  /** What to show in an alert. */
  readonly text: string | undefined
  readonly error: unknown
  /** Reports an error. With `word`, it is put in the alert even if a field shows it too. */
  readonly fail: (error: unknown, word?: (reason: string) => string) => void
  readonly clear: () => void
}

/** Whether an error is about something typed, in a form or a grid, that is still refused. */
export function isAboutTyping(error: unknown): boolean {
  if (error instanceof SaveError) return false
  if (fieldShowing(error)) return true
  const row = error instanceof RowbindError && error.row
  return (
    row instanceof DataRow &&
    sourcesOn(row.table.core).some(({ tracker }) =>
      tracker.edits.some(({ item, errors }) => item.row === row && errors.length > 0),
    )
  )
}

/** The last thing that went wrong in a navigator or a dialog. An error about typing goes once that is mended. */
export function useFailure(source: CurrencyManager): Failure {
  const { strings, reportError } = useSettings()
  const [failure, setFailure] = useState<{ error: unknown; text: string; isTyped: boolean }>()
  const isMended = useFromSource(source, () => Boolean(failure?.isTyped && !isAboutTyping(failure.error)))
  if (isMended) setFailure(undefined)
  return {
    text: failure?.text,
    error: failure?.error,
    fail(error, word) {
      // A save can refuse several rows, and its alert must outlast a move from one to the next.
      const isShown = fieldShowing(error) !== undefined
      const isTyped = isAboutTyping(error)
      const reason = errorText(error, strings)
      setFailure(isShown && isTyped && !word ? undefined : { error, isTyped, text: word?.(reason) ?? reason })
      if (!isShown) reportError(error, true)
    },
    clear: () => setFailure(undefined),
  }
}
