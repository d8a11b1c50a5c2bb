'use client'
import { useMemo } from 'react'
import { type CurrencyManager, listIsComplete } from '../../binding/contract.js'
import { useFromSource } from '../../react/contract.js'
import type { Group, PivotLayout } from './cross-tab.js'
import { groupsOf } from './local-groups.js'

export type Groups = readonly Group[] | 'loading' | 'missing' | 'tooLarge'

function groupReader(source: CurrencyManager, filter: string, layout: PivotLayout | undefined): () => Groups {
  let kept: { stamp: unknown[]; groups: Groups } | undefined
  return () => {
    if (!layout) return 'missing'
    if (!listIsComplete(source)) return source.bound.progress?.loading ? 'loading' : 'missing'
    const { view } = source
    const { core } = view.table
    // A filter may read other tables, and a fill that brings no rows may yet complete a value.
    const revisions = filter ? core.set.tables.items.map(({ revision }) => revision) : [core.revision]
    const stamp = [view, view.settings, ...revisions, kept?.groups === 'missing' && core.log.revision]
    if (!kept || stamp.some((part, i) => part !== kept!.stamp[i]))
      kept = { stamp, groups: groupsOf(view, filter, layout) }
    return kept.groups
  }
}

/** The groups of a source's committed rows. They are found again when those change, and not as the position moves. */
export function useLocalGroups(
  source: CurrencyManager,
  filter: string,
  layout: PivotLayout | undefined,
): Groups {
  const read = useMemo(() => groupReader(source, filter, layout), [source, filter, layout])
  // In a box, so that a new array is not compared with the old one item by item.
  return useFromSource(source, () => [read()])[0]!
}
