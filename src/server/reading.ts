import { setTimeout as sleep } from 'node:timers/promises'
import type { Transaction } from 'kysely'
import type { Limits } from '../protocol/contract.js'
import { driverOf } from './database/driver.js'
import { Refusal } from './problems.js'
import type { Visit } from './request-context.js'
import { applySettings, cancellation, type Session } from './sql/session.js'
import { type Executor, run } from './sql/statement.js'

/** How long a connection is held back from the pool for a cancellation that is on its way, in milliseconds. */
const CANCEL_WAIT = 1_000

/** If it fails, the statement runs to its end, as it would have anyway. */
async function cancel({ db }: Visit, session: Session): Promise<void> {
  const statement = cancellation(session)
  await (driverOf(db)?.interrupt(statement) ?? run(db.withoutPlugins(), statement)).catch(() => {})
}

/** Reads from one snapshot, as the caller. It stops as soon as they stop waiting. */
export async function reading<T>(
  visit: Visit,
  limits: Limits,
  read: (db: Executor, transaction: Transaction<unknown>) => Promise<T>,
): Promise<T> {
  const { signal } = visit.request
  try {
    signal.throwIfAborted()
    return await visit.db
      .transaction()
      .setIsolationLevel('repeatable read')
      .setAccessMode('read only')
      .execute(async (transaction) => {
        const plain = transaction.withoutPlugins()
        const db: Executor = { executeQuery: (query) => (signal.throwIfAborted(), plain.executeQuery(query)) }
        const session = await applySettings(db, limits)
        let cancelling: Promise<void> | undefined
        const onAbort = (): void => void (cancelling = cancel(visit, session))
        signal.addEventListener('abort', onAbort)
        try {
          await visit.enter?.(transaction)
          return await read(db, transaction)
        } finally {
          signal.removeEventListener('abort', onAbort)
          if (cancelling) await Promise.race([cancelling, sleep(CANCEL_WAIT, undefined, { ref: false })])
        }
      })
  } catch (error) {
    throw signal.aborted ? new Refusal('Cancelled', 'The request was abandoned.') : error
  }
}
