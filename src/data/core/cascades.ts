import { sameValue } from '../../values/contract.js'
import type { ForeignKeyConstraint } from '../constraints.js'
import type { DataColumn } from '../data-column.js'
import type { RowAction } from '../row-state.js'
import type { RuleRefusal } from '../rules/refusals.js'
import { NONE } from '../storage/row-store.js'
import { refusalError } from './checks.js'
import { childFate, childSlots } from './links.js'
import { acceptRow, assign, beginEdit, deleteRow, endEdit, rejectRow } from './row-edits.js'
import type { TableCore } from './table-core.js'

/** Applies the rules of a table's foreign keys to a row's children, before the row itself changes. */
export function cascade(table: TableCore, slot: number, record: number, action: RowAction): void {
  if (table.referencedBy.length === 0 || action === 'add' || table.cascading.has(slot)) return
  table.cascading.set(slot, record)
  try {
    table.set.cascades.level(() => {
      for (const foreignKey of table.referencedBy) {
        if (action === 'change' || action === 'delete') applyRule(foreignKey, slot, record)
        else if (action === 'commit') cascadeAccept(foreignKey, slot)
        else if (action === 'rollback') cascadeReject(foreignKey, slot, record)
      }
    })
  } finally {
    table.cascading.delete(slot)
  }
}

/** Applies the rule for a parent that takes another record, or with NONE is deleted. */
function applyRule(foreignKey: ForeignKeyConstraint, slot: number, record: number): void {
  const { parentKey, childKey } = foreignKey
  if (!parentKey.differs(parentKey.table.rows.current[slot]!, record)) return
  const isDelete = record === NONE
  const children = childSlots(foreignKey, slot, 'current').filter(
    (child) => !(isDelete && isSelf(foreignKey, slot, child)),
  )
  if (children.length === 0) return
  const fate = childFate(foreignKey, isDelete ? undefined : parentKey.values(record))
  if (fate === 'none') return refuseIfUsed(foreignKey, slot, children.length, isDelete ? 'delete' : 'rekey')
  const { set, objects } = parentKey.table
  const setCause = childKey.table.causeSetter(children, { row: objects.rowAt(slot), how: 'cascade' })
  const follow = (child: number): void => {
    if (fate === 'delete') deleteRow(childKey.table, child)
    else setKey(foreignKey, child, fate)
    if (childKey.table.changed.has(child)) setCause(child)
  }
  set.computed.withTotalsLastIfUnheard(children.length, () => {
    for (const child of children) {
      if (isDelete && fate !== 'delete') follow(child)
      else if (!isDelete || !childKey.table.cascading.has(child)) set.cascades.step(() => follow(child))
    }
  })
}

function cascadeAccept(foreignKey: ForeignKeyConstraint, slot: number): void {
  if (foreignKey.onAcceptReject === 'cascade') visitChildren(foreignKey, slot, acceptRow)
}

function cascadeReject(foreignKey: ForeignKeyConstraint, slot: number, original: number): void {
  returnLateChildren(foreignKey, slot, original)
  if (foreignKey.onAcceptReject === 'cascade') return visitChildren(foreignKey, slot, rejectRow)
  const current = foreignKey.parentKey.table.rows.current[slot]!
  if (current === NONE || !foreignKey.parentKey.differs(current, original)) return
  const attempt = original === NONE ? 'rejectInsert' : 'rejectRekey'
  refuseIfUsed(
    foreignKey,
    slot,
    countOthers(foreignKey, slot, childSlots(foreignKey, slot, 'current')),
    attempt,
  )
}

/** ADO.NET leaves a cascade's children as they are. Those that came afterwards were never the user's to change. */
function returnLateChildren(foreignKey: ForeignKeyConstraint, slot: number, original: number): void {
  const { parentKey, childKey } = foreignKey
  const { table } = childKey
  const { rows } = table
  if (original === NONE || table.causes.size === 0) return
  for (const child of childSlots(foreignKey, slot, 'original')) {
    const cause = table.causes.get(child)
    if (cause?.row !== parentKey.table.objects.existing(slot) || !cause || cause.how === 'cascade') continue
    const isEdited = ({ isComputed, store }: DataColumn): boolean =>
      !isComputed && !sameValue(store.get(rows.original[child]!), store.get(rows.latestOf(child)))
    const hasOwnChange =
      rows.current[child] !== NONE &&
      table.columns.items.some((column) => !childKey.columns.includes(column) && isEdited(column))
    table.set.cascades.step(() =>
      hasOwnChange ? setKey(foreignKey, child, parentKey.values(original)) : rejectRow(table, child),
    )
  }
}

function visitChildren(foreignKey: ForeignKeyConstraint, slot: number, visit: typeof acceptRow): void {
  const version = foreignKey.parentKey.table.stateOf(slot) === 'deleted' ? 'original' : 'current'
  const { table } = foreignKey.childKey
  for (const child of childSlots(foreignKey, slot, version)) {
    const change = (): void => {
      if (!table.cascading.has(child) && table.rows.inTable(child)) visit(table, child)
    }
    table.set.cascades.step(change, () => table.objects.rowAt(child))
  }
}

function isSelf({ parentKey, childKey }: ForeignKeyConstraint, slot: number, child: number): boolean {
  return child === slot && childKey.table === parentKey.table
}

function countOthers(foreignKey: ForeignKeyConstraint, slot: number, children: readonly number[]): number {
  return children.filter((child) => !isSelf(foreignKey, slot, child)).length
}

function refuseIfUsed(
  { parentKey, childKey }: ForeignKeyConstraint,
  slot: number,
  count: number,
  attempt: Extract<RuleRefusal, { reason: 'inUse' }>['attempt'],
): void {
  const { table } = parentKey
  if (count === 0 || !table.set.enforceConstraints) return
  const record = table.rows.current[slot]!
  const key = table.nameOf(record) ?? parentKey.describe(record)
  const usedBy = childKey.table.name
  throw refusalError(table, { reason: 'inUse', table: table.name, key, usedBy, count, attempt }, slot)
}

/** As in ADO.NET, a child that is being edited takes the key into its edit, to be committed with it. */
function setKey({ childKey }: ForeignKeyConstraint, child: number, values: readonly unknown[]): void {
  const { table, columns } = childKey
  if (table.rows.current[child] === NONE) return
  let opened = false
  columns.forEach((column, i) => {
    if (sameValue(column.store.get(table.rows.latestOf(child)), values[i])) return
    opened = beginEdit(table, child) || opened
    assign(table, child, column, values[i])
  })
  if (!opened) return
  endEdit(table, child)
  // ADO.NET checks the new key in a scratch record, which uses up an autoIncrement number.
  if (table.set.enforceConstraints) for (const { numbers } of table.columns.items) numbers?.take()
}
