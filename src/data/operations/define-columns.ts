import type { TableCore } from '../core/table-core.js'
import { DataColumn } from '../data-column.js'
import type { ColumnSchema } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { checkColumnDefinition } from './check-definitions.js'
import { addUnique } from './define-constraints.js'

/** Adds a column and fills it in the rows there are. The caller rebuilds computed columns, inside an operation. */
export function addColumn(table: TableCore, name: string, definition: ColumnSchema): DataColumn {
  checkColumnDefinition(table.name, name, definition)
  const { unique, ...rest } = definition
  const column = new DataColumn(table, name, rest)
  const { rows, columns, objects } = table
  columns.add(column)
  rows.addStore(column.store)
  objects.showColumn(column, true)
  table.log.record(() => {
    objects.showColumn(column, false)
    rows.removeLastStore()
    columns.remove(column)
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
  return column
}

export function redefineColumn(
  column: DataColumn,
  changes: { [Option in keyof ColumnSchema]?: unknown },
): void {
  const { core: table, definition: previous } = column
  const definition = { ...previous, ...changes } as ColumnSchema
  checkColumnDefinition(table.name, column.name, definition)
  table.log.operation(() => {
    column.define(definition)
    table.log.record(() => column.define(previous))
    if (column.allowNull && table.primaryKey?.columns.includes(column)) {
      throw table.error(
        'Argument',
        `${table.name}.${column.name} is in the primary key, so it cannot allow null.`,
        NONE,
        column,
      )
    }
    if ('expression' in changes) recompute(column)
    if ('allowNull' in changes || 'maxLength' in changes) checkRows(column)
  })
}

function recompute(column: DataColumn): void {
  const table = column.core
  if (column.isComputed && table.isInKey(column)) {
    throw table.error(
      'Argument',
      `${table.name}.${column.name} is in a key, so it cannot be computed.`,
      NONE,
      column,
    )
  }
  table.bulk(() => {
    table.set.computed.rebuild([column])
    if (column.isComputed) return
    const { order, original, current } = table.rows
    for (const slot of order.toArray()) {
      for (const record of new Set([original[slot]!, current[slot]!])) {
        if (record !== NONE) table.setComputedValue(record, column, column.defaultValue)
      }
    }
  })
}

function checkRows(column: DataColumn): void {
  const { core: table, store } = column
  if (!column.isConstrained || !table.set.enforceConstraints) return
  for (const slot of table.rows.order.toArray()) {
    const record = table.rows.current[slot]!
    const fault = record === NONE ? undefined : column.faultIn(store.get(record))
    if (!fault) continue
    const message = `${fault.message} The row at index ${table.rows.indexOf(slot)} does not meet that.`
    throw table.error(fault.code === 'NoNullAllowed' ? 'Data' : fault.code, message, slot, column)
  }
}
