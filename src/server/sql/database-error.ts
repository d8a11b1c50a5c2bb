/** The fields of a PostgreSQL error, as pg and PGlite both give them. */
export interface DatabaseError extends Error {
  readonly code: string
  readonly schema?: string
  readonly table?: string
  readonly column?: string
  readonly constraint?: string
}

export function isDatabaseError(error: unknown): error is DatabaseError {
  return (
    error instanceof Error &&
    'severity' in error &&
    typeof (error as Partial<DatabaseError>).code === 'string'
  )
}

/** A deadlock or a serialisation failure, after which the same transaction may well succeed. */
export function isCollision(error: unknown): boolean {
  return isDatabaseError(error) && (error.code === '40P01' || error.code === '40001')
}

/** A statement that was stopped, as a rule because its time ran out. */
export function isTimeout(error: unknown): boolean {
  return isDatabaseError(error) && error.code === '57014'
}

/** A fault in a value, or a broken constraint. */
export function isDataFault(error: unknown): error is DatabaseError {
  return isDatabaseError(error) && /^(?:22|23|44|54000)/.test(error.code)
}

/** A missing privilege, or a row that a policy refuses. */
export function isDenial(error: unknown): error is DatabaseError {
  return isDatabaseError(error) && error.code === '42501'
}

export const UNSUPPORTED = ['0A000', '42809', '55000']

/** A view or a foreign table that takes no such statement. */
export function isUnsupported(error: unknown): error is DatabaseError {
  return isDatabaseError(error) && UNSUPPORTED.includes(error.code)
}

/** Whether the database is out of reach or busy, through no fault of the request. */
export function isOutage(error: unknown): boolean {
  if (isDatabaseError(error)) return isCollision(error) || /^(?:08|53|55P03|57)/.test(error.code)
  if (!(error instanceof Error)) return false
  const { code } = error as NodeJS.ErrnoException
  // pg gives its own connection errors no code.
  return (
    /^E(?:CONN|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH)/.test(code ?? '') ||
    /^(?:Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error)/.test(
      error.message,
    )
  )
}
