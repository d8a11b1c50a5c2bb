'use client'
import { type RefObject, useEffect, useState } from 'react'
import type { BindingSource, CurrencyManager } from '../../binding/contract.js'
import { isElement } from '../../react/contract.js'
import { gridsOn } from '../grid/mounted-grids.js'
import { mastersOf } from '../status/subject.js'

interface Working {
  readonly source: BindingSource
  /** False on the new-row line, and in a grid that is read-only. */
  readonly mayChange: boolean
}

/** Where the user is at work: in the grid of a detail of `own` that last had the focus, or else in `own` itself. */
export function useWorkingSource(own: BindingSource, navigator: RefObject<Element | null>): Working {
  const [detail, setDetail] = useState<Working>()
  useEffect(() => {
    const element = navigator.current!
    const isDetail = (source: CurrencyManager): boolean => mastersOf(source).includes(own)
    const follow = (event: Event): void => {
      const [target] = event.composedPath()
      if (!isElement(target) || element.contains(target) || target.closest('.rb-portal')) return
      const grid = own.table.core.set.tables.items
        .flatMap(gridsOn)
        .find(({ table, focus }) => focus.isWithin && isDetail(table.source))
      setDetail(
        grid && {
          source: grid.table.source,
          mayChange: Boolean(grid.active.item) && !grid.table.style.readOnly,
        },
      )
    }
    const stop = own.on('currentChanged', () => setDetail(undefined))
    // It hears of the focus after the grid has.
    element.ownerDocument.addEventListener('focusin', follow)
    return () => {
      stop()
      element.ownerDocument.removeEventListener('focusin', follow)
      setDetail(undefined)
    }
  }, [own, navigator])
  return detail ?? { source: own, mayChange: true }
}
