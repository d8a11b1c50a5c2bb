'use client'
import { useMemo, useState, useSyncExternalStore } from 'react'
import type { TableCore } from '../../data/contract.js'
import { isSameList } from '../../react/contract.js'
import { Lookup, LookupList, type LookupMembers } from './lookup.js'

/** A lookup over a data source. It is a new object, and the component renders, whenever the list changes. */
export function useLookup(dataSource: unknown, members: LookupMembers, host?: TableCore): Lookup {
  const { displayMember, valueMember } = members
  // These are as a rule written inline, and a new lookup is searched anew.
  const arrays = JSON.stringify({ columns: members.columns, searchMembers: members.searchMembers })
  const [kept, keep] = useState({ dataSource })
  const isSame = isSameList(kept.dataSource, dataSource)
  if (!isSame) keep({ dataSource })
  const steady = isSame ? kept.dataSource : dataSource
  const list = useMemo(() => LookupList.of(steady, host), [steady, host])
  const contents = useSyncExternalStore(list.subscribe, list.getContents, list.getContents)
  return useMemo(
    () =>
      contents && new Lookup(list, { displayMember, valueMember, ...(JSON.parse(arrays) as LookupMembers) }),
    [list, contents, displayMember, valueMember, arrays],
  )
}
