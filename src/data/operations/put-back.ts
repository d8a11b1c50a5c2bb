import type { DataRow } from '../core/faces.js'
import { childFate } from '../core/links.js'
import type { TableKey } from '../indexes/table-key.js'
import { keyCells, keyOf, sameCell, savedKeyCells, storedColumns } from '../rows/cells.js'
import { causeOf, childrenOf, followersIn, parentOf } from '../rows/family.js'

/** As `rejectChanges`, and the row's children go back with it: new ones go with a new parent, and others to where they were. */
export function putBack(row: DataRow): void {
  const table = row.table.core
  if (row.rowState === 'deleted') return undelete([row])
  table.log.operation(() => {
    row.cancelEdit()
    const rows = new Set([row])
    if (row.rowState === 'added') for (const parent of rows) releaseChildren(parent, rows)
    if (row.rowState === 'modified') for (const { parentKey } of table.referencedBy) setBack(row, parentKey)
    for (const each of [...rows].reverse()) each.rejectChanges()
  })
}

/** Brings back deleted rows of one data set, and takes back what their deletion did to their children. */
export function undelete(rows: readonly DataRow[]): void {
  const { set, log } = rows[0]!.table.core
  const followers = followersIn(set)
  const family = new Set(rows)
  for (const row of family)
    for (const child of row.rowState === 'deleted' ? (followers.get(row) ?? []) : []) family.add(child)
  const steps = Array.from(family, (row) => [row, causeOf(row)?.row] as const)
  log.operation(() => {
    for (const [row, cause] of steps) {
      if (row.rowState === 'deleted') row.rejectChanges()
      else if (cause && row.hasVersion('original'))
        for (const link of row.table.core.foreignKeys)
          if (parentOf(row, link, 'original') === cause) setBack(row, link.childKey)
    }
  })
}

function releaseChildren(parent: DataRow, leaving: Set<DataRow>): void {
  for (const link of parent.table.core.referencedBy) {
    const fate = childFate(link)
    for (const child of childrenOf(parent, link, 'current')) {
      if (child.hasVersion('original')) setBack(child, link.childKey)
      else if (fate === 'delete') leaving.add(child)
      else if (fate !== 'none') child.itemArray = keyCells(link.childKey, fate)
    }
  }
}

/** Gives a key its original values by an edit, so that it cascades. A row that has no other change is unchanged again. */
function setBack(row: DataRow, key: TableKey): void {
  if (keyOf(key, row, 'original') === keyOf(key, row, 'current')) return
  const followers = key.table.referencedBy.flatMap((link) => childrenOf(row, link, 'current'))
  row.itemArray = savedKeyCells(key, row)
  for (const each of [...followers, row]) if (isAsLoaded(each)) each.rejectChanges()
}

function isAsLoaded(row: DataRow): boolean {
  return (
    row.rowState === 'modified' &&
    !row.hasVersion('proposed') &&
    storedColumns(row.table.core).every((column) =>
      sameCell(column, row.get(column), row.get(column, 'original')),
    )
  )
}
