import type { TableCore } from '../core/table-core.js'
import { DataColumn } from '../data-column.js'
import type { ColumnSchema } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { checkColumnDefinition } from './check-definitions.js'
import { addUnique } from './define-constraints.js'
import { checkRows } from './redefine-column.js'

/** Adds a column and fills it in the rows there are. The caller rebuilds computed columns, inside an operation. */
export function addColumn(table: TableCore, name: string, definition: ColumnSchema): DataColumn {
  checkColumnDefinition(table.name, name, definition)
  const { unique, ...rest } = definition
  const column = new DataColumn(table, name, rest)
  const { rows, columns, objects } = table
  columns.add(column)
  table.locks.reset()
  rows.addStore(column.store)
  objects.showColumn(column, true)
  table.log.record(() => {
    objects.showColumn(column, false)
    rows.removeLastStore()
    columns.remove(column)
    table.locks.reset()
  })

  if (column.counter || column.defaultValue !== null) {
    for (const slot of new Set([...rows.order.toArray(), ...rows.proposed.keys()])) {
      const [first, ...others] = [rows.original[slot]!, rows.current[slot]!, rows.proposedOf(slot)].filter(
        (record) => record !== NONE,
      )
      column.initialize(first!)
      for (const record of others) column.store.copy(first!, record)
    }
  }
  if (!column.isComputed) checkRows(column)
  if (unique) addUnique(table, [column])
  table.observers.each((observer) => observer.columnAdded?.())
  return column
}
