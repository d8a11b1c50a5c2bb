import type { DataColumn } from '../data-column.js'
import type { RowAction, Vetoable } from '../row-state.js'
import { NONE } from '../storage/row-store.js'
import type { TableCore } from './table-core.js'

/** Raises an event through `emit`, and throws if a listener vetoes it. */
export function allowVeto(
  table: TableCore,
  emit: (vetoable: Vetoable) => void,
  slot = NONE,
  column?: DataColumn,
): void {
  let refusal: string | undefined
  emit({ veto: (reason) => void (refusal ??= reason ?? `This change to ${table.name} is not allowed.`) })
  if (refusal !== undefined) throw table.error('Vetoed', refusal, slot, column)
}

/** Gives the value to assign, which a listener may have replaced. */
export function announceColumnChanging(
  table: TableCore,
  slot: number,
  column: DataColumn,
  value: unknown,
): unknown {
  if (!table.events.has('columnChanging')) return value
  const event = { row: table.objects.rowAt(slot), column, value }
  allowVeto(
    table,
    (vetoable) => table.events.emit('columnChanging', Object.assign(event, vetoable)),
    slot,
    column,
  )
  return event.value
}

export function announceColumnChanged(
  table: TableCore,
  slot: number,
  column: DataColumn,
  value: unknown,
): void {
  if (!table.events.has('columnChanged')) return
  table.events.emit('columnChanged', { row: table.objects.rowAt(slot), column, value }, table.log.report)
}

/** While listeners run, the row shows `record` as its proposed version and refuses to be changed. */
export function announceRowChanging(table: TableCore, slot: number, action: RowAction, record: number): void {
  const name = action === 'delete' ? 'rowDeleting' : 'rowChanging'
  if (!table.events.has(name)) return
  const row = table.objects.rowAt(slot)
  const proposed = table.rows.proposedOf(slot)
  table.setProposed(slot, record)
  table.announcing.add(slot)
  try {
    allowVeto(table, (vetoable) => table.events.emit(name, { row, action, ...vetoable }), slot)
  } finally {
    table.announcing.delete(slot)
  }
  table.setProposed(slot, proposed)
}

export function announceRowChanged(table: TableCore, slot: number, action: RowAction): void {
  const name = action === 'delete' ? 'rowDeleted' : 'rowChanged'
  if (table.events.has(name))
    table.events.emit(name, { row: table.objects.rowAt(slot), action }, table.log.report)
}

export function refuseWhileAnnouncing(table: TableCore, slot: number): void {
  if (table.announcing.size === 0 || !table.announcing.has(slot)) return
  throw table.error(
    'InRowChangingEvent',
    `A row of ${table.name} cannot be changed from its own rowChanging or rowDeleting event. Use columnChanging or rowChanged.`,
    slot,
  )
}
