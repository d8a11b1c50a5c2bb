import { allowVeto } from '../core/announce.js'
import { acceptRow, rejectRow } from '../core/row-edits.js'
import type { TableCore } from '../core/table-core.js'
import { NONE } from '../storage/row-store.js'

// Each of these must run inside an operation.

export function acceptTable(table: TableCore): void {
  // Accepting an unchanged row does nothing but raise events and cascade.
  const everyRow =
    table.events.has('rowChanging') ||
    table.events.has('rowChanged') ||
    table.referencedBy.some(({ onAcceptReject }) => onAcceptReject === 'cascade')
  table.bulk(() => {
    for (const slot of everyRow ? table.rows.order.toArray() : touchedSlots(table)) {
      if (table.rows.inTable(slot)) acceptRow(table, slot)
    }
  })
  // Its views hear before the next table is accepted.
  table.log.flush()
}

export function rejectTable(table: TableCore): void {
  const slots = touchedSlots(table)
  table.set.computed.withTotalsLastIfUnheard(slots.length, () => {
    for (const slot of slots) if (table.rows.inTable(slot)) rejectRow(table, slot)
  })
}

export function clearTable(table: TableCore): void {
  const child = table.referencedBy.find(({ childKey }) => childKey.table.rows.order.length > 0)
  if (child && table.set.enforceConstraints) {
    const message = `${table.name} cannot be cleared while ${child.childKey.table.name} has rows. Clear the whole data set, or the child table first.`
    throw table.error('InvalidConstraint', message)
  }
  allowVeto(table, (vetoable) => table.events.emit('tableClearing', vetoable))
  table.bulk(() => {
    for (const slot of table.rows.order.toArray().reverse()) {
      table.setProposed(slot, NONE)
      table.setRecords(slot, NONE, NONE)
    }
  })
  table.coverage.noteCleared()
  table.set.journal.noteCleared(table)
  table.log.flush()
  table.events.emit('tableCleared', undefined, table.log.report)
}

function touchedSlots(table: TableCore): number[] {
  const edited = [...table.rows.proposed.keys()].filter((slot) => table.stateOf(slot) === 'unchanged')
  return table.inTableOrder([...table.changed, ...edited])
}
