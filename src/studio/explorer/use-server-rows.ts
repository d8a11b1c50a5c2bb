'use client'
import { useEffect, useState } from 'react'
import type { IncludeOption, RestAdapter } from '../../adapters/contract.js'
import type { BindingSource } from '../../binding/contract.js'
import type { DataTable } from '../../data/contract.js'
import { useFromSource } from '../../react/contract.js'
import { bindRemote, listFilter } from '../../remote/contract.js'
import { hasKey, namingRelations } from './table-look.js'

/** A parent table with fewer rows is loaded whole, so that its names can be filtered by and searched at once. */
const SMALL_TABLE = 500
const FIRST_ROWS = 1000
const FILTER_DELAY = 250

/** How much of a table with no key is on show. */
export interface FirstRows {
  readonly loaded: number
  readonly total: number
  readonly isLoading: boolean
  readonly error: unknown
  loadMore(): void
  reload(): void
}

const parentsOf = (table: DataTable): IncludeOption[] =>
  namingRelations(table).map(({ name }) => ({ relation: name, to: 'parent' }))

/** A remote list needs a key. Without one, this loads the first rows by the list's filter and sort, and says how many there are. */
function useFirstRows(source: BindingSource, adapter: RestAdapter | undefined): FirstRows | undefined {
  const { filter, sort } = useFromSource(source, () =>
    adapter ? { filter: listFilter(source.bound), sort: source.sort } : {},
  )
  const [{ limit, attempt }, ask] = useState({ limit: FIRST_ROWS, attempt: 0 })
  const request = JSON.stringify([filter, sort, limit, attempt])
  const [answer, setAnswer] = useState<{ request?: string; loaded: number; total: number; error?: unknown }>({
    loaded: 0,
    total: 0,
  })
  const delay = answer.request === undefined ? 0 : FILTER_DELAY
  const isAnswered = answer.request === request
  useEffect(() => {
    if (!adapter || filter === undefined || isAnswered) return undefined
    const { table } = source
    const controller = new AbortController()
    const { signal } = controller
    const timer = setTimeout(async () => {
      try {
        const loaded = await adapter.fill(table.name, {
          filter,
          sort,
          limit,
          include: parentsOf(table),
          replace: true,
          signal,
        })
        setAnswer({
          request,
          loaded,
          total: loaded < limit ? loaded : await adapter.count(table.name, { filter, signal }),
        })
      } catch (error) {
        if (!signal.aborted) setAnswer({ request, loaded: 0, total: 0, error })
      }
    }, delay)
    return () => {
      clearTimeout(timer)
      controller.abort()
    }
  }, [source, adapter, filter, sort, limit, request, delay, isAnswered])
  if (!adapter || filter === undefined) return undefined
  return {
    ...{ loaded: answer.loaded, total: answer.total, error: answer.error, isLoading: !isAnswered },
    loadMore: () => ask({ limit: limit * 2, attempt }),
    reload: () => ask({ limit, attempt: attempt + 1 }),
  }
}

/** Keeps a list supplied from a server, with the parents that name its foreign keys. */
export function useServerRows(
  source: BindingSource,
  adapter: RestAdapter | undefined,
): FirstRows | undefined {
  const { table } = source
  useEffect(
    () => (adapter && hasKey(table) ? bindRemote(source, adapter, { include: parentsOf(table) }) : undefined),
    [source, table, adapter],
  )
  useEffect(() => {
    const controller = new AbortController()
    const parents = new Set(namingRelations(table).map(({ parentTable }) => parentTable))
    for (const parent of parents) {
      if (parent === table || parent === source.master?.table || parent.core.coverage.extent === 'all')
        continue
      // The navigator shows what went wrong.
      adapter?.fill(parent.name, { limit: SMALL_TABLE, signal: controller.signal }).catch(() => {})
    }
    return () => controller.abort()
  }, [source, table, adapter])
  return useFirstRows(source, hasKey(table) ? undefined : adapter)
}
