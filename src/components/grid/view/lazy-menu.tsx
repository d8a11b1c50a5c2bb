'use client'
import { type ReactElement, type RefObject, useEffect, useState } from 'react'
import { useStore } from 'zustand'
import type { GridModel } from '../grid-model.js'

/**
 * The menus' code is large, and the first rows need none of it, so it is fetched when the grid gets the focus.
 * `React.lazy` would take the whole page down, and its unsaved edits, if that failed.
 */
export function LazyMenu({
  model,
  grid,
}: {
  model: GridModel
  grid: RefObject<HTMLElement | null>
}): ReactElement | undefined {
  const request = useStore(model.store, (state) => state.menu)
  const hasFocus = useStore(model.store, (state) => state.hasFocus)
  const [loaded, setLoaded] = useState<typeof import('./grid-menu.js')>()
  useEffect(() => {
    if (loaded || !(hasFocus || request)) return
    import('./grid-menu.js').then(setLoaded, (error: unknown) => {
      if (!request) return
      model.run(() => {
        model.showMenu(undefined)
        model.refusals.show(error)
      })
    })
  }, [model, loaded, hasFocus, request])
  return request && loaded && <loaded.GridMenu {...{ model, request, grid }} />
}
