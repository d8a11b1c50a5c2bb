import { type DataRow, isChanged, type SetCore, type TableCore } from '../data/contract.js'
import type { CurrencyManager } from './currency-manager.js'
import { SourceEditor } from './source-editor.js'

/** The binding sources that are in use on a table. */
export function sourcesOn(table: TableCore): CurrencyManager[] {
  return [...table.editors].flatMap((editor) => (editor instanceof SourceEditor ? editor.source : []))
}

function sourcesIn(set: SetCore): CurrencyManager[] {
  return set.tables.items.flatMap((table) => sourcesOn(table))
}

/** Takes the typed text and commits the open edit of every binding source on a data set. It throws at a refusal. With `only`, other rows' edits stay open. */
export function commitPendingEdits(set: SetCore, only?: (row: DataRow) => boolean): void {
  set.log.batch(() => {
    if (only) return sourcesIn(set).forEach(({ tracker }) => tracker.commitOnly(only))
    for (const source of sourcesIn(set)) {
      source.endEdit()
      source.tracker.commitParked()
    }
  })
}

/** How many rows a save would send now: the changed ones, and those with typing that is not committed yet. */
export function countUnsavedRows(set: SetCore): number {
  const typedInto = new Set<DataRow>()
  for (const { isDirty, item } of sourcesIn(set).flatMap(({ tracker }) => tracker.edits)) {
    if (isDirty && !isChanged(item.row)) typedInto.add(item.row)
  }
  return set.tables.items.reduce((count, table) => count + table.changed.size, typedInto.size)
}
