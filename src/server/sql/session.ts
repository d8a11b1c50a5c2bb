import type { Limits } from '../../protocol/contract.js'
import { type Executor, parameter, run } from './statement.js'

const LONGEST_TIMEOUT = 2 ** 31 - 1

/** A transaction as it began. */
export interface Session {
  readonly role: string
  readonly searchPath: string
  /** Together these tell it from every other transaction. */
  readonly pid: string
  readonly began: string
}

/**
 * Starts each transaction. A float is written in full only under the first setting. The planner prices the
 * rarely taken branches of a text fold so high that it would compile them, which takes longer than the query.
 * A shorter timeout that the role or the connection has is kept.
 */
export async function applySettings(transaction: Executor, { maxStatementTime }: Limits): Promise<Session> {
  const own = `nullif(extract(epoch from current_setting('statement_timeout')::interval) * 1000, 0)::int4`
  const [session] = await run<Session>(
    transaction,
    `select set_config('extra_float_digits', '3', true), set_config('jit', 'off', true),
       set_config('statement_timeout', least(${own}, ${Math.min(maxStatementTime, LONGEST_TIMEOUT)})::text, true),
       current_setting('role') as role, current_setting('search_path') as "searchPath",
       pg_backend_pid()::text as pid, extract(epoch from now())::text as began`,
  )
  return session!
}

/** Takes back the role and the search path that the application set, ahead of work on the server's own tables. */
export async function restoreSession(transaction: Executor, { role, searchPath }: Session): Promise<void> {
  await run(
    transaction,
    `select set_config('role', ${parameter(role)}, true), set_config('search_path', ${parameter(searchPath)}, true)`,
  )
}

/** A statement that stops whatever a transaction is running, and does nothing once that has ended. */
export function cancellation({ pid, began }: Session): string {
  return `select pg_cancel_backend(pid)::text from pg_stat_activity
    where pid = ${Number(pid)} and abs(extract(epoch from xact_start) - ${Number(began)}) < 0.00001`
}
