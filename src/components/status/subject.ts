import { shallow } from 'zustand/vanilla/shallow'
import type { CurrencyManager } from '../../binding/contract.js'
import { filtersOf, snapshotOf } from '../../views/contract.js'
import type { Wording } from '../grid/columns/grid-column.js'
import { rowName } from '../parts/row-name.js'
import type { Notice } from './notices.js'

/** A source's masters, the nearest first. */
export function mastersOf({ master }: CurrencyManager): CurrencyManager[] {
  return master ? [master, ...mastersOf(master)] : []
}

/**
 * Tells when a source's current row leaves its list, so that a neighbour never passes for it. `isAsked` means that the
 * list has been asked for other rows. Call the result to stop.
 */
export function watchSubject(
  source: CurrencyManager,
  wording: () => Wording,
  onGone: (notice: Notice, isAsked: boolean) => void,
): () => void {
  const look = () => {
    const { current, view, master } = source
    const subject = current && !current.isNew ? { row: current.row, values: snapshotOf(current) } : undefined
    return { subject, request: [view, master?.current?.row, ...filtersOf(view)] }
  }
  let seen = look()
  return source.subscribe(() => {
    const { subject, request } = seen
    seen = look()
    if (!subject || subject.row === seen.subject?.row || source.indexOf(subject.row) >= 0) return
    const { strings } = wording()
    // A remote list lets go of the rows that it no longer shows.
    const isRemote = source.bound.remote !== undefined
    const word = isRemote || subject.row.hasVersion('current') ? strings.subjectLeft : strings.subjectRemoved
    const text = word(rowName(subject.row, wording(), subject.values))
    onGone({ text, tone: 'news' }, isRemote || !shallow(request, seen.request))
  })
}
