import { sameValue } from '../../values/compare.js'
import type { ForeignKeyConstraint } from '../constraints.js'
import type { Rule } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import type { RowAction } from '../table-events.js'
import { acceptRow, assign, beginEdit, deleteRow, endEdit, rejectRow } from './row-edits.js'
import type { TableCore } from './table-core.js'

/** Applies the rules of a table's foreign keys to a row's children, before the row itself changes. */
export function cascade(table: TableCore, slot: number, record: number, action: RowAction): void {
  if (table.referencedBy.length === 0 || action === 'add' || table.cascading.has(slot)) return
  table.cascading.set(slot, record)
  try {
    table.set.cascades.level(() => {
      for (const foreignKey of table.referencedBy) {
        if (action === 'change') cascadeUpdate(foreignKey, slot, record)
        else if (action === 'delete') cascadeDelete(foreignKey, slot)
        else if (action === 'commit') cascadeAccept(foreignKey, slot)
        else if (action === 'rollback') cascadeReject(foreignKey, slot, record)
      }
    })
  } finally {
    table.cascading.delete(slot)
  }
}

function cascadeUpdate(foreignKey: ForeignKeyConstraint, slot: number, record: number): void {
  const { parentKey, onUpdate } = foreignKey
  if (!parentKey.differs(parentKey.table.rows.current[slot]!, record)) return
  const children = childrenOf(foreignKey, slot, 'current')
  if (onUpdate === 'none') return refuseIfUsed(foreignKey, slot, children.length, 'given another key')
  const values = onUpdate === 'cascade' ? parentKey.values(record) : detachedKey(foreignKey, onUpdate)
  const { cascades, computed } = parentKey.table.set
  computed.withTotalsLastIfUnheard(children.length, () => {
    for (const child of children) cascades.step(() => setKey(foreignKey, child, values))
  })
}

function cascadeDelete(foreignKey: ForeignKeyConstraint, slot: number): void {
  const { childKey, parentKey, onDelete } = foreignKey
  const children = childrenOf(foreignKey, slot, 'current')
  if (onDelete === 'none')
    return refuseIfUsed(foreignKey, slot, countOthers(foreignKey, slot, children), 'deleted')
  const { cascades, computed } = parentKey.table.set
  computed.withTotalsLastIfUnheard(children.length, () => {
    for (const child of children) {
      if (onDelete !== 'cascade') {
        if (!isSelf(foreignKey, slot, child)) setKey(foreignKey, child, detachedKey(foreignKey, onDelete))
      } else if (!childKey.table.cascading.has(child)) {
        cascades.step(() => deleteRow(childKey.table, child))
      }
    }
  })
}

function cascadeAccept(foreignKey: ForeignKeyConstraint, slot: number): void {
  if (foreignKey.onAcceptReject === 'cascade') visitChildren(foreignKey, slot, acceptRow)
}

function cascadeReject(foreignKey: ForeignKeyConstraint, slot: number, original: number): void {
  if (foreignKey.onAcceptReject === 'cascade') return visitChildren(foreignKey, slot, rejectRow)
  const current = foreignKey.parentKey.table.rows.current[slot]!
  if (current === NONE || !foreignKey.parentKey.differs(current, original)) return
  const verb = original === NONE ? 'removed' : 'given its old key back'
  refuseIfUsed(foreignKey, slot, countOthers(foreignKey, slot, childrenOf(foreignKey, slot, 'current')), verb)
}

function visitChildren(foreignKey: ForeignKeyConstraint, slot: number, visit: typeof acceptRow): void {
  const version = foreignKey.parentKey.table.stateOf(slot) === 'deleted' ? 'original' : 'current'
  const { table } = foreignKey.childKey
  for (const child of childrenOf(foreignKey, slot, version)) {
    const change = (): void => {
      if (!table.cascading.has(child) && table.rows.inTable(child)) visit(table, child)
    }
    table.set.cascades.step(change, () => table.objects.rowAt(child))
  }
}

function childrenOf(
  { parentKey, childKey }: ForeignKeyConstraint,
  slot: number,
  version: 'current' | 'original',
): number[] {
  const key = parentKey.of(parentKey.table.rows[version][slot]!)
  return key === null ? [] : childKey.slots(key, version)
}

function isSelf({ parentKey, childKey }: ForeignKeyConstraint, slot: number, child: number): boolean {
  return child === slot && childKey.table === parentKey.table
}

function countOthers(foreignKey: ForeignKeyConstraint, slot: number, children: readonly number[]): number {
  return children.filter((child) => !isSelf(foreignKey, slot, child)).length
}

function refuseIfUsed(foreignKey: ForeignKeyConstraint, slot: number, count: number, verb: string): void {
  const { table } = foreignKey.parentKey
  if (count === 0 || !table.set.enforceConstraints) return
  const users = `${count} ${count === 1 ? 'row' : 'rows'} of ${foreignKey.childKey.table.name}`
  throw table.error(
    'InvalidConstraint',
    `The ${table.name} row with ${foreignKey.parentKey.describe(table.rows.current[slot]!)} cannot be ${verb}, ` +
      `because it is used by ${users}.`,
    slot,
  )
}

function detachedKey({ childKey }: ForeignKeyConstraint, rule: Rule): unknown[] {
  return childKey.columns.map((column) => (rule === 'setNull' ? null : column.defaultValue))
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
  if (table.set.enforceConstraints) for (const { counter } of table.columns.items) counter?.take()
}
