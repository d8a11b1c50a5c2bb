import type { Transaction } from 'kysely'
import { type SaveResponse, tagOf } from '../../protocol/contract.js'
import { recordsOfSave } from '../audit/records.js'
import { EntryBuilder } from '../live/entry.js'
import type { DataHandlerOptions } from '../options.js'
import { checkLimit, Refusal } from '../problems.js'
import type { Unchecked } from '../request-body.js'
import { isDataFault } from '../sql/database-error.js'
import { placeFault } from '../sql/place-fault.js'
import { identifier, run } from '../sql/statement.js'
import type { StoredTable } from '../sql/stored-table.js'
import { applySteps } from './apply.js'
import { refusalOfFault } from './faults.js'
import { runAfterSave, runBeforeSave } from './hooks.js'
import { type Answer, ticketOf } from './ledger.js'
import { LockRules } from './lock-rules.js'
import { lockRows } from './lock.js'
import { CannotLock } from './locking.js'
import { exactlyOnce, type WriteContext } from './once.js'
import { planSave } from './plan.js'
import { Procedures } from './procedures.js'
import { checkNewVersions, readBack, resultOf } from './read-back.js'
import { checkRows } from './rules.js'
import type { SaveScope, WrittenRow } from './step.js'

export interface SaveRequestContext extends WriteContext {
  readonly options: DataHandlerOptions
  readonly bytes: Buffer
  readonly body: Unchecked
}

interface Saved {
  readonly response: SaveResponse
  readonly news: EntryBuilder | undefined
  readonly written: readonly WrittenRow[]
}

async function write(
  context: SaveRequestContext,
  transaction: Transaction<unknown>,
  unlockable: ReadonlySet<StoredTable>,
): Promise<Saved> {
  const { options, catalog, access, limits } = context
  const { request, caller } = context.visit
  const procedures = new Procedures(options.tables ?? {}, { request, caller, transaction })
  const scope: SaveScope = {
    catalog,
    access,
    limits,
    procedures,
    unlockable,
    reportsCascades: options.afterSave !== undefined || context.audit !== undefined,
    db: transaction.withoutPlugins(),
  }
  const steps = planSave(context, context.body)
  await lockRows(scope, steps)
  const locks = new LockRules(scope, steps)
  await locks.checkSteps()
  if (options.beforeSave) await runBeforeSave(options.beforeSave, { request, caller, transaction }, steps)
  checkRows(steps)
  const news = context.journal && steps.length > 0 ? new EntryBuilder(scope, steps) : undefined
  await news?.findCascades()
  const written = await applySteps(scope, steps, locks)
  await readBack(scope, written)
  checkNewVersions(written)
  if (options.afterSave) {
    await runAfterSave(options.afterSave, { request, caller, transaction }, written)
    await readBack(scope, steps)
  }
  return { response: { rows: steps.map((step) => resultOf(step, access)) }, news, written }
}

async function save(context: SaveRequestContext, transaction: Transaction<unknown>): Promise<Saved> {
  const unlockable = new Set<StoredTable>()
  for (;;) {
    try {
      return await write(context, transaction, unlockable)
    } catch (error) {
      if (!(error instanceof CannotLock)) throw error
      unlockable.add(error.table)
      await run(transaction.withoutPlugins(), 'rollback to savepoint rowbind_save')
    }
  }
}

/** A deferred constraint would otherwise fail at the commit, and take the record of its refusal with it. */
async function checkDeferred(context: SaveRequestContext, transaction: Transaction<unknown>): Promise<void> {
  const db = transaction.withoutPlugins()
  try {
    await run(db, 'set constraints all immediate')
  } catch (error) {
    if (!isDataFault(error) || !error.code.startsWith('23')) throw error
    await run(db, 'rollback to savepoint rowbind_save')
    if (error.schema && error.constraint) {
      // Run again with that one constraint checked at once, the save fails at the change that breaks it.
      await run(db, `set constraints ${identifier(error.schema, error.constraint)} immediate`)
      await save(context, transaction)
    }
    throw refusalOfFault(await placeFault(db, context.catalog, error))
  }
}

export function runSave(context: SaveRequestContext): Promise<Answer> {
  const { visit, body, limits } = context
  const ticket = {
    ...ticketOf(visit.request, visit.caller, context.bytes),
    isExclusive: body.exclusive === true,
  }
  if (!Array.isArray(body.changes)) throw new Refusal('BadRequest', 'A save needs a list of changes.')
  checkLimit(limits, 'maxChanges', body.changes.length, 'changes in a save', 413)
  return exactlyOnce(context, ticket, async ({ catalog }, transaction) => {
    const current = { ...context, catalog }
    const { response, news, written } = await save(current, transaction)
    await checkDeferred(current, transaction)
    return {
      response,
      entry: news?.build(tagOf(ticket.key)),
      records: async () => recordsOfSave(written),
    }
  })
}
