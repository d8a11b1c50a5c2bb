'use client'
import { useCallback, useEffect, useState } from 'react'
import { countUnsavedRows } from '../binding/contract.js'
import { DataSet, type Schema } from '../data/contract.js'
import { useSettings } from './settings.js'
import { useSelected } from './use-selected.js'

/** One data set for the life of the component. `load` can give it its first rows, and must do nothing else. */
export function useDataSet<const S extends Schema>(
  schema: S,
  load?: (dataSet: DataSet<S>) => void,
): DataSet<S> {
  const [dataSet] = useState(() => {
    const created = new DataSet(schema)
    load?.(created)
    return created
  })
  return dataSet
}

/** How many rows a save would send now, counting a row whose only change is text still being typed. */
export function usePendingChanges<S extends Schema>(dataSet: DataSet<S> | undefined): number {
  return useSelected(
    useCallback((listener) => dataSet?.subscribe(listener) ?? (() => {}), [dataSet]),
    () => (dataSet ? countUnsavedRows(dataSet.core) : 0),
  )
}

/**
 * Has the browser warn before the page is closed or reloaded with unsaved changes. For a router's own
 * navigation, call the result: it asks if there are any, and tells whether to go on.
 */
export function useLeaveGuard<S extends Schema>(dataSet: DataSet<S>): () => boolean {
  const { confirmLeave } = useSettings().strings
  useEffect(() => {
    const warn = (event: BeforeUnloadEvent): void => {
      if (countUnsavedRows(dataSet.core) > 0) event.preventDefault()
    }
    window.addEventListener('beforeunload', warn)
    return () => window.removeEventListener('beforeunload', warn)
  }, [dataSet])
  return useCallback(
    () => countUnsavedRows(dataSet.core) === 0 || window.confirm(confirmLeave),
    [dataSet, confirmLeave],
  )
}
