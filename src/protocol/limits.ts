/** How much a server takes in one request. */
export interface Limits {
  /** The bytes in a request's body. */
  maxBodyBytes: number
  /** The changes in a save. */
  maxChanges: number
  /** The rows in a page, and the tuples in a `match`. */
  maxPageSize: number
  /** The related rows that come with a page, and the groups in one answer. */
  maxIncludedRows: number
  /** The includes in a query, at all levels, and likewise its aggregates and its sort columns. */
  maxQueryParts: number
  /** The characters in a filter. */
  maxFilterLength: number
  /** How long one SQL statement may run or wait for a lock, in milliseconds. */
  maxStatementTime: number
  /** How long a save's answer is kept for a repeat of it, in milliseconds. */
  keyLifetime: number
}

export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  maxBodyBytes: 64 * 1024 * 1024,
  maxChanges: 100_000,
  maxPageSize: 10_000,
  maxIncludedRows: 200_000,
  maxQueryParts: 64,
  maxFilterLength: 100_000,
  maxStatementTime: 30_000,
  keyLifetime: 14 * 24 * 60 * 60 * 1000,
})
