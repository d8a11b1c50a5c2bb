'use client'
import { useCallback, useMemo, useSyncExternalStore } from 'react'
import type { DataSet } from '../../data/contract.js'

const REFRESH_MILLISECONDS = 100

function perChange<Value>(dataSet: DataSet, read: () => Value): { get: () => Value; expire: () => void } {
  let kept: { value: Value; revision: number } | undefined
  let isDue = false
  return {
    get() {
      const { revision } = dataSet.core.log
      if (!kept || (isDue && revision !== kept.revision)) kept = { value: read(), revision }
      isDue = false
      return kept.value
    },
    expire: () => void (isDue = true),
  }
}

/** Reads again after the data set changes, a few times a second at most, so that watching does not slow the work. */
export function useLive<Value>(dataSet: DataSet, read: () => Value): Value {
  const reading = useMemo(() => perChange(dataSet, read), [dataSet, read])
  const subscribe = useCallback(
    (listener: () => void) => {
      let timer: ReturnType<typeof setTimeout> | undefined
      const refresh = (): void => {
        timer = undefined
        reading.expire()
        listener()
      }
      refresh()
      const stop = dataSet.subscribe(() => (timer ??= setTimeout(refresh, REFRESH_MILLISECONDS)))
      return () => {
        stop()
        clearTimeout(timer)
      }
    },
    [dataSet, reading],
  )
  return useSyncExternalStore(subscribe, reading.get, reading.get)
}
