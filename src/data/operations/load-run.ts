import { RowbindError } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { RowValues, ValuesReader } from './add-rows.js'
import { hasRowListeners } from './reserve-numbers.js'

/** A listener is shown each row before the next is read, and freed records are to be used before new ones. */
export function canLoadRun(table: TableCore): boolean {
  return !hasRowListeners(table) && !table.rows.hasGaps
}

/**
 * Appends unchanged rows a column at a time, which keeps each column's code and dictionary in the processor's
 * cache. It stops short of a row whose key is taken, adds none if a value is refused, and gives how many it added:
 * the rest are for `loadRow`. It must run inside an operation.
 */
export function loadRun(table: TableCore, reader: ValuesReader, rows: readonly RowValues[]): number {
  const columns = table.columns.items
  const counters = columns.map(({ numbers }) => numbers?.next)
  const first = table.rows.allocateRun(rows.length)
  let added = 0
  try {
    if (writeColumns(table, reader, rows, first)) {
      const key = table.primaryKey?.key
      for (; added < rows.length; added++) {
        const record = first + added
        if (key?.holds(key.of(record))) break
        table.setRecords(table.rows.owner[record]!, record, record)
      }
    }
  } finally {
    for (let i = added; i < rows.length; i++) table.loosen(first + i)
  }
  if (added === rows.length) return added
  // The rows that were left out must not have spent numbers.
  columns.forEach(({ numbers: counter, store }, ordinal) => {
    if (!counter) return
    counter.next = counters[ordinal]!
    for (let i = 0; i < added; i++) counter.passOver(store.get(first + i))
  })
  return added
}

function writeColumns(
  table: TableCore,
  reader: ValuesReader,
  rows: readonly RowValues[],
  first: number,
): boolean {
  try {
    const values = reader.readColumns(rows)
    for (const column of table.columns.items) column.writeRun(first, values[column.ordinal]!)
    return true
  } catch (error) {
    if (error instanceof RowbindError) return false
    throw error
  }
}
