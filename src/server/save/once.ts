import { setTimeout as sleep } from 'node:timers/promises'
import type { Transaction } from 'kysely'
import type { Problem } from '../../protocol/contract.js'
import type { AuditLog, AuditRecord } from '../audit/audit-log.js'
import type { Entry } from '../live/entry.js'
import type { Journal } from '../live/journal.js'
import { Refusal, tooSlow } from '../problems.js'
import type { RequestContext, Visit } from '../request-context.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import { isCollision, isDatabaseError, isOutage, isTimeout } from '../sql/database-error.js'
import { applySettings, restoreSession } from '../sql/session.js'
import { run } from '../sql/statement.js'
import type { Answer, Ledger, Ticket } from './ledger.js'

const ATTEMPTS = 6
const TOO_SLOW =
  'The database took too long, so nothing was saved. Someone else may be using these rows. Try again.'

/** What a request that writes needs. */
export interface WriteContext extends RequestContext {
  readonly visit: Visit
  readonly catalogs: CatalogCache
  readonly ledger: Ledger
  readonly journal: Journal | undefined
  readonly audit: AuditLog | undefined
  /** Logs an error that is the server's own, and gives what the client may know of it. */
  problemOf(error: unknown): Problem
}

/** Writes, and says what to answer, what to announce and what to record, which is read as the handler's own role. It may roll back to the savepoint `rowbind_save`. */
export type Work = (
  context: RequestContext,
  transaction: Transaction<unknown>,
) => Promise<{ response: object; entry: Entry | undefined; records(): Promise<readonly AuditRecord[]> }>

/** The work failed on tables that a migration has changed since the catalog was read. */
class Outdated extends Error {}

/** A refusal is recorded like a success, so that a late copy of the request cannot succeed where it failed. */
async function settle(
  context: WriteContext,
  ticket: Ticket,
  work: Work,
  transaction: Transaction<unknown>,
  mayRepeat: boolean,
): Promise<Answer> {
  const { visit, ledger, limits, catalog, catalogs, journal } = context
  const db = transaction.withoutPlugins()
  const session = await applySettings(db, limits)
  const recorded = await ledger.claim(db, ticket)
  if (recorded) return recorded
  let answer: Answer
  let entries: Entry[] = []
  const start = visit.enter ? 'rowbind_caller' : 'rowbind_save'
  await run(db, `savepoint ${start}`)
  try {
    if (visit.enter) {
      await visit.enter(transaction)
      await run(db, 'savepoint rowbind_save')
    }
    const done = await work(context, transaction)
    answer = { status: 200, body: JSON.stringify(done.response) }
    if (visit.enter) await restoreSession(db, session)
    await context.audit?.append(db, visit.caller, await done.records())
    if (journal) entries = await journal.entriesFor(db, catalog, done.entry)
  } catch (error) {
    // A save that always runs out of time must be settled, or its client could never send another.
    if (isOutage(error) && isDatabaseError(error) && !isTimeout(error)) throw error
    await run(db, `rollback to savepoint ${start}`)
    const isConflict = error instanceof Refusal && error.problem.code === 'Concurrency'
    if (mayRepeat && !isConflict && (await catalogs.isOutdated(db, catalog))) throw new Outdated()
    const problem = context.problemOf(isTimeout(error) ? tooSlow(limits, TOO_SLOW) : error)
    answer = { status: problem.status, body: JSON.stringify({ ...problem, settled: true }) }
  }
  await ledger.record(db, ticket, answer)
  for (const entry of entries) await journal!.append(db, entry)
  return answer
}

/** Does some work in one transaction, unless its key has an answer already. */
export async function exactlyOnce(context: WriteContext, ticket: Ticket, work: Work): Promise<Answer> {
  const { ledger, visit, catalogs } = context
  await ledger.prepare()
  await ledger.sweep()
  for (let attempt = 1; ; attempt++) {
    try {
      // At this level a statement sees what the transaction that it waited for has committed.
      return await visit.db
        .transaction()
        .setIsolationLevel('read committed')
        .execute((transaction) => settle(context, ticket, work, transaction, attempt < ATTEMPTS))
    } catch (error) {
      if (error instanceof Outdated) context = { ...context, catalog: await catalogs.get() }
      else if (!isCollision(error) || attempt === ATTEMPTS) throw error
      else await sleep(Math.random() * 10 * 2 ** attempt)
    }
  }
}
