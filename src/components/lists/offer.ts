import type { Lookup } from './lookup.js'

/** What a combo box lists for some typed text. A *row* is a place in that list, and an *index* one in the lookup. */
export interface Offer {
  readonly count: number
  readonly indexAt: (row: number) => number
  /** The row that Enter takes, or -1. */
  readonly suggested: number
  /** Whether the text is some item's whole name or code. */
  readonly hasEqual: boolean
}

/** `isFound` says that the items are a server's answer to the text, so that all are listed, in its order. */
export function offerOf(lookup: Lookup, typed: string, isFound: boolean): Offer {
  if (typed === '') return { count: lookup.count, indexAt: (row) => row, suggested: -1, hasEqual: false }
  const ranked = lookup.ranked(typed)
  const matches = isFound ? undefined : ranked.flat()
  const count = matches?.length ?? lookup.count
  const indexAt = (row: number): number => matches?.[row] ?? row
  const equal = ranked[0].length > 0 ? ranked[0] : ranked[1]
  const hasEqual = equal.length > 0
  // Enter must not guess between two items that the text names equally well.
  const isTie = hasEqual
    ? equal.length > 1
    : count > 1 && lookup.textAt(indexAt(0)) === lookup.textAt(indexAt(1))
  return { count, indexAt, hasEqual, suggested: isTie || count === 0 ? -1 : isFound ? (equal[0] ?? 0) : 0 }
}
