import type { DataColumn } from '../data-column.js'
import { judgeValue } from '../rules/judge.js'
import { explain } from '../rules/refusals.js'
import type { ColumnSchema } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { checkColumnDefinition } from './check-definitions.js'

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
    if ('lockedWhen' in changes) table.locks.check()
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

export function checkRows(column: DataColumn): void {
  const { core: table, store } = column
  if (!column.isConstrained || !table.set.enforceConstraints) return
  for (const slot of table.rows.order.toArray()) {
    const record = table.rows.current[slot]!
    const refusal =
      record === NONE || table.awaitsValue(record, column) ? undefined : judgeValue(column, store.get(record))
    if (!refusal) continue
    const fault = explain(refusal)
    const message = `${fault.message} The row at index ${table.rows.indexOf(slot)} does not meet that.`
    throw table.error(fault.code === 'NoNullAllowed' ? 'Data' : fault.code, message, slot, column)
  }
}
