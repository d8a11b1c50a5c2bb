import type { DataColumn } from '../data-column.js'
import { checkedChoices, type RowVersion } from '../row-state.js'
import { NONE } from '../storage/row-store.js'
import type { RowAction } from '../row-state.js'
import {
  announceColumnChanged,
  announceColumnChanging,
  announceRowChanged,
  announceRowChanging,
  refuseWhileAnnouncing,
} from './announce.js'
import { cascade } from './cascades.js'
import { checkLocks, checkRecord, refusalError } from './checks.js'
import { lockAt } from './lock-checks.js'
import type { TableCore } from './table-core.js'
import { judgeWrite } from '../rules/judge.js'

// The life of a row, by its slot. Each function that changes something must run inside an operation.

/** The record that holds a version of a row, or NONE. */
export function findRecord({ rows }: TableCore, slot: number, version: RowVersion): number {
  if (slot === NONE) return NONE
  if (version === 'default') return rows.latestOf(slot)
  if (version === 'proposed') return rows.proposedOf(slot)
  return version === 'original' ? rows.original[slot]! : version === 'current' ? rows.current[slot]! : NONE
}

export function requireRecord(table: TableCore, slot: number, version: RowVersion): number {
  const record = findRecord(table, slot, version)
  if (record !== NONE) return record
  const state = table.stateOf(slot)
  if (version !== 'default') {
    checkedChoices(version, ['original', 'current', 'proposed', 'default'], 'row version')
    throw table.error(
      'VersionNotFound',
      `This ${state} row of ${table.name} has no '${version}' version.`,
      slot,
    )
  }
  throw state === 'deleted' ? deletedError(table, slot) : notInTableError(table, slot)
}

/** Opens an edit, and tells whether there was none before. */
export function beginEdit(table: TableCore, slot: number): boolean {
  refuseWhileAnnouncing(table, slot)
  if (table.rows.proposedOf(slot) !== NONE) return false
  if (table.stateOf(slot) === 'deleted') throw deletedError(table, slot)
  const current = table.rows.current[slot]!
  const record = table.newRecord(slot, current)
  for (const column of current === NONE ? table.columns.items : []) {
    if (column.makeDefault) column.store.set(record, column.makeDefault())
    else column.initialize(record)
  }
  table.setProposed(slot, record)
  return true
}

export function assign(table: TableCore, slot: number, column: DataColumn, value: unknown): void {
  refuseWhileAnnouncing(table, slot)
  const refusal = table.rows.inTable(slot) && judgeWrite(column)
  if (refusal) throw refusalError(table, refusal, slot)
  const proposedValue = announceColumnChanging(table, slot, column, value)
  const immediate = beginEdit(table, slot)
  const converted = column.convert(proposedValue, slot)
  column.temporaryKeys?.choose(converted)
  table.setProposedValue(table.rows.proposedOf(slot), column, converted)
  // An open edit hears of a lock at once, and not only when it is committed.
  if (!immediate && lockAt(table, slot, column)) checkLocks(table, slot, table.rows.proposedOf(slot))
  column.counter?.passOver(converted)
  if (table.set.origin === 'user') for (const editor of table.editors) editor.assigned(slot, column)
  announceColumnChanged(table, slot, column, converted)
  if (immediate) endEdit(table, slot)
}

export function endEdit(table: TableCore, slot: number): void {
  refuseWhileAnnouncing(table, slot)
  const proposed = table.rows.proposedOf(slot)
  if (proposed !== NONE && table.rows.current[slot] !== NONE) commit(table, slot, proposed, 'change')
}

export function cancelEdit(table: TableCore, slot: number): void {
  refuseWhileAnnouncing(table, slot)
  table.setProposed(slot, NONE)
}

export function deleteRow(table: TableCore, slot: number): void {
  if (findRecord(table, slot, 'current') === NONE) return
  // ADO.NET commits an open edit first. An edit that cannot be committed need not stop its row's deletion.
  try {
    if (table.rows.proposedOf(slot) === NONE) refuseWhileAnnouncing(table, slot)
    else table.log.operation(() => endEdit(table, slot))
  } catch {
    cancelEdit(table, slot)
  }
  commit(table, slot, NONE, 'delete')
}

export function acceptRow(table: TableCore, slot: number): void {
  if (!table.rows.inTable(slot)) throw notInTableError(table, slot)
  endEdit(table, slot)
  announceRowChanging(table, slot, 'commit', NONE)
  cascade(table, slot, NONE, 'commit')
  const current = table.rows.current[slot]!
  table.setRecords(slot, current, current)
  announceRowChanged(table, slot, 'commit')
}

export function rejectRow(table: TableCore, slot: number): void {
  if (slot === NONE) return
  cancelEdit(table, slot)
  const original = table.rows.original[slot]!
  if (original !== table.rows.current[slot]) commit(table, slot, original, 'rollback')
}

/** Makes `record` the row's current version: checks it, tells listeners, cascades, and then switches. */
export function commit(
  table: TableCore,
  slot: number,
  record: number,
  action: RowAction,
  index?: number,
): void {
  if (action !== 'rollback') checkLocks(table, slot, record)
  checkRecord(table, slot, record, action)
  announceRowChanging(table, slot, action, record)
  cascade(table, slot, record, action)
  // The proposed record is dropped only now, since the cascade writes to it if the row is its own child.
  table.setProposed(slot, NONE)
  table.setRecords(slot, table.rows.original[slot]!, record, index)
  announceRowChanged(table, slot, action)
}

function deletedError(table: TableCore, slot: number): Error {
  const message = `This row of ${table.name} is deleted. Read its 'original' version, or reject the deletion.`
  return table.error('DeletedRowInaccessible', message, slot)
}

function notInTableError(table: TableCore, slot: number): Error {
  return table.error(
    'RowNotInTable',
    `This row is not in ${table.name}: it was removed, or never added.`,
    slot,
  )
}
