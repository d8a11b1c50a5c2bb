'use client'
import { type ChangeEvent, type KeyboardEvent, useEffect, useState } from 'react'
import { isComposing, useStableCallback } from '../../../react/contract.js'
import type { Parts } from '../grid-parts.js'

/** From this many rows a filter waits for a pause in the typing. */
const LARGE_TABLE = 50_000
const PAUSE_MS = 200

interface FilterInput {
  readonly value: string
  onChange(event: ChangeEvent<HTMLInputElement>): void
  onKeyDown(event: KeyboardEvent): void
  onBlur(): void
}

/** The props of an input that filters as it is typed into. Enter applies it at once, and Esc clears it. */
export function useFilterText(
  model: Parts<'table' | 'run'>,
  applied: string,
  apply: (text: string) => void,
): FilterInput {
  const [waiting, setWaiting] = useState<string>()
  const value = waiting ?? applied
  const settle = useStableCallback((text: string) => {
    setWaiting(undefined)
    if (text !== applied) model.run(() => apply(text))
  })
  useEffect(() => {
    if (waiting === undefined) return undefined
    const timer = setTimeout(() => settle(waiting), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [waiting, settle])
  return {
    value,
    onChange: ({ target }) =>
      (model.table.source.table.rows.count < LARGE_TABLE ? settle : setWaiting)(target.value),
    onBlur: () => settle(value),
    onKeyDown(event) {
      if (isComposing(event) || !(event.key === 'Enter' || (event.key === 'Escape' && value !== ''))) return
      event.preventDefault()
      event.stopPropagation()
      settle(event.key === 'Enter' ? value : '')
    },
  }
}
