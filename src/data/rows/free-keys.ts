import type { DataRow } from '../core/faces.js'
import { parentOf } from './family.js'

/**
 * Whether a row with this key would have been loaded, had there been one. If not, theirs may be years old, and the
 * user has only chosen a key that is taken. That is a refusal, and no reason to offer to overwrite it.
 */
export function keySeemedFree(row: DataRow): boolean {
  const { coverage, parentRelations, primaryKey, set } = row.table.core
  if (set.journal.onOldKeys.has(row)) return false
  return (
    coverage.extent === 'all' ||
    parentRelations.some(
      (relation) =>
        relation.childColumns.every((column) => primaryKey!.columns.includes(column)) &&
        coverage.hasChildrenOf(parentOf(row, relation, 'current'), relation),
    )
  )
}
