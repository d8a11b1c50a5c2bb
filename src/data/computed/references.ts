import { type AggregateName, parseExpression, quoteName } from '../../expression/contract.js'
import { type ColumnType, RowbindError } from '../../values/contract.js'
import type { TableObserver } from '../core/observers.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import type { TableKey } from '../indexes/table-key.js'
import { sameIn } from '../storage/column-store.js'
import { NONE } from '../storage/row-store.js'

/** A column that an expression reads, and from which rows. */
export type Reference = (
  | { readonly from: 'row' | 'table' }
  | { readonly from: 'parent' | 'children'; readonly relation: DataRelation }
) & {
  readonly column: DataColumn
  /** Inside `Exists`: the relations that lead down to the rows which do the reading. */
  readonly via?: readonly DataRelation[]
  /** What it is read for, unless it is in the row itself. */
  readonly operand?: FarOperand
}

/** A part of an expression that reads other rows, and that a server can work out in their absence. */
export interface FarOperand {
  readonly table: TableCore
  readonly text: string
  readonly type: ColumnType
  readonly aggregate: AggregateName | undefined
  /** Only `Exists` has more than one. */
  readonly references: readonly Reference[]
}

/** Expression text that reads a column of a parent, or aggregates one. */
export function textOf(reference: Reference, aggregate?: AggregateName): string {
  const step = reference.from === 'parent' ? 'Parent' : 'Child'
  const path = 'relation' in reference ? `${step}(${quoteName(reference.relation.name)}).` : ''
  const text = path + quoteName(reference.column.name)
  return aggregate ? `${aggregate}(${text})` : text
}

/** What a server sorts or groups by: a table's own column or, with a relation, its parent's. */
export interface Field {
  readonly column: DataColumn
  readonly relation?: DataRelation
}

/** Resolves a column's name, or text such as `Parent(CustomerOrders).Name`. */
export function resolveField(table: TableCore, name: string): Field {
  const node = /^\s*parent\s*[(.]/i.test(name) && !table.columns.find(name) && parseExpression(name)
  if (!node || node.kind !== 'parent') return { column: table.columns.require(name, 'IndexOutOfRange') }
  const relation = resolveRelation(table, 'parent', node.relation)
  return { relation, column: relation.parentKey.table.columns.require(node.column, 'IndexOutOfRange') }
}

/** The reverse of `resolveField`. */
export function fieldName({ column, relation }: Field): string {
  return relation ? textOf({ from: 'parent', relation, column }) : column.name
}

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
export function watchReference(
  reference: Reference,
  mark: (slot: number) => void,
  isAllMarked?: () => boolean,
): TableObserver {
  const { column } = reference
  const { store, core } = column
  const [near, far] = keysOf(reference)
  const markReader = (reference.via ?? []).reduce((outer, relation) => upTo(relation, outer), mark)
  const markFrom = (record: number): void => {
    if (record === NONE) return
    if (near && far) markAcross(near, far, record, markReader)
    else markReader(reference.from === 'row' ? core.rows.owner[record]! : ALL_ROWS)
  }
  return {
    rowChanged({ oldOriginal, oldCurrent, original, current }) {
      if (reference.from === 'row' || isAllMarked?.()) return
      // A server's total is followed by how far each row is from its original version.
      if (oldOriginal !== original && core.set.serverValues)
        [oldOriginal, original, current].forEach(markFrom)
      if (oldCurrent === current) return
      const moved = near ? near.differs(oldCurrent, current) : oldCurrent === NONE || current === NONE
      if (moved) markFrom(oldCurrent)
      if (moved || !sameIn(store, oldCurrent, current)) markFrom(current)
    },
    cellChanged(record, changed) {
      if (changed === column && core.rows.current[core.rows.owner[record]!] === record) markFrom(record)
    },
  }
}

function markAcross(near: TableKey, far: TableKey, record: number, mark: (slot: number) => void): void {
  const key = near.of(record)
  if (key === null) return
  for (let found = far.current.first(key); found !== NONE; found = far.current.next(found))
    mark(far.table.rows.owner[found]!)
}

/** Turns the mark of a child into that of its parent. */
function upTo({ childKey, parentKey }: DataRelation, mark: (slot: number) => void): (slot: number) => void {
  return (slot) => {
    if (slot === ALL_ROWS) mark(ALL_ROWS)
    else markAcross(childKey, parentKey, childKey.table.rows.current[slot]!, mark)
  }
}

/** The relation's key in the referenced table, and its key in the expression's own. */
function keysOf(reference: Reference): [TableKey?, TableKey?] {
  if (reference.from === 'parent') return [reference.relation.parentKey, reference.relation.childKey]
  if (reference.from === 'children') return [reference.relation.childKey, reference.relation.parentKey]
  return []
}
