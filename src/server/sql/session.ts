import type { Limits } from '../../protocol/contract.js'
import { type Executor, run } from './statement.js'

const LONGEST_TIMEOUT = 2 ** 31 - 1

/**
 * Starts each transaction. A float is written in full only under the first setting. The planner prices the
 * rarely taken branches of a text fold so high that it would compile them, which takes longer than the query.
 * A shorter timeout that the role or the connection has is kept.
 */
export async function applySettings(transaction: Executor, { maxStatementTime }: Limits): Promise<void> {
  const own = `nullif(extract(epoch from current_setting('statement_timeout')::interval) * 1000, 0)::int4`
  await run(
    transaction,
    `select set_config('extra_float_digits', '3', true), set_config('jit', 'off', true),
       set_config('statement_timeout', least(${own}, ${Math.min(maxStatementTime, LONGEST_TIMEOUT)})::text, true)`,
  )
}
