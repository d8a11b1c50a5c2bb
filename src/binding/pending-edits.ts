import { SLOT } from '../data/bulk.js'
import type { DataRow, SetCore, TableCore } from '../data/contract.js'
import type { CurrencyManager } from './currency-manager.js'

/** The binding sources that are in use on a table. */
export function sourcesOn(table: TableCore): Set<CurrencyManager> {
  return table.attachment(sourcesOn, () => new Set())
}

function sourcesIn(set: SetCore): CurrencyManager[] {
  return set.tables.items.flatMap((table) => [...sourcesOn(table)])
}

/** Takes the typed text and commits the open edit of every binding source on a data set. It throws at a refusal. */
export function commitPendingEdits(set: SetCore): void {
  set.log.batch(() => sourcesIn(set).forEach((source) => source.endEdit()))
}

/** How many rows a save would send now: the changed ones, and those with typing that is not committed yet. */
export function countUnsavedRows(set: SetCore): number {
  const typedInto = new Set<DataRow>()
  for (const { edit } of sourcesIn(set)) {
    const row = edit?.isDirty ? edit.item.row : undefined
    if (row && !row.table.core.changed.has(row[SLOT])) typedInto.add(row)
  }
  return set.tables.items.reduce((count, table) => count + table.changed.size, typedInto.size)
}
