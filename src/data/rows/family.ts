import { entryOf } from '../../values/contract.js'
import type { Cause } from '../core/causes.js'
import { openEdits } from '../core/editors.js'
import type { DataRow } from '../core/faces.js'
import { childFate, childSlots, type Link, linksToParents } from '../core/links.js'
import { SLOT, TABLE } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { DataColumn } from '../data-column.js'
import { cellsOf, keyOf, rowsWith, valuesIn } from './cells.js'

/** The children that a change to this row would reach, by one version of each. */
export function childrenOf(row: DataRow, link: Link, version: 'original' | 'current'): DataRow[] {
  const { objects } = link.childKey.table
  return row.hasVersion(version)
    ? childSlots(link, row[SLOT], version).map((slot) => objects.rowAt(slot))
    : []
}

/** By the `current` version, a row that is being edited goes by its proposed values, and a deleted one has none. */
export function parentOf(
  row: DataRow,
  { parentKey, childKey }: Link,
  version: 'original' | 'current',
): DataRow | undefined {
  return rowsWith(parentKey, keyOf(childKey, row, version === 'current' ? 'default' : version), version)[0]
}

/** The loaded parents whose deletion would delete this row. */
export function ownersOf(row: DataRow, version: 'original' | 'current'): DataRow[] {
  return row.table.core.foreignKeys.flatMap(
    (link) => (childFate(link) === 'delete' && parentOf(row, link, version)) || [],
  )
}

/** Their owners, the owners of those, and so on up. */
export function allOwnersOf(rows: Iterable<DataRow>): Set<DataRow> {
  const owners = new Set([...rows].flatMap((row) => ownersOf(row, 'current')))
  for (const owner of owners) for (const next of ownersOf(owner, 'current')) owners.add(next)
  return owners
}

/** A row, and the loaded rows that a database would delete along with it, judged by one version of each. */
export function familyOf(
  row: DataRow,
  version: 'original' | 'current',
  isOutside?: (child: DataRow) => boolean,
): DataRow[] {
  const family = new Set([row])
  for (const parent of family) {
    for (const link of parent.table.core.referencedBy)
      if (childFate(link) === 'delete')
        for (const child of childrenOf(parent, link, version)) if (!isOutside?.(child)) family.add(child)
  }
  return [...family]
}

/** The rows that have a change, an open edit or a write with no outcome yet. */
export function unsavedRows(set: SetCore): Set<DataRow> {
  const rows = new Set(set.journal.rows)
  for (const table of set.tables.items) {
    for (const slot of [...table.changed, ...openEdits(table).keys()]) {
      const row = table.changed.has(slot) ? table.objects.rowAt(slot) : table.objects.existing(slot)
      if (row) rows.add(row)
    }
  }
  return rows
}

/** The rows that cannot go without unsaved work going too: those that have it, their parents, and what owns those. */
export function rowsUnderWork(unsaved: Iterable<DataRow>): Set<DataRow> {
  const rows = new Set(unsaved)
  for (const row of [...rows]) {
    for (const link of linksToParents(row.table.core)) {
      const parent = parentOf(row, link, 'current')
      if (parent) rows.add(parent)
    }
  }
  return new Set([...rows, ...allOwnersOf(rows)])
}

/** The unsaved change to a parent that this row's change follows from. */
export function causeOf(row: DataRow): Cause | undefined {
  return row[TABLE].causes.get(row[SLOT])
}

/** Whether a row is still as a parent's unsaved change has left it, by this link's rule. */
export function hasFollowed(row: DataRow, link: Link): boolean {
  const { parentKey, childKey } = link
  const parent = causeOf(row)?.row
  if (parent?.[TABLE] !== parentKey.table) return false
  const cells = cellsOf(parent, 'current')
  const fate = childFate(link, cells && valuesIn(parentKey, cells))
  if (typeof fate === 'string') return fate === 'delete' && row.rowState === 'deleted'
  return keyOf(childKey, row, 'current') === childKey.fromValues(fate)
}

/** The columns whose values a row has from a parent's unsaved change, and not from an edit of its own. */
export function followedColumns(row: DataRow): DataColumn[] {
  return row[TABLE].foreignKeys.flatMap((link) => (hasFollowed(row, link) ? link.childKey.columns : []))
}

/** By row, the rows whose changes follow from its own. */
export function followersIn(set: SetCore): Map<DataRow, DataRow[]> {
  const followers = new Map<DataRow, DataRow[]>()
  for (const { causes, changed, objects } of set.tables.items) {
    for (const slot of causes.size > 0 ? changed : []) {
      const cause = causes.get(slot)
      if (cause) entryOf(followers, cause.row, () => []).push(objects.rowAt(slot))
    }
  }
  return followers
}

/** The last row that `up` leads to. Rows can refer to each other in a circle, and then it stops short of going round. */
export function climb(row: DataRow, up: (row: DataRow) => DataRow | undefined): DataRow {
  const chain = new Set([row])
  for (const each of chain) chain.add(up(each) ?? each)
  return [...chain].at(-1)!
}

/** The delete that a row's change goes back to, or else the row itself. */
export function firstCauseOf(row: DataRow): DataRow {
  return climb(row, (each) => {
    const cause = causeOf(each)?.row
    return cause?.rowState === 'deleted' ? cause : undefined
  })
}
