import type { JsonValue } from '../values/contract.js'
import type { PROTOCOL_VERSION } from './messages.js'

/** It is posted to, like the other paths, so that it can carry the application's headers. */
export const LIVE_PATH = '/live'
export const EVENT_STREAM = 'text/event-stream'

/** The longest that a stream stays silent, in milliseconds. */
export const HEARTBEAT = 15_000

export interface LiveRequest {
  protocol?: typeof PROTOCOL_VERSION
  /** The position of a query or an event. Without it, the stream starts now. */
  after?: number
}

/** Rows that are worth reading again. */
export interface Notice {
  table: string
  /** The primary key's columns, and the rows' values in them. Without them, any row may have changed. */
  columns?: string[]
  keys?: JsonValue[][]
  /** Some of these rows have been given another key, which a query's `trace` follows. */
  rekeyed?: true
  /** The `tagOf` of the save. */
  save?: string
}

export interface LiveEvent {
  position: number
  notices: Notice[]
}

/** Lets a client know its own save, without telling others its idempotency key. */
export function tagOf(key: string): string {
  return key.slice(-12).toLowerCase()
}
