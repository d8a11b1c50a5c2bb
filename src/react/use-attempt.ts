'use client'
import { useCallback } from 'react'
import { fieldShowing } from './field-registry.js'
import { useErrorReporter } from './settings.js'

/** Gives a function that runs an action and never throws. An error that no field shows goes to `onError`. */
export function useAttempt(): <Result>(action: () => Result) => Result | undefined {
  const reportError = useErrorReporter()
  return useCallback(
    (action) => {
      try {
        return action()
      } catch (error) {
        if (!fieldShowing(error)) reportError(error)
        return undefined
      }
    },
    [reportError],
  )
}
