import { groupBy } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import { linksToChildren } from '../core/links.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { isUnsettled } from '../journal/held-news.js'
import { type Cells, cellsOf, keyIn, keyOf, sameCell, savedRow } from '../rows/cells.js'
import { childrenOf, familyOf, rowsUnderWork, unsavedRows } from '../rows/family.js'
import { reconcile } from './reconciliation.js'

/**
 * Removes rows that the server no longer has, with their families. One on which unsaved work depends stays, whole. A
 * child that `isThere` stays too, since it belongs to whichever row has its parent's key now.
 */
export function dropGone(
  set: SetCore,
  rows: readonly DataRow[],
  isThere?: (child: DataRow) => boolean,
): void {
  const gone = new Set(rows.filter((row) => row.hasVersion('original')))
  if (gone.size === 0) return
  const { held } = set.journal
  const underWork = rowsUnderWork(unsavedRows(set))
  reconcile(set, 'commit', (news) => {
    for (const row of gone) {
      if (held.isKept(row, underWork, gone)) held.hold(row, 'deleted')
      else for (const each of familyOf(row, 'current', isThere)) news.isGone(each)
    }
  })
}

/** Lets go of rows that the server still has, but of none that has children here, an error or unsaved work. */
export function evict(table: TableCore, rows: readonly DataRow[]): void {
  const links = linksToChildren(table)
  const spare = rows.filter(
    (row) => !row.hasErrors && links.every((link) => childrenOf(row, link, 'current').length === 0),
  )
  if (spare.length === 0) return
  const underWork = rowsUnderWork(unsavedRows(table.set))
  reconcile(table.set, 'commit', (news) => {
    for (const row of spare) if (!underWork.has(row)) news.isGone(row)
  })
}

/**
 * Notes the rows that the server has under other keys, and that must keep theirs for now because of an edit. A fill
 * may have brought them under the new keys as well, and nobody should see a row twice.
 */
export function holdMoved(moves: Iterable<readonly [DataRow, Cells]>): void {
  for (const [table, moved] of groupBy(moves, ([row]) => row.table.core)) {
    const { key } = table.primaryKey!
    const twins = moved.flatMap(([row, theirs]) => {
      if (!row.hasVersion('original') || keyOf(key, row, 'original') === keyIn(key, theirs)) return []
      table.set.journal.held.holdOther(row, theirs, true)
      const twin = savedRow(table, keyIn(key, theirs))
      const cells = twin && cellsOf(twin, 'original')!
      const isSame = (column: DataColumn, { ordinal } = column): boolean =>
        theirs[ordinal] === undefined || sameCell(column, theirs[ordinal], cells![ordinal])
      return twin && isUnsettled(row) && table.columns.items.every((column) => isSame(column)) ? twin : []
    })
    letGo(table, twins)
  }
}

/** Lets go of rows that the server still has, whatever children they leave here. */
export function letGo(table: TableCore, rows: readonly DataRow[]): void {
  const underWork = rowsUnderWork(unsavedRows(table.set))
  const borrowers = [...table.coverage.borrowers]
  const spare = rows.filter(
    (row) =>
      row.rowState === 'unchanged' && !underWork.has(row) && !borrowers.some((each) => each.needs(row)),
  )
  if (spare.length > 0) reconcile(table.set, 'commit', (news) => spare.forEach((row) => news.isGone(row)))
}
