import { RowbindError } from '../../values/contract.js'
import { findViolations, violationError } from '../core/enforcement.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import type { Lock } from '../rules/locks.js'
import type { ColumnSchema, TableSchema } from '../schema.js'
import { addColumn } from './define-columns.js'
import { addUnique, checkComparable, setPrimaryKey } from './define-constraints.js'

/** A table's definition with its columns as a list, because an object would move those named like numbers. */
export interface TableLayout extends Omit<TableSchema, 'columns'> {
  readonly columns: readonly (readonly [name: string, column: ColumnSchema])[]
}

/** Gives an empty table its columns and keys. The caller rebuilds computed columns, inside an operation. */
export function layOutTable(
  table: TableCore,
  { columns, primaryKey = [], unique = [], ...settings }: TableLayout,
): void {
  table.settings = { ...settings, extendedProperties: { ...settings.extendedProperties } }
  table.refreshCollation()
  for (const [name, definition] of columns) addColumn(table, name, definition)
  for (const entry of unique) {
    if ('columns' in entry) addUnique(table, entry.columns, entry)
    else addUnique(table, entry)
  }
  setPrimaryKey(table, primaryKey)
  // A reader of XSD adds the columns afterwards.
  if (settings.displayMember !== undefined && columns.length > 0) table.column(settings.displayMember)
}

export function layoutOf(table: TableCore): TableLayout {
  return {
    ...table.settings,
    columns: table.columns.items.map((column) => [
      column.name,
      { ...column.definition, extendedProperties: column.extendedProperties },
    ]),
    primaryKey: table.primaryKey?.columns.map(({ name }) => name),
    unique: table.uniques.map(({ name, columns, distinctNulls }) => ({
      name,
      columns: columns.map((column) => column.name),
      distinctNulls,
    })),
  }
}

/** The layout for a copy that has no relations to compute across. */
export function layoutAlone(table: TableCore): TableLayout {
  const layout = layoutOf(table)
  const alone = (lock: Lock | undefined): Lock['definition'] | undefined =>
    lock?.relations.size === 0 ? lock.definition : undefined
  const columns = layout.columns.map(([name, definition]) => {
    const references = table.set.computed.referencesOf(table.column(name))
    const related = references.some((reference) => 'relation' in reference)
    const own = { ...definition, lockedWhen: alone(table.locks.on(table.column(name))) }
    return [name, related ? { ...own, expression: undefined, readOnly: true } : own] as const
  })
  return { ...layout, columns, lockedWhen: alone(table.locks.on(undefined)) }
}

/** Moves a table that stands alone into a data set, inside an operation of that set. */
export function adoptTable(set: SetCore, table: TableCore): void {
  const previous = table.set
  if (previous.face) {
    throw new RowbindError(
      'Argument',
      `${table.name} already belongs to ${previous.name}. Add its copy() instead.`,
      {
        table: table.name,
      },
    )
  }
  changeCollation(set, () => {
    set.tables.add(table)
    previous.computed.dispose()
    table.set = set
    set.log.record(() => {
      set.tables.remove(table)
      table.set = previous
      table.refreshCollation()
      previous.log.operation(() => previous.computed.rebuild([]))
    })
  })
}

/**
 * Runs a change to how text compares, and rebuilds all that rests on it. As in ADO.NET, if keys now clash it
 * throws, but the change stands unless an operation around it is undone.
 */
export function changeCollation(set: SetCore, change: () => void): void {
  const refresh = (): void => {
    for (const table of set.tables.items) table.refreshCollation()
    for (const table of set.tables.items) table.observers.each((observer) => observer.collationChanged?.())
  }
  set.log.operation(() => {
    set.log.record(refresh)
    change()
    refresh()
    for (const { name, parentKey, childKey } of set.relations.items)
      checkComparable(name, parentKey, childKey)
    set.computed.rebuild()
  })
  const violations = set.enforceConstraints ? findViolations(set) : []
  if (violations.length > 0)
    throw violationError(violations, ' The new setting stands: mend the rows, or set it back.')
}
