'use client'
import { useEffect, useRef, useState } from 'react'
import { useSettings, useStableCallback } from '../../react/contract.js'

/** How long typing must pause, in milliseconds, before the server is asked. */
const PAUSE = 200

export type Search<Item = unknown> = (text: string, signal: AbortSignal) => Promise<Iterable<Item> | void>

export interface SearchAnswer {
  readonly text: string
  /** Undefined where the search filled the control's own list instead. */
  readonly items?: readonly unknown[]
  readonly failed?: boolean
}

/**
 * The latest answer from `search`, which is asked about `text` unless that is undefined. A late answer is dropped.
 * Text that `isFinished` is asked about without a pause.
 */
export function useServerSearch(
  search: Search | undefined,
  text: string | undefined,
  isFinished: boolean,
): SearchAnswer | undefined {
  const { reportError } = useSettings()
  const [answer, setAnswer] = useState<SearchAnswer>()
  const ask = useStableCallback<Parameters<Search>, ReturnType<Search>>(async (...query) =>
    search?.(...query),
  )
  const wanted = search && text
  const waiting = useRef<() => unknown>(undefined)
  useEffect(() => {
    if (wanted === undefined) return undefined
    const request = new AbortController()
    const send = async (): Promise<void> => {
      waiting.current = undefined
      clearTimeout(timer)
      try {
        const items = await ask(wanted, request.signal)
        if (!request.signal.aborted) setAnswer({ text: wanted, items: items ? [...items] : undefined })
      } catch (error) {
        if (request.signal.aborted) return
        setAnswer({ text: wanted, items: [], failed: true })
        reportError(error, true)
      }
    }
    const timer = setTimeout(send, PAUSE)
    waiting.current = send
    return () => {
      waiting.current = undefined
      clearTimeout(timer)
      request.abort()
    }
  }, [wanted, ask, reportError])
  useEffect(() => void (isFinished && waiting.current?.()), [isFinished, wanted])
  return answer
}
