import { RowbindError } from '../../values/contract.js'
import type { TableCore } from '../core/table-core.js'
import type { RowValues, ValuesReader } from './add-rows.js'
import { hasRowListeners } from './reserve-numbers.js'

/** A listener is shown each row before the next is read, and freed records are to be used before new ones. */
export function canLoadRun(table: TableCore): boolean {
  return !hasRowListeners(table) && !table.rows.hasGaps
}

export function loadRun(table: TableCore, reader: ValuesReader, rows: readonly RowValues[]): number {
  return appendRun(table, rows.length, (first) => {
    const values = reader.readColumns(rows)
    for (const column of table.columns.items) column.writeRun(first, values[column.ordinal]!)
  })
}

/**
 * Appends unchanged rows that `write` fills a column at a time, which keeps each column's code and dictionary in the
 * processor's cache. It stops short of a row whose key is taken, adds none if a value is refused, and gives how many it
 * added: the rest must go row by row. It must run inside an operation.
 */
export function appendRun(table: TableCore, count: number, write: (firstRecord: number) => void): number {
  const columns = table.columns.items
  const counters = columns.map(({ numbers }) => numbers?.next)
  const first = table.rows.allocateRun(count)
  let added = 0
  try {
    if (isWritten(() => write(first))) added = table.appendRecords(first, count)
  } finally {
    for (let i = added; i < count; i++) table.loosen(first + i)
  }
  if (added === count) return added
  // The rows that were left out must not have spent numbers.
  columns.forEach(({ numbers: counter, store }, ordinal) => {
    if (!counter) return
    counter.next = counters[ordinal]!
    for (let i = 0; i < added; i++) counter.passOver(store.get(first + i))
  })
  return added
}

function isWritten(write: () => void): boolean {
  try {
    write()
    return true
  } catch (error) {
    if (error instanceof RowbindError) return false
    throw error
  }
}
