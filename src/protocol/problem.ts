import type { Grounds } from '../data/contract.js'
import type { ErrorCode } from '../values/contract.js'
import type { Limits } from './limits.js'
import type { WireRow } from './messages.js'

export const PROBLEM_CONTENT_TYPE = 'application/problem+json'

/** One fault for which a save was refused. */
export interface SaveIssue extends Grounds {
  code: ErrorCode
  /** A sentence that is shown where the client has no words for `reason`. */
  message: string
  /** The index in the request's `changes`. It is missing when no one change is to blame. */
  change?: number
  table?: string
  column?: string
}

/** A row that is no longer what the client last saw. */
export interface WireConflict {
  /** The index in the request's `changes`. */
  change: number
  /** The row's readable columns now, or null if it is deleted or the caller may no longer read it. */
  theirs: WireRow | null
}

/** The body of every error: RFC 9457 problem details. */
export interface Problem {
  /** `urn:rowbind:problem:` and the code. */
  type: string
  title: string
  status: number
  detail: string
  code: ErrorCode
  table?: string
  column?: string
  /** The save is refused for good: nothing was written under its key, and nothing ever will be. */
  settled?: true
  issues?: SaveIssue[]
  /** With `Concurrency`: all of the save's conflicts. */
  conflicts?: WireConflict[]
  /** With `LimitExceeded`. */
  limit?: { name: keyof Limits; value: number }
  /** With a fault in a filter: the zero-based index in its text. */
  position?: number
  /** With `Internal` and `Unavailable`: what to look for in the server's log. */
  errorId?: string
  /** With `KeyExpired`: the server's clock, in milliseconds since 1970. */
  serverTime?: number
}

/** Whether a parsed body is this protocol's, and not that of a proxy or a framework. */
export function isProblem(body: unknown): body is Problem {
  if (typeof body !== 'object' || body === null) return false
  const { type = 'urn:rowbind:problem:', code, detail, status } = body as Partial<Problem>
  // Any API may add a `code` of its own to its problem details.
  return (
    String(type).startsWith('urn:rowbind:problem:') &&
    typeof code === 'string' &&
    typeof detail === 'string' &&
    typeof status === 'number'
  )
}
