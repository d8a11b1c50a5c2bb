'use client'
import { type RefObject, useCallback, useEffect, useRef, useState } from 'react'
import { commitPendingEdits, countUnsavedRows } from '../../binding/contract.js'
import type { DataSet, Schema } from '../../data/contract.js'
import {
  fieldShowing,
  focusFault,
  usePendingChanges,
  useSelected,
  useSettings,
  useStableCallback,
} from '../../react/contract.js'
import { showInGrid } from '../grid/mounted-grids.js'
import type { Notice } from '../status/notices.js'
import { onSaveRequest } from './save-requests.js'
import { type Failure, isAboutTyping } from './use-failure.js'

/** What a navigator needs of an adapter. A `RestAdapter` is one. */
export interface SavingAdapter<S extends Schema = Schema> {
  /** The data set whose unsaved rows are counted. */
  readonly dataSet: DataSet<S>
  /** A call during another save must wait for it, and then send what is left. */
  save(): Promise<{ readonly inserted: number; readonly updated: number; readonly deleted: number }>
  /** Makes the loads that have failed again. */
  retry?(): void
  /** The adapter's state. */
  readonly store: {
    getState(): {
      readonly saving: boolean
      readonly loading: boolean
      readonly error?: unknown
      readonly loadError?: unknown
      readonly unsettled?: boolean
      readonly offline?: boolean
    }
    subscribe(listener: () => void): () => void
  }
}

interface Saving {
  readonly save: () => void
  readonly canSave: boolean
  readonly unsaved: number
  readonly saving: boolean
  readonly loading: boolean
  /** A save is waiting for the connection. */
  readonly offline: boolean
  /** The server may or may not have the last save. */
  readonly unsettled: boolean
  /** Why a load failed that can be made again. */
  readonly loadError: unknown
  /** Why a fill, or a save from elsewhere, failed. */
  readonly adapterError: unknown
  readonly dismiss: () => void
}

/** Saves through an adapter when asked to, or on Ctrl+S anywhere on the page. */
export function useSave(
  adapter: SavingAdapter | undefined,
  failure: Failure,
  navigator: RefObject<Element | null>,
  { say, onRefused }: { say: (notice: Notice | undefined) => void; onRefused: () => void },
): Saving {
  const { strings } = useSettings()
  const { dataSet, store } = adapter ?? {}
  const unsaved = usePendingChanges(dataSet)
  const state = useSelected(
    useCallback((listener) => store?.subscribe(listener) ?? (() => {}), [store]),
    () => {
      const {
        saving = false,
        loading = false,
        error,
        loadError,
        unsettled,
        offline = false,
      } = store?.getState() ?? {}
      return { saving, loading, error, loadError, unsettled, offline }
    },
  )
  const [seenError, setSeenError] = useState<unknown>()
  if (seenError && seenError !== state.error) {
    // The adapter has withdrawn its error, as it does once a conflict is resolved.
    setSeenError(undefined)
    failure.clear()
  }
  const [unsent, setUnsent] = useState<unknown>()
  if (unsent && unsaved === 0 && !state.unsettled) {
    // All that could not be saved has been taken back.
    setUnsent(undefined)
    if (failure.error === unsent) failure.clear()
  }
  const running = useRef({ saves: 0, rows: 0 })

  const save = useStableCallback(async (): Promise<void> => {
    if (!adapter) return
    const { core } = adapter.dataSet
    const run = running.current
    if (run.saves++ === 0) run.rows = 0
    failure.clear()
    say(undefined)
    try {
      commitPendingEdits(core)
      // One save is under way and another waits for it, and that one will take what was just committed.
      if (run.saves > 2) return
      const { inserted, updated, deleted } = await adapter.save()
      run.rows += inserted + updated + deleted
      if (run.saves === 1 && countUnsavedRows(core) === 0) failure.clear()
      // The server is back, so no list need stay short of rows.
      if (run.rows > 0) adapter.retry?.()
      say({ text: strings.saved(run.rows), tone: 'done' })
    } catch (error) {
      say(undefined)
      setUnsent(error)
      if (!isAboutTyping(error)) onRefused()
      setSeenError(adapter.store.getState().error)
      // Without an answer, "Not saved" would be more than anyone knows.
      failure.fail(error, adapter.store.getState().unsettled ? undefined : strings.saveFailed)
      const field = fieldShowing(error)
      if (field) focusFault(field.source)
      else showInGrid(error)
    } finally {
      run.saves--
    }
  })
  const ownAdapter = useStableCallback(() => adapter)
  useEffect(
    () => dataSet && onSaveRequest(navigator.current!, ownAdapter, () => void save()),
    [dataSet, navigator, ownAdapter, save],
  )

  const { saving, loading, error, offline } = state
  return {
    ...{ save, unsaved, saving, loading, offline },
    unsettled: Boolean(state.unsettled) && !saving,
    // A save that got no answer must be settled, even if its changes have been taken back since.
    canSave: (!saving || offline) && (unsaved > 0 || Boolean(state.unsettled)),
    loadError: state.loadError,
    adapterError: error === seenError ? undefined : error,
    dismiss: () => setSeenError(error),
  }
}
