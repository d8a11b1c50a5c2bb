import { coverageOf, sourcesOn } from '../binding/contract.js'
import type { TableCore } from '../data/contract.js'
import { NONE } from '../data/bulk.js'
import type { RowbindError } from '../values/contract.js'
import {
  asRowbindError,
  dropRows,
  reconcile,
  type RestAdapter,
  slotByOriginalKey,
  TransportError,
  Unconfirmed,
} from '../adapters/contract.js'
import type { Backlog } from './backlog.js'
import type { HeldRows } from './held-rows.js'
import { Interests } from './interests.js'

/**
 * Reads the rows of a backlog as any fill does, so the caller's grants and the order of replies are seen to. It throws
 * what may pass, and gives the first error that would only come again, which does not keep back the other tables.
 */
export async function takeIn(
  adapter: RestAdapter,
  { keyed, whole }: Backlog,
  watcher: HeldRows,
  signal: AbortSignal,
): Promise<RowbindError | undefined> {
  const { connection, filler, refresher } = adapter
  const { set, traffic } = connection
  const interests = new Interests(adapter)
  let failure: RowbindError | undefined
  const forEach = async (
    tables: { has(table: TableCore): boolean },
    step: (table: TableCore) => Promise<unknown> | void,
  ): Promise<void> => {
    for (const table of set.tables.items.filter((each) => tables.has(each))) {
      try {
        await step(table)
      } catch (cause) {
        const mayPass = cause instanceof TransportError && (cause.transient || cause.code === 'Unauthorized')
        if (mayPass || signal.aborted) throw cause
        failure ??= asRowbindError(cause)
      }
    }
  }

  const read = traffic.reads.open()
  try {
    const answered = new Map<TableCore, Unconfirmed>()
    await forEach(keyed, async (table) => {
      const slots = [...keyed.get(table)!.keys()].map((key) => slotByOriginalKey(table, key))
      const doubts = new Unconfirmed(
        table,
        slots.filter((slot) => slot !== NONE),
      )
      for (const query of doubts.queries())
        await filler.fill(query, { signal, watcher, onRows: (_, found) => doubts.confirm(found) })
      answered.set(table, doubts)
    })
    await forEach(whole, async (table) => {
      if (coverageOf(table).extent === 'local' && !traffic.savedTables.has(table)) return
      await refresher.refresh(table, signal, watcher, (relation) => interests.includesWith(relation))
    })
    // After the updates, so that a child which has moved does not go with its old parent.
    await forEach(answered, (table) => {
      const gone = answered.get(table)!.gone(read)
      if (gone.length > 0) reconcile(set, () => dropRows(table, gone, traffic.sent, watcher))
    })
  } finally {
    traffic.reads.close(read)
  }
  // After the drops, since a new row may have a unique value of one that is gone.
  await forEach(keyed, async (table) => {
    for (const query of await interests.queriesFor(table, [...keyed.get(table)!.values()], signal))
      await filler.fill(query, { signal, watcher })
  })
  for (const table of [...keyed.keys(), ...whole])
    for (const { bound } of sourcesOn(table)) bound.remote?.reload()
  return failure
}
