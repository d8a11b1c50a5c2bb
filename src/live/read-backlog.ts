import { asRowbindError, mayPass, type RestAdapter, updateComputed } from '../adapters/contract.js'
import { sourcesOn } from '../binding/contract.js'
import { changedRowWith, type DataRow, forgetLazyValues, savedRow, type TableCore } from '../data/contract.js'
import type { RowbindError } from '../values/contract.js'
import type { Backlog } from './backlog.js'
import { Interests } from './interests.js'

/**
 * Reads the rows of a backlog as any fill does, so the caller's grants and the order of replies are seen to. It throws
 * what may pass, and gives the first error that would only come again, which does not keep back the other tables.
 */
export async function readBacklog(
  adapter: RestAdapter,
  { keyed, whole, rekeyed }: Backlog,
  signal: AbortSignal,
): Promise<RowbindError | undefined> {
  const { connection, filler, finder, refresher } = adapter
  const { set, journal } = connection
  const call = { signal, isUnasked: true }
  const interests = new Interests(adapter)
  let failure: RowbindError | undefined
  const note = (cause: unknown): void => {
    if (mayPass(cause) || signal.aborted) throw cause
    failure ??= asRowbindError(cause)
  }
  const forEach = async (
    tables: { has(table: TableCore): boolean },
    step: (table: TableCore) => Promise<unknown> | void,
  ): Promise<void> => {
    for (const table of set.tables.items.filter((each) => tables.has(each))) {
      try {
        await step(table)
      } catch (cause) {
        note(cause)
      }
    }
  }

  // A row that is not loaded may be in any total, and a notice does not say in which.
  set.serverValues?.doubt((_, read) => read.some((table) => keyed.has(table) || whole.has(table)))
  await journal.reads.during(async (read) => {
    const gone: DataRow[] = []
    await forEach(keyed, async (table) => {
      const rows = [...keyed.get(table)!.keys()].flatMap((key) => {
        // A save that has no answer yet may have given a row this key.
        const taker = changedRowWith(table.primaryKey!.key, key, 'current')
        const holder = savedRow(table, key) ?? (journal.awaits(taker) ? taker : undefined)
        // An edited row keeps its old key here, so it would miss a second change of key.
        return [holder, journal.held.movedTo(table, key)].flatMap((row) => row ?? [])
      })
      gone.push(...(await finder.update(rows, { ...call, rekeyed })))
      forgetLazyValues(table, rows)
    })
    await forEach(whole, async (table) => {
      if (table.coverage.isOnServer)
        await refresher.refresh(table, call, (relation) => interests.includesWith(relation))
    })
    // After the updates, so that a child which has moved does not go with its old parent.
    await finder.drop(gone, read, call)
  })

  // After the drops, since a new row may have a unique value of one that is gone.
  await forEach(keyed, async (table) => {
    for (const query of await interests.queriesFor(table, [...keyed.get(table)!.values()], signal))
      await filler.fill(query, call)
  })
  for (const table of [...keyed.keys(), ...whole])
    for (const { bound } of sourcesOn(table)) bound.remote?.reload()
  await updateComputed(connection, signal).catch(note)
  return failure
}
