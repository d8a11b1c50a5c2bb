// What unsaved changes do to a value that a server has worked out from saved rows.
import { sameValue } from '../../values/contract.js'
import { childFate, type Link } from '../core/links.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { DataRelation } from '../data-relation.js'
import { NONE } from '../storage/row-store.js'
import type { FarOperand, Reference } from './references.js'

const inputsOf = (column: DataColumn): readonly Reference[] => column.core.set.computed.referencesOf(column)

/** Whether a column is stored, or computed from its own row alone. */
export function readsOwnRow(column: DataColumn): boolean {
  return (
    !column.isComputed || inputsOf(column).every((input) => input.from === 'row' && readsOwnRow(input.column))
  )
}

/** The columns that some references read, at any distance. */
export function columnsRead(references: readonly Reference[]): Set<DataColumn> {
  const columns = new Set(references.map(({ column }) => column))
  for (const column of columns) for (const input of inputsOf(column)) columns.add(input.column)
  return columns
}

function readsChangedTable(reference: Reference): boolean {
  return [...columnsRead([reference])].some(({ core }) => core.changed.size > 0)
}

/** A row that a total reads, as the server counts it and as it counts now. Either may be NONE. */
export type Member = readonly [saved: number, current: number]

/** The loaded rows that give a total of the row at `slot` something else than they gave the server. */
export function changedMembers(reference: Reference, slot: number): Member[] {
  const { column } = reference
  const { rows, changed } = column.core
  if (!readsChangedTable(reference)) return []
  const under = (version: 'original' | 'current'): ReadonlySet<number> => {
    if (!('relation' in reference))
      return new Set([...changed].filter((each) => rows[version][each] !== NONE))
    const { parentKey, childKey } = reference.relation
    const record = parentKey.table.rows[version][slot]!
    const key = record === NONE ? null : parentKey.of(record)
    return new Set(key === null ? [] : childKey.slots(key, version))
  }
  const [were, are] = [under('original'), under('current')]
  return [...new Set([...were, ...are])]
    .filter((each) => were.has(each) !== are.has(each) || differs(column, each))
    .map((each) => [were.has(each) ? rows.original[each]! : NONE, are.has(each) ? rows.current[each]! : NONE])
}

/** Whether changes to loaded rows may give a reference another value in the row at `slot`. */
export function bearsOn(reference: Reference, slot: number): boolean {
  const { from, column } = reference
  if (from === 'row') return differs(column, slot)
  if (reference.via || (from === 'table' && !readsOwnRow(column))) return readsChangedTable(reference)
  if (reference.from !== 'parent') return changedMembers(reference, slot).length > 0
  const { parentKey, childKey } = reference.relation
  const [original, current] = [childKey.table.rows.original[slot]!, childKey.table.rows.current[slot]!]
  if (childKey.differs(original, current)) return true
  const key = current === NONE ? null : childKey.of(current)
  return key !== null && parentKey.slots(key, 'original').some((parent) => differs(column, parent))
}

function differs(column: DataColumn, slot: number): boolean {
  const { core, store } = column
  const [original, current] = [core.rows.original[slot]!, core.rows.current[slot]!]
  if (original === NONE || current === NONE) return true
  if (column.isComputed) return inputsOf(column).some((input) => bearsOn(input, slot))
  return !sameValue(store.get(original), store.get(current))
}

/** Whether a child that has changed is, or was, under a parent that is not loaded. */
function hasStrays(column: DataColumn, { parentKey, childKey }: DataRelation): boolean {
  const { rows, changed } = childKey.table
  const isStray = (slot: number, version: 'original' | 'current'): boolean => {
    const key = rows[version][slot] === NONE ? null : childKey.of(rows[version][slot]!)
    return key !== null && parentKey.slots(key, version).length === 0
  }
  return [...(readsOwnRow(column) ? changed : rows.order.toArray())].some(
    (slot) =>
      (isStray(slot, 'original') || isStray(slot, 'current')) &&
      (childKey.differs(rows.original[slot]!, rows.current[slot]!) || differs(column, slot)),
  )
}

/** Whether a parent that rows which are not loaded may read has changed. */
function changesSavedRows(reference: Reference): boolean {
  const { column } = reference
  const { rows, changed } = column.core
  if (reference.from !== 'parent' || !readsOwnRow(column)) return readsChangedTable(reference)
  return [...changed].some((slot) => rows.original[slot] !== NONE && differs(column, slot))
}

/** Whether the database will delete or change rows that are read and not loaded. Those along `path` are accounted for. */
function hasUnseenCascade({ table, references }: FarOperand, path: ReadonlySet<Link | undefined>): boolean {
  const columns = [...columnsRead(references)]
  const matters = (link: Link, isDelete: boolean, seen: Set<Link>): boolean => {
    const { childKey } = link
    const fate = isDelete ? childFate(link) : link.onUpdate
    if (fate === 'none' || path.has(link) || seen.has(link)) return false
    if (fate !== 'delete') return columns.some((column) => childKey.columns.includes(column))
    seen.add(link)
    return (
      columns.some(({ core }) => core === childKey.table) ||
      childKey.table.referencedBy.some((next) => matters(next, true, seen))
    )
  }
  const setsOff = ({ rows, changed, objects, childRelations }: TableCore, link: Link): boolean => {
    const relation = childRelations.find(({ constraint }) => constraint === link)
    return [...changed].some((slot) => {
      const [original, current] = [rows.original[slot]!, rows.current[slot]!]
      return (
        original !== NONE &&
        link.parentKey.differs(original, current) &&
        !link.childKey.table.coverage.covers(objects.existing(slot), relation) &&
        matters(link, current === NONE, new Set())
      )
    })
  }
  return table.set.tables.items.some((each) => each.referencedBy.some((link) => setsOff(each, link)))
}

/** Whether unsaved changes reach an operand through rows that are not loaded, so that nobody can tell in which rows. */
export function hasUnseenEffects(operand: FarOperand): boolean {
  const path = new Set<Link | undefined>()
  const visit = (reference: Reference, isNested: boolean): boolean => {
    const { from, column } = reference
    if (reference.via || (isNested && (from === 'parent' || from === 'table')))
      return changesSavedRows(reference)
    if (reference.from === 'children') {
      path.add(reference.relation.constraint)
      if (isNested && readsChangedTable(reference) && hasStrays(column, reference.relation)) return true
    }
    return inputsOf(column).some((input) => visit(input, true))
  }
  return operand.references.some((reference) => visit(reference, false)) || hasUnseenCascade(operand, path)
}
