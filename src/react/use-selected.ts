'use client'
import { useCallback, useSyncExternalStore } from 'react'
import { shallow } from 'zustand/vanilla/shallow'
import type { CurrencyManager } from '../binding/contract.js'

export type Subscribe = (listener: () => void) => () => void

export function keptWhileEqual<Value>(read: () => Value): () => Value {
  let kept: { value: Value } | undefined
  return () => {
    const value = read()
    if (!kept || !isSame(kept.value, value)) kept = { value }
    return kept.value
  }
}

/** Rows and other instances are the same only by identity; arrays and plain objects by their parts. */
function isSame(a: unknown, b: unknown): boolean {
  const isPlain = Array.isArray(a) || (a instanceof Object && Object.getPrototypeOf(a) === Object.prototype)
  return isPlain ? shallow(a, b) : Object.is(a, b)
}

/** Reads from something mutable, and renders again only when the result, or a part of it, differs. */
export function useSelected<Value>(subscribe: Subscribe, read: () => Value): Value {
  const getSnapshot = keptWhileEqual(read)
  return useSyncExternalStore(subscribe, getSnapshot, getSnapshot)
}

/** Listens to a source, and keeps it following its data meanwhile. */
export function watchSource(source: CurrencyManager, listener: () => void): () => void {
  const stop = source.subscribe(listener)
  const release = source.tracker.retain()
  return () => {
    stop()
    release()
  }
}

/** As `useSelected`, for anything that can be read from a binding source. */
export function useFromSource<Value>(source: CurrencyManager, read: () => Value): Value {
  return useSelected(
    useCallback((listener) => watchSource(source, listener), [source]),
    read,
  )
}
