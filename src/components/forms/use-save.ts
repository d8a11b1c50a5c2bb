'use client'
import { useCallback, useEffect, useRef, useState } from 'react'
import { commitPendingEdits, countUnsavedRows } from '../../binding/pending-edits.js'
import type { DataSet } from '../../data/data-set.js'
import type { Schema } from '../../data/schema.js'
import { errorText } from '../../react/error-text.js'
import { fieldShowing, focusFault } from '../../react/field-registry.js'
import { useSettings } from '../../react/settings.js'
import { usePendingChanges } from '../../react/use-data-set.js'
import { useSelected } from '../../react/use-selected.js'
import { useStableCallback } from '../../react/use-stable-callback.js'
import type { Failure } from './use-failure.js'

/** What a navigator needs of an adapter. A `RestAdapter` is one. */
export interface SavingAdapter<S extends Schema = Schema> {
  readonly dataSet: DataSet<S>
  save(): Promise<{ readonly inserted: number; readonly updated: number; readonly deleted: number }>
  readonly store: {
    getState(): {
      readonly saving: boolean
      readonly loading: boolean
      readonly error?: unknown
      readonly unsettled?: boolean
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
  /** What the last save did, until there is something new to save. */
  readonly result: string | undefined
  /** Why a fill, or a save from elsewhere, failed. */
  readonly adapterError: string | undefined
  readonly dismiss: () => void
}

function isSaveKey({ key, code, ctrlKey, metaKey, altKey, shiftKey, isComposing }: KeyboardEvent): boolean {
  if (!(ctrlKey || metaKey) || altKey || shiftKey || isComposing) return false
  // On a keyboard with another alphabet, it is the key where S would be.
  return /^[a-z]$/i.test(key) ? key.toLowerCase() === 's' : code === 'KeyS' && /^\p{L}$/u.test(key)
}

/** Saves through an adapter when asked to, or on Ctrl+S anywhere on the page. */
export function useSave(adapter: SavingAdapter | undefined, failure: Failure): Saving {
  const { strings } = useSettings()
  const { dataSet, store } = adapter ?? {}
  const unsaved = usePendingChanges(dataSet)
  const state = useSelected(
    useCallback((listener) => store?.subscribe(listener) ?? (() => {}), [store]),
    () => {
      const { saving = false, loading = false, error, unsettled } = store?.getState() ?? {}
      return { saving, loading, error, unsettled }
    },
  )
  const [saved, setSaved] = useState<{ rows: number; left: number }>()
  if (saved && saved.left !== unsaved) setSaved(undefined)
  const [seenError, setSeenError] = useState<unknown>()
  if (seenError && seenError !== state.error) {
    // The adapter has withdrawn its error, as it does once a conflict is resolved.
    setSeenError(undefined)
    failure.clear()
  }
  const running = useRef(false)

  const save = useStableCallback(async (): Promise<void> => {
    if (!adapter || running.current || adapter.store.getState().saving) return
    const { core } = adapter.dataSet
    running.current = true
    failure.clear()
    setSaved(undefined)
    try {
      commitPendingEdits(core)
      const { inserted, updated, deleted } = await adapter.save()
      setSaved({ rows: inserted + updated + deleted, left: countUnsavedRows(core) })
    } catch (error) {
      setSeenError(adapter.store.getState().error)
      failure.fail(error, strings.saveFailed)
      const field = fieldShowing(error)
      if (field) focusFault(field.source)
    } finally {
      running.current = false
    }
  })
  useEffect(() => {
    if (!dataSet) return undefined
    const onKeyDown = (event: KeyboardEvent): void => {
      // Of two navigators on one page, the first takes the key.
      if (!isSaveKey(event) || event.defaultPrevented) return
      event.preventDefault()
      if (!event.repeat) void save()
    }
    document.addEventListener('keydown', onKeyDown)
    return () => document.removeEventListener('keydown', onKeyDown)
  }, [dataSet, save])

  const { saving, loading, error } = state
  return {
    ...{ save, unsaved, saving, loading },
    // A save that got no answer must be settled, even if its changes have been taken back since.
    canSave: !saving && (unsaved > 0 || Boolean(state.unsettled)),
    result: saved && strings.saved(saved.rows),
    adapterError: error && error !== seenError ? errorText(error, strings) : undefined,
    dismiss: () => setSeenError(error),
  }
}
