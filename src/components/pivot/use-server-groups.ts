'use client'
import { useEffect, useState } from 'react'
import type { RestAdapter } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import { useSettings } from '../../react/contract.js'
import { MAX_GROUPS, type PivotLayout } from './cross-tab.js'
import type { Groups } from './use-local-groups.js'

const NO_GROUPS: Groups = []

export interface ServerGroups {
  readonly groups: Groups
  /** The figures on show are being asked for again. */
  readonly isStale: boolean
  readonly error: unknown
  refresh(): void
}

/** A server's groups of the saved rows, which are asked for again after each save. No `filter` means that it has none. */
export function useServerGroups(
  adapter: RestAdapter | undefined,
  source: CurrencyManager,
  filter: string | undefined,
  layout: PivotLayout,
): ServerGroups {
  const { reportError } = useSettings()
  const [round, setRound] = useState(0)
  const [answer, setAnswer] = useState<{ question: string; round: number; groups: Groups; error?: unknown }>()
  const by = [...layout.rows, ...layout.columns].map(({ data }) => data.name)
  const question = JSON.stringify([
    source.table.name,
    { by, totals: layout.measures.flatMap(({ parts }) => parts), filter },
  ])
  const hasRows = filter !== undefined
  const refresh = (): void => setRound((before) => before + 1)

  useEffect(
    () =>
      adapter?.store.subscribe((now, before) => before.saving && !now.saving && setRound((last) => last + 1)),
    [adapter],
  )
  useEffect(() => {
    if (!adapter || !hasRows) return undefined
    const request = new AbortController()
    const { signal } = request
    const [table, options] = JSON.parse(question) as Parameters<RestAdapter['groups']>
    adapter.groups(table, { ...options, limit: MAX_GROUPS + 1, signal }).then(
      (found) => {
        // With nothing to group by, a server gives one group even of no rows.
        const groups = found.length > MAX_GROUPS ? 'tooLarge' : found.filter(({ count }) => count > 0)
        if (!signal.aborted) setAnswer({ question, round, groups })
      },
      (error: unknown) => {
        if (signal.aborted) return
        setAnswer({ question, round, groups: 'missing', error })
        reportError(error, true)
      },
    )
    return () => request.abort()
  }, [adapter, question, round, hasRows, reportError])

  const known =
    answer?.question === question && (answer.round === round || answer.error === undefined)
      ? answer
      : undefined
  return {
    groups: hasRows ? (known?.groups ?? 'loading') : NO_GROUPS,
    isStale: known !== undefined && known.round !== round,
    error: known?.error,
    refresh,
  }
}
