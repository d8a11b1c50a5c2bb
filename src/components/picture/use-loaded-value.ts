'use client'
import { useEffect, useState } from 'react'
import { type DataRow, supplierOf } from '../../data/contract.js'
import { useSettings } from '../../react/contract.js'

/** How long a row must stay current before its value is asked for, so that scrolling through rows loads none. */
const PAUSE = 120

interface Loading {
  readonly isLoading: boolean
  readonly error: unknown
  retry(): void
}

/** Loads one value of a row that lacks it. Give no row where it has it. */
export function useLoadedValue(row: DataRow | undefined, name: string): Loading {
  const { reportError } = useSettings()
  const [attempt, setAttempt] = useState(0)
  const [ended, setEnded] = useState<{ row: DataRow; attempt: number; error?: unknown }>()
  if (ended && ended.row !== row) setEnded(undefined)
  useEffect(() => {
    if (!row) return undefined
    const request = new AbortController()
    const { signal } = request
    const timer = setTimeout(async () => {
      try {
        await supplierOf(row.table.core).loadColumns([row], [row.table.getColumn(name)], signal)
        if (!signal.aborted) setEnded({ row, attempt })
      } catch (error) {
        if (signal.aborted) return
        setEnded({ row, attempt, error })
        reportError(error, true)
      }
    }, PAUSE)
    return () => {
      clearTimeout(timer)
      request.abort()
    }
  }, [row, name, attempt, reportError])
  const outcome = ended?.attempt === attempt ? ended : undefined
  return {
    isLoading: row !== undefined && !outcome,
    error: outcome?.error,
    retry: () => setAttempt(attempt + 1),
  }
}
