import type { DataRow } from '../core/faces.js'
import { numberSources } from '../core/links.js'
import { SLOT } from '../core/row-objects.js'
import type { RuleRefusal } from '../rules/refusals.js'
import { type Cells, changedRowWith, keyIn, keyOf } from './cells.js'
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

/**
 * The other rows whose unsaved changes claim a unique value that `row` must take from the server, each with its fault.
 * Where the user has changed the value too they may keep their own, unless they have asked for theirs.
 */
export function rivalsFor(row: DataRow, theirs: Cells, wantsTheirs: boolean): [DataRow, RuleRefusal][] {
  const { uniques, rows, set } = row.table.core
  return (set.enforceConstraints ? uniques : []).flatMap((unique) => {
    const { key } = unique
    const value = keyIn(key, theirs)
    const original = keyOf(key, row, 'original')
    const mustTake = value !== original && (wantsTheirs || keyOf(key, row, 'current') === original)
    const rival = mustTake ? changedRowWith(key, value, 'current') : undefined
    if (!rival || rival === row || keyOf(key, rival, 'original') === value) return []
    const record = rows.current[rival[SLOT]]!
    return unique.exempts(record) ? [] : [[rival, unique.refusalOf(record)]]
  })
}

/** Whether a new row's key is final: the server does not generate it, and it does not come from a new parent. */
export function hasOwnKey(row: DataRow): boolean {
  const { primaryKey, foreignKeys } = row.table.core
  if (
    row.rowState !== 'added' ||
    !primaryKey ||
    primaryKey.columns.some((column) => column.isTemporary(row.get(column, 'current')))
  )
    return false
  return !foreignKeys.some(
    (link) =>
      link.childKey.columns.some(
        (column) => primaryKey.columns.includes(column) && numberSources(column).length > 0,
      ) && parentOf(row, link, 'current')?.rowState === 'added',
  )
}
