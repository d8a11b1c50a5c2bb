'use client'
import { useCallback, useEffect, useState } from 'react'
import { shallow } from 'zustand/vanilla/shallow'
import { countUnsavedRows, type CurrencyManager } from '../../binding/contract.js'
import { fieldsOn, useSelected, useSettings, useStableCallback, watchSource } from '../../react/contract.js'
import type { UndoHistory } from '../../undo/contract.js'
import { type Notice, ownNotices } from './notices.js'
import { mastersOf, watchSubject } from './subject.js'

/**
 * The one notice of a source's screen. It stands until there is another, or until the user changes a row or asks for
 * other rows, since it may be untrue from then on.
 */
export function useNotice(
  source: CurrencyManager,
  history: UndoHistory | undefined,
): [Notice | undefined, (notice: Notice | undefined) => void] {
  const settings = useSettings()
  const subscribe = useCallback(
    (listener: () => void) => {
      const stops = [watchSource(source, listener), history?.subscribe(listener)]
      return () => stops.forEach((stop) => stop?.())
    },
    [source, history],
  )
  const moment = useSelected(subscribe, () => {
    const { view, tracker } = source
    const filter = typeof view.rowFilter === 'string' && view.rowFilter
    return [
      history?.version,
      history?.isEditing,
      tracker.hasEdit,
      countUnsavedRows(view.table.core.set),
      view.sort,
      filter,
    ]
  })
  // The moment is noted by the next render, when the change that a notice tells of is complete.
  const [kept, keep] = useState<{ notice: Notice; moment?: unknown[] }>()
  if (kept && !kept.moment) keep({ ...kept, moment })
  else if (kept && !shallow(kept.moment, moment)) keep(undefined)
  const say = useCallback((notice: Notice | undefined) => keep(notice && { notice }), [])
  const wording = useStableCallback(() => settings)
  useEffect(() => {
    const isSubject = (each: CurrencyManager): boolean =>
      each.tracker.details.size > 0 || fieldsOn(each.table.core).some((field) => field.source === each)
    const stops = [source, ...mastersOf(source)].map((each) =>
      watchSubject(each, wording, (notice, isAsked) => !isAsked && isSubject(each) && say(notice)),
    )
    stops.push(ownNotices(source, say))
    return () => stops.forEach((stop) => stop())
  }, [source, wording, say])
  return [kept?.notice, say]
}
