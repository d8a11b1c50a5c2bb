import { assign, beginEdit, endEdit, findRecord, requireRecord } from '../core/row-edits.js'
import { type RowInternals, SLOT, TABLE } from '../core/row-objects.js'
import type { TableCore } from '../core/table-core.js'
import type { DataRelation } from '../data-relation.js'
import type { DataRow } from '../core/faces.js'
import type { TableKey } from '../indexes/table-key.js'
import type { RowVersion } from '../row-state.js'
import { NONE } from '../storage/row-store.js'

/** The relation of this name in which `table` is the parent, or the child. */
export function relationOf(table: TableCore, side: 'parent' | 'child', name: string): DataRelation {
  const relation = table.set.relations.require(name)
  const actual = (side === 'parent' ? relation.parentKey : relation.childKey).table
  if (actual === table) return relation
  throw table.error('Argument', `The ${side} table of ${relation.name} is ${actual.name}, not ${table.name}.`)
}

export function childRows(row: RowInternals, name: string, version: RowVersion): DataRow[] {
  const { parentKey, childKey } = relationOf(row[TABLE], 'parent', name)
  return related(row, parentKey, childKey, version)
}

export function parentRows(row: RowInternals, name: string, version: RowVersion): DataRow[] {
  const { parentKey, childKey } = relationOf(row[TABLE], 'child', name)
  const has = (which: RowVersion): boolean => findRecord(row[TABLE], row[SLOT], which) !== NONE
  if (!has(version === 'original' ? 'original' : 'current') && !has('proposed')) return []
  return related(row, childKey, parentKey, version)
}

export function setParent(table: TableCore, slot: number, name: string, parent: RowInternals | null): void {
  const { parentKey, childKey } = relationOf(table, 'child', name)
  if (parent && parent[TABLE] !== parentKey.table) {
    throw table.error(
      'InvalidConstraint',
      `A parent through ${name} must be a row of ${parentKey.table.name}.`,
      slot,
    )
  }
  const values = parent && parentKey.values(requireRecord(parentKey.table, parent[SLOT], 'default'))
  const opened = beginEdit(table, slot)
  childKey.columns.forEach((column, i) => assign(table, slot, column, values?.[i] ?? null))
  if (opened) endEdit(table, slot)
}

function related(row: RowInternals, near: TableKey, far: TableKey, version: RowVersion): DataRow[] {
  const key = near.of(requireRecord(row[TABLE], row[SLOT], version))
  if (key === null) return []
  return far
    .slots(key, version === 'original' ? 'original' : 'current')
    .map((slot) => far.table.objects.rowAt(slot))
}
