// A data set that has no schema takes its tables from a server's, in as many steps as it likes.
import type { SetCore } from './core/set-core.js'
import type { TableCore } from './core/table-core.js'
import type { DataColumn } from './data-column.js'
import type { DataRelation } from './data-relation.js'
import { DataSet } from './data-set.js'
import { addColumn } from './operations/define-columns.js'
import { addForeignKey, addRelation } from './operations/define-constraints.js'
import { layoutOf, type TableLayout } from './operations/define-tables.js'
import { layOutSet, setLayoutOf } from './operations/set-layout.js'
import type { Lock } from './rules/locks.js'
import type { ForeignKeySchema, RelationEnd } from './schema.js'
import { NONE } from './storage/row-store.js'

export interface PartChoice {
  hasTable(table: TableCore): boolean
  hasColumn(column: DataColumn): boolean
  hasCommand(name: string): boolean
}

function kept<T>(
  record: Readonly<Record<string, T>> = {},
  test: (name: string, value: T) => boolean,
): Record<string, T> | undefined {
  const entries = Object.entries(record).filter(([name, value]) => test(name, value))
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/** An empty data set with what is chosen of a schema, less whatever rests on the rest, and less the application's notes. */
export function schemaPart(set: SetCore, choice: PartChoice): DataSet {
  const hasRelation = ({ parentColumns, childColumns }: DataRelation): boolean =>
    [...parentColumns, ...childColumns].every(has)
  const has = (column: DataColumn): boolean =>
    choice.hasTable(column.core) &&
    choice.hasColumn(column) &&
    set.computed
      .referencesOf(column)
      .every((each) => has(each.column) && (!('relation' in each) || hasRelation(each.relation)))
  const hasEnd = ({ table, columns }: RelationEnd): boolean =>
    columns.every((name) => has(set.tables.require(table).column(name)))
  const hasLink = ([, { parent, child }]: readonly [string, ForeignKeySchema]): boolean =>
    hasEnd(parent) && hasEnd(child)
  const lockOf = (lock: Lock | undefined): Lock['definition'] | undefined => {
    if (!lock || ![...lock.columns].every(has) || ![...lock.relations].every(hasRelation)) return undefined
    const { definition, except } = lock
    return typeof definition === 'string' || except.size === 0
      ? definition
      : { ...definition, except: [...except].filter(has).map(({ name }) => name) }
  }
  const tableOf = (table: TableCore): TableLayout => {
    const { columns, unique = [], displayMember, ...layout } = layoutOf(table)
    const hasNamed = (name: string): boolean => has(table.column(name))
    return {
      ...layout,
      extendedProperties: undefined,
      displayMember: displayMember !== undefined && hasNamed(displayMember) ? displayMember : undefined,
      lockedWhen: lockOf(table.locks.on(undefined)),
      unique: unique.filter((entry) => ('columns' in entry ? entry.columns : entry).every(hasNamed)),
      columns: columns
        .filter(([name]) => hasNamed(name))
        .map(([name, column]) => [
          name,
          {
            ...column,
            extendedProperties: undefined,
            lockedWhen: lockOf(table.locks.on(table.column(name))),
          },
        ]),
    }
  }
  const layout = setLayoutOf(set)
  const part = new DataSet()
  layOutSet(part.core, {
    ...layout,
    extendedProperties: undefined,
    tables: set.tables.items
      .filter((table) => choice.hasTable(table))
      .map((table) => [table.name, tableOf(table)]),
    foreignKeys: layout.foreignKeys.filter(hasLink),
    relations: layout.relations
      .filter(hasLink)
      .map(([name, relation]) => [name, { ...relation, extendedProperties: undefined }]),
    queries: kept(layout.queries, (_, { table }) => choice.hasTable(set.tables.require(table))),
    commands: kept(layout.commands, (name) => choice.hasCommand(name)),
  })
  return part
}

/** Adds some of a server's tables, and whatever could not be had without them in those that were taken before. */
export function adoptTables(set: SetCore, source: SetCore, wanted: readonly TableCore[]): void {
  const adopted = set.adopted!
  const hasTable = (table: TableCore): boolean =>
    adopted.has(table.name) || (wanted.includes(table) && !set.tables.exactly(table.name))
  const { tables, foreignKeys, relations, queries, commands } = setLayoutOf(
    schemaPart(source, { hasTable, hasColumn: () => true, hasCommand: () => true }).core,
  )
  set.log.operation(() => {
    const { enforceConstraints, settings } = set
    const collation = set.tables.items.length === 0 && {
      locale: settings.locale ?? source.settings.locale,
      caseSensitive: settings.caseSensitive ?? source.settings.caseSensitive,
    }
    set.assign(set, 'settings', { ...settings, ...collation, queries, commands })
    // The rows that are here may have parents that are not.
    set.assign(set, 'enforceConstraints', false)
    const added = tables.flatMap(([name, layout]) => {
      const table = set.tables.exactly(name)
      return table ? complete(table, layout) : set.face!.createTable(name, layout).columns.items
    })
    const isNew = ([name, { child }]: readonly [string, ForeignKeySchema]): boolean =>
      !set.tables.require(child.table).foreignKeys.some((key) => key.name === name)
    for (const [name, definition] of foreignKeys.filter(isNew)) addForeignKey(set, name, definition)
    for (const [name, definition] of relations)
      if (!set.relations.exactly(name)) addRelation(set, name, definition)
    for (const [name] of tables) trustAllParents(set.tables.require(name))
    set.computed.rebuild(added)
    set.assign(set, 'enforceConstraints', enforceConstraints)
  })
  for (const [name] of tables) adopted.add(name)
}

/** Gives the columns that it adds. */
function complete(table: TableCore, { columns, lockedWhen, displayMember }: TableLayout): DataColumn[] {
  const { settings } = table
  table.set.assign(table, 'settings', {
    ...settings,
    lockedWhen: settings.lockedWhen ?? lockedWhen,
    displayMember: settings.displayMember ?? displayMember,
  })
  table.locks.reset()
  return columns.flatMap(([name, definition]) => {
    const column = table.columns.exactly(name)
    if (column && definition.lockedWhen && !column.lockedWhen)
      column.define({ ...column.definition, lockedWhen: definition.lockedWhen })
    return column || !definition.expression ? [] : addColumn(table, name, definition)
  })
}

function trustAllParents({ foreignKeys, rows }: TableCore): void {
  for (const slot of foreignKeys.length > 0 ? rows.order.toArray() : []) {
    for (const record of [rows.original[slot]!, rows.current[slot]!])
      if (record !== NONE) for (const foreignKey of foreignKeys) foreignKey.trustParentOf(record)
  }
}
