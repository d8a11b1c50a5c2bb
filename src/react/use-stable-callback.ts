'use client'
import { useCallback, useInsertionEffect, useRef } from 'react'

/** A function that never changes and calls the latest `callback`. It is not for use while rendering. */
export function useStableCallback<Parameters extends unknown[], Result>(
  callback: (...parameters: Parameters) => Result,
): (...parameters: Parameters) => Result {
  const latest = useRef(callback)
  useInsertionEffect(() => {
    latest.current = callback
  })
  return useCallback((...parameters) => latest.current(...parameters), [])
}
