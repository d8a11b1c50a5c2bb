'use client'
import { useEffect, useState } from 'react'
import { useStore } from 'zustand'
import type { RowHistoryPage, RestAdapter } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import { cellsOf, type DataRow, sameCell } from '../../data/contract.js'
import { useFromSource } from '../../react/contract.js'

const PAGE = 50

interface Answer {
  readonly row: DataRow
  readonly page?: RowHistoryPage
  readonly error?: unknown
}

export interface RowHistoryState extends Omit<Answer, 'row'> {
  readonly isLoading: boolean
  retry(): void
  showMore(): void
}

/** The history of a source's current row. It is read again after a save or a command, and when news of the row comes. */
export function useRowHistory(
  source: CurrencyManager,
  adapter: RestAdapter,
  include: readonly string[],
): RowHistoryState {
  const row = useFromSource(source, () =>
    source.current?.row.hasVersion('original') ? source.current.row : undefined,
  )
  const isSaving = useStore(adapter.store, ({ saving }) => saving)
  const [answer, setAnswer] = useState<Answer>()
  const [more, setMore] = useState<{ row: DataRow | undefined; limit: number }>()
  const [attempt, setAttempt] = useState(0)
  const limit = more && more.row === row ? more.limit : PAGE
  const relations = JSON.stringify(include)

  useEffect(() => {
    if (!row || isSaving) return
    const request = new AbortController()
    const { signal } = request
    const settle = (outcome: Omit<Answer, 'row'>): void =>
      void (signal.aborted || setAnswer({ row, ...outcome }))
    adapter.history(row, { include: JSON.parse(relations) as string[], limit, signal }).then(
      (page) => settle({ page }),
      (error: unknown) => settle({ error }),
    )
    const saved = cellsOf(row, 'original') ?? []
    const stop = adapter.dataSet.subscribe(() => {
      const now = cellsOf(row, 'original')
      if (now && row.table.columns.some((column, i) => !sameCell(column, saved[i], now[i])))
        setAttempt(attempt + 1)
    })
    return () => (request.abort(), stop())
  }, [adapter, row, relations, limit, isSaving, attempt])

  const own = answer?.row === row ? answer : undefined
  return {
    ...own,
    isLoading: row !== undefined && !own,
    retry: () => (setAnswer(undefined), setAttempt(attempt + 1)),
    showMore: () => setMore({ row, limit: limit * 2 }),
  }
}
