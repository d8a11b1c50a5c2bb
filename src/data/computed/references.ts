import { RowbindError, sameValue } from '../../values/contract.js'
import type { TableObserver } from '../core/observers.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import type { TableKey } from '../indexes/table-key.js'
import { NONE } from '../storage/row-store.js'

/** A column that an expression reads, and from which rows. */
export type Reference =
  | { readonly from: 'row' | 'table'; readonly column: DataColumn }
  | { readonly from: 'parent' | 'children'; readonly column: DataColumn; readonly relation: DataRelation }

/** Stands for every row of a table. */
export const ALL_ROWS = -2

/** Resolves `Parent(name)` or `Child(name)`. Without a name, the table must have just one such relation. */
export function resolveRelation(
  table: TableCore,
  from: 'parent' | 'children',
  name: string | null,
): DataRelation {
  const candidates = from === 'parent' ? table.parentRelations : table.childRelations
  const relation = name === null ? candidates[0] : table.set.relations.require(name, 'Evaluate')
  if (relation && candidates.includes(relation) && (name !== null || candidates.length === 1)) return relation
  const word = from === 'parent' ? 'Parent' : 'Child'
  const choices = candidates.map((candidate) => `${word}(${candidate.name})`).join(' or ')
  const message = choices
    ? `In an expression on ${table.name}, write ${choices}.`
    : `${table.name} has no ${word.toLowerCase()} relation.`
  throw new RowbindError('Evaluate', message, { table: table.name })
}

/** An observer, for the referenced column's table, that marks each row for which the reference may read anew. */
export function watchReference(reference: Reference, mark: (slot: number) => void): TableObserver {
  const { column } = reference
  const { store, core } = column
  const [near, far] = keysOf(reference)
  const markFrom = (record: number): void => {
    if (record === NONE) return
    if (!near || !far) return mark(reference.from === 'row' ? core.rows.owner[record]! : ALL_ROWS)
    const key = near.of(record)
    if (key === null) return
    for (let found = far.current.first(key); found !== NONE; found = far.current.next(found)) {
      mark(far.table.rows.owner[found]!)
    }
  }
  return {
    rowChanged({ oldCurrent, current }) {
      if (oldCurrent === current || reference.from === 'row') return
      const moved = near ? near.differs(oldCurrent, current) : oldCurrent === NONE || current === NONE
      if (moved) markFrom(oldCurrent)
      if (moved || !sameValue(store.get(oldCurrent), store.get(current))) markFrom(current)
    },
    cellChanged(record, changed) {
      if (changed === column && core.rows.current[core.rows.owner[record]!] === record) markFrom(record)
    },
  }
}

/** The relation's key in the referenced table, and its key in the expression's own. */
function keysOf(reference: Reference): [TableKey?, TableKey?] {
  if (reference.from === 'parent') return [reference.relation.parentKey, reference.relation.childKey]
  if (reference.from === 'children') return [reference.relation.childKey, reference.relation.parentKey]
  return []
}
