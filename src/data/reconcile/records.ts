import { sameValue } from '../../values/contract.js'
import { MANY_ROWS } from '../computed/computed-columns.js'
import type { TableCore } from '../core/table-core.js'
import { type Cells, sameCell } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'

/** Whether `cells` has every stored column, each with a record's value. */
export function holdsAll(table: TableCore, record: number, cells: Cells): boolean {
  return table.columns.items.every(
    (column) => column.isComputed || sameValue(cells[column.ordinal], column.store.get(record)),
  )
}

/** A record like `source` but for the known `cells`. It is `source` itself if they are there already. */
export function recordWith(
  { table, slot }: { table: TableCore; slot: number },
  source: number,
  cells: Cells,
): number {
  let record = source === NONE ? table.newRecord(slot) : source
  for (const column of table.columns.items) {
    const value = cells[column.ordinal]
    if (value === undefined || sameCell(column, value, column.store.get(record))) continue
    if (record === source) record = table.newRecord(slot, source)
    column.store.set(record, value)
    column.counter?.passOver(value)
  }
  return record
}

/** A parent that a server's row refers to exists on the server, even if it is not loaded. */
export function trustParents(table: TableCore, slot: number): void {
  const original = table.rows.original[slot]!
  if (original === NONE) return
  for (const foreignKey of table.foreignKeys) {
    const { parentKey, childKey, unloadedParents } = foreignKey
    foreignKey.trustParentOf(original)
    // A row that has this key by an unsaved change is not that parent, and may give the key up again.
    const key = parentKey.table.changed.size > 0 ? childKey.of(original) : null
    if (key !== null && parentKey.slots(key, 'original').length === 0) unloadedParents.add(key)
  }
}

/** For many rows, one `reset` costs a view less than a notice for each. */
export function inBulk(table: TableCore, count: number, action: () => void): void {
  if (count >= MANY_ROWS) table.bulk(action)
  else action()
}
