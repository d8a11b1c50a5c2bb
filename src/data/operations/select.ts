import { aggregateType, compileTyped, isBlank, type Scope } from '../../expression/contract.js'
import { type RowTest, type Sieve, sieveOf, type TypedValue } from '../../values/contract.js'
import { aggregate } from '../computed/aggregate-cache.js'
import { typeOf } from '../computed/record-scope.js'
import { compileRowFilter, type RowFilter } from '../computed/row-filter.js'
import type { TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { SortOrder } from '../indexes/sort-order.js'
import {
  CURRENT_ROWS,
  MODIFIED_CURRENT,
  MODIFIED_ORIGINAL,
  recordState,
  showsUnchanged,
} from '../row-state.js'

/** The records in the states of `mask` that pass `test`, in table order. `slots` narrows down the rows. */
export function scanRecords(
  table: TableCore,
  mask: number,
  test: RowTest | undefined,
  slots?: ArrayLike<number>,
): Int32Array {
  const scan = (sieve?: Sieve): Int32Array => {
    if (mask === CURRENT_ROWS && !slots) return table.rows.currentRecords(sieve)
    const records = recordsInState(table, mask, slots)
    return sieve ? records.subarray(0, sieve(records, 0, records.length)) : records
  }
  try {
    return scan(test && sieveOf(test))
  } catch (error) {
    // A sieve takes a column at a time, and the error to report is that of the first row.
    if (test?.sieve) scan().forEach((record) => test(record))
    throw error
  }
}

function recordsInState(table: TableCore, mask: number, slots?: ArrayLike<number>): Int32Array {
  const { order, original, current } = table.rows
  slots ??= showsUnchanged(mask) ? order.toArray() : table.inTableOrder(table.changed)
  const records = new Int32Array(slots.length + Math.min(slots.length, table.changeCounts.modified))
  let count = 0
  for (let i = 0; i < slots.length; i++) {
    const old = original[slots[i]!]!
    const now = current[slots[i]!]!
    if (old !== now && recordState(old, old, now) & mask) records[count++] = old
    if (recordState(now, old, now) & mask) records[count++] = now
  }
  return records.subarray(0, count)
}

/** The records for a table's `select`. As in ADO.NET, a modified row comes once, in its current version if that is asked for. */
export function selectRecords(table: TableCore, filter: RowFilter, sort: string, mask: number): Int32Array {
  const { test } = compileRowFilter(table, filter)
  // ADO.NET then answers from the primary key's index.
  const key = !test && mask === CURRENT_ROWS && isBlank(sort) ? table.primaryKey?.columns : undefined
  const order = new SortOrder(table, sort, {
    groupBy: key?.map(({ name }) => ({ column: name, descending: false })),
  })
  return order.sort(scanRecords(table, mask & MODIFIED_CURRENT ? mask & ~MODIFIED_ORIGINAL : mask, test))
}

/** Evaluates an expression of aggregates over the current rows that pass `filter`. */
export function compute(table: TableCore, expression: string, filter?: RowFilter): TypedValue {
  return computeOver(
    table,
    expression,
    scanRecords(table, CURRENT_ROWS, compileRowFilter(table, filter).test),
  )
}

export function computeOver(
  table: TableCore,
  expression: string,
  records: Int32Array,
  read?: (column: DataColumn, record: number) => unknown,
): TypedValue {
  const refuse = (what: string): never => {
    throw table.error(
      'Evaluate',
      `compute has no single row to read ${what} from. Aggregate a column of ${table.name}.`,
    )
  }
  const scope: Scope<undefined> = {
    collation: table.collation,
    column: (name) => {
      const column = table.columns.require(name, 'Evaluate')
      return { ...typeOf(column), read: () => refuse(column.name) }
    },
    parent: () => refuse('Parent'),
    childAggregate: () => refuse('Child'),
    exists: () => refuse('Child'),
    tableAggregate: (name, columnName) => {
      const column = table.columns.require(columnName, 'Evaluate')
      const type = aggregateType(name, column.type)
      const valueIn = read && ((record: number): unknown => read(column, record))
      return { ...typeOf(column), type, read: () => aggregate(name, column, records, valueIn).result() }
    },
  }
  return compileTyped(expression, scope)(undefined)
}
