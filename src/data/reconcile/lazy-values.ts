import { openEdits } from '../core/editors.js'
import type { DataRow } from '../core/faces.js'
import { SLOT } from '../core/row-objects.js'
import type { TableCore } from '../core/table-core.js'
import { cellsOf, unloadedAt } from '../rows/cells.js'
import { reconcile } from './reconciliation.js'

/** Lets go of the `lazy` values in rows that someone else has written, since no news brings those. */
export function forgetLazyValues(table: TableCore, rows: Iterable<DataRow>): void {
  const lazy = table.columns.items.filter((column) => column.lazy && !table.isInKey(column))
  if (lazy.length === 0) return
  const edits = openEdits(table)
  const holders = [...rows].filter(
    (row) =>
      row.rowState === 'unchanged' &&
      !edits.get(row[SLOT])?.size &&
      lazy.some((column) => !unloadedAt(table, row[SLOT])?.has(column)),
  )
  if (holders.length === 0) return
  const blanks = table.columns.items.map((column) => (lazy.includes(column) ? null : undefined))
  reconcile(table.set, 'changeCurrentAndOriginal', (news) => {
    for (const row of holders) {
      news.rebase(table, row[SLOT], cellsOf(row, 'original')!, blanks)
      table.setUnloaded(row[SLOT], [...(unloadedAt(table, row[SLOT]) ?? []), ...lazy])
    }
  })
}
