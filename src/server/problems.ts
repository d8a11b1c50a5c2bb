import { STATUS_CODES } from 'node:http'
import { ExpressionError } from '../expression/contract.js'
import type { Limits, Problem, SaveIssue } from '../protocol/contract.js'
import { type ErrorCode, RowbindError } from '../values/contract.js'

export const MAX_ISSUES = 1_000

const STATUSES: Partial<Record<ErrorCode, number>> = {
  BadRequest: 400,
  Unauthorized: 401,
  Forbidden: 403,
  NotFound: 404,
  Concurrency: 409,
  KeyExpired: 410,
  KeyReused: 422,
  Internal: 500,
  Unavailable: 503,
}

/** An answer that is meant for the client. Any other error is the server's secret. */
export class Refusal extends Error {
  readonly problem: Problem

  constructor(code: ErrorCode, detail: string, more: Partial<Problem> = {}) {
    super(detail)
    const status = more.status ?? STATUSES[code] ?? 400
    const title = status === 422 ? 'Unprocessable Content' : STATUS_CODES[status]!
    this.problem = { type: `urn:rowbind:problem:${code}`, title, status, code, detail, ...more }
  }
}

/** For an error in something that the client wrote. Others pass through. */
export function asRefusal(error: unknown): unknown {
  if (!(error instanceof RowbindError)) return error
  const { code, message, table, column } = error
  return new Refusal(code, message, {
    table,
    column,
    position: error instanceof ExpressionError ? error.position : undefined,
  })
}

/** The application's code refuses a request by throwing one of these codes. Its other errors are secrets. */
export function asOwnRefusal(error: unknown): unknown {
  if (!(error instanceof RowbindError) || !['Validation', 'Forbidden', 'Unauthorized'].includes(error.code))
    return error instanceof RowbindError ? new Error(error.message, { cause: error }) : error
  const { code, message, table, column } = error
  return new Refusal(code, message, { table, column, status: STATUSES[code] ?? 422 })
}

export function checkLimit(
  limits: Limits,
  name: keyof Limits,
  amount: number,
  what: string,
  status = 400,
): void {
  const value = limits[name]
  if (amount <= value) return
  throw new Refusal('LimitExceeded', `The server takes at most ${value.toLocaleString('en-US')} ${what}.`, {
    status,
    limit: { name, value },
  })
}

/** It is a 4xx, because a client that repeated the request by itself would only add to the load. */
export function tooSlow({ maxStatementTime: value }: Limits, detail: string): Refusal {
  return new Refusal('LimitExceeded', detail, { limit: { name: 'maxStatementTime', value } })
}

export function refusalOf(issues: readonly SaveIssue[]): Refusal {
  const { code, message, table, column } = issues[0]!
  const more = issues.length - 1
  const detail =
    more === 0 ? message : `${message} There ${more === 1 ? 'is 1 more fault' : `are ${more} more faults`}.`
  return new Refusal(code, detail, {
    status: STATUSES[code] ?? 422,
    table,
    column,
    issues: issues.slice(0, MAX_ISSUES),
  })
}

export function refuseIfAny(issues: readonly SaveIssue[]): void {
  if (issues.length > 0) throw refusalOf(issues)
}
