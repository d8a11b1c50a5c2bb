import { setTimeout as sleep } from 'node:timers/promises'
import type { Transaction } from 'kysely'
import { type Problem, type SaveResponse, tagOf } from '../../protocol/contract.js'
import { type Entry, EntryBuilder } from '../live/entry.js'
import type { Journal } from '../live/journal.js'
import type { DataHandlerOptions } from '../options.js'
import { checkLimit, Refusal, tooSlow } from '../problems.js'
import type { Unchecked } from '../request-body.js'
import type { RequestContext } from '../request-context.js'
import { isCollision, isDatabaseError, isDataFault, isOutage, isTimeout } from '../sql/database-error.js'
import { applySettings } from '../sql/session.js'
import { identifier, run } from '../sql/statement.js'
import { applySteps } from './apply.js'
import { refusalOfFault } from './faults.js'
import { runHook } from './hooks.js'
import { type Answer, type Ledger, type Ticket, ticketOf } from './ledger.js'
import { lockRows } from './lock.js'
import { planSave } from './plan.js'
import { checkNewVersions, readBack, resultOf } from './read-back.js'
import { checkRows } from './rules.js'
import type { SaveScope } from './step.js'

const ATTEMPTS = 6
const TOO_SLOW =
  'The database took too long, so nothing was saved. Someone else may be using these rows. Try again.'

export interface SaveRequestContext extends RequestContext {
  readonly options: DataHandlerOptions
  readonly ledger: Ledger
  readonly journal: Journal | undefined
  readonly request: Request
  readonly caller: string | undefined
  readonly bytes: Buffer
  readonly body: Unchecked
  /** Logs an error that is the server's own, and gives what the client may know of it. */
  problemOf(error: unknown): Problem
}

async function save(
  context: SaveRequestContext,
  transaction: Transaction<unknown>,
): Promise<{ response: SaveResponse; news: EntryBuilder | undefined }> {
  const { options, request, caller, catalog, access, limits } = context
  const scope: SaveScope = { catalog, access, limits, db: transaction.withoutPlugins() }
  const steps = planSave(context, context.body)
  await lockRows(scope, steps)
  if (options.beforeSave) await runHook(options.beforeSave, { request, caller, transaction }, steps, 'before')
  checkRows(steps)
  const news = context.journal && steps.length > 0 ? new EntryBuilder(scope, steps) : undefined
  await news?.findCascades()
  const written = await applySteps(scope, steps)
  await readBack(scope, written)
  checkNewVersions(written)
  if (options.afterSave) {
    await runHook(options.afterSave, { request, caller, transaction }, steps, 'after')
    await readBack(scope, steps)
  }
  return { response: { rows: steps.map((step) => resultOf(step, access)) }, news }
}

/** A deferred constraint would otherwise fail at the commit, and take the record of its refusal with it. */
async function checkDeferred(context: SaveRequestContext, transaction: Transaction<unknown>): Promise<void> {
  const db = transaction.withoutPlugins()
  try {
    await run(db, 'set constraints all immediate')
  } catch (error) {
    if (!isDataFault(error) || !error.code.startsWith('23')) throw error
    if (error.schema && error.constraint) {
      // Run again with that one constraint checked at once, the save fails at the change that breaks it.
      await run(db, 'rollback to savepoint rowbind_save')
      await run(db, `set constraints ${identifier(error.schema, error.constraint)} immediate`)
      await save(context, transaction)
    }
    throw refusalOfFault(error)
  }
}

/** A refusal is recorded like a success, so that a late copy of the request cannot succeed where it failed. */
async function settle(
  context: SaveRequestContext,
  ticket: Ticket,
  transaction: Transaction<unknown>,
): Promise<Answer> {
  const db = transaction.withoutPlugins()
  await applySettings(db, context.limits)
  const recorded = await context.ledger.claim(db, ticket)
  if (recorded) return recorded
  await run(db, 'savepoint rowbind_save')
  let answer: Answer
  let entry: Entry | undefined
  try {
    const { response, news } = await save(context, transaction)
    answer = { status: 200, body: JSON.stringify(response) }
    await checkDeferred(context, transaction)
    entry = news?.build(tagOf(ticket.key))
  } catch (error) {
    // A save that always runs out of time must be settled, or its client could never send another.
    if (isOutage(error) && isDatabaseError(error) && !isTimeout(error)) throw error
    await run(db, 'rollback to savepoint rowbind_save')
    const problem = context.problemOf(isTimeout(error) ? tooSlow(context.limits, TOO_SLOW) : error)
    answer = { status: problem.status, body: JSON.stringify({ ...problem, settled: true }) }
  }
  await context.ledger.record(db, ticket, answer)
  if (entry) await context.journal!.append(db, entry)
  return answer
}

export async function runSave(context: SaveRequestContext): Promise<Answer> {
  const { ledger, body, limits, options } = context
  const ticket = ticketOf(context.request, context.caller, context.bytes)
  if (!Array.isArray(body.changes)) throw new Refusal('BadRequest', 'A save needs a list of changes.')
  checkLimit(limits, 'maxChanges', body.changes.length, 'changes in a save', 413)
  await ledger.prepare()
  await ledger.sweep()
  for (let attempt = 1; ; attempt++) {
    try {
      // At this level a statement sees what the transaction that it waited for has committed.
      return await options.db
        .transaction()
        .setIsolationLevel('read committed')
        .execute((transaction) => settle(context, ticket, transaction))
    } catch (error) {
      if (!isCollision(error) || attempt === ATTEMPTS) throw error
      await sleep(Math.random() * 10 * 2 ** attempt)
    }
  }
}
