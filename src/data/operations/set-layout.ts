import type { ForeignKeyConstraint } from '../constraints.js'
import type { SetCore, SetSettings } from '../core/set-core.js'
import type { DataRelation } from '../data-relation.js'
import type { TableKey } from '../indexes/table-key.js'
import type { ForeignKeySchema, RelationEnd, RelationSchema, Schema, TableSchema } from '../schema.js'
import {
  checkLocale,
  checkLockDefinition,
  checkOptions,
  checkRoutines,
  checkXmlOptions,
  SET_OPTIONS,
  TABLE_OPTIONS,
} from './check-definitions.js'
import { addForeignKey, addRelation } from './define-constraints.js'
import { layoutOf, type TableLayout } from './define-tables.js'

type Named<T> = readonly (readonly [name: string, definition: T])[]

/** A schema as lists, which keep their order whatever the names are. */
export interface SetLayout extends SetSettings {
  readonly tables: Named<TableLayout>
  readonly foreignKeys: Named<ForeignKeySchema>
  readonly relations: Named<RelationSchema>
}

export function tableLayoutFrom(name: string, schema: TableSchema): TableLayout {
  checkOptions(schema, TABLE_OPTIONS, `The table ${name}`)
  checkXmlOptions('table', schema.xml, name)
  checkLockDefinition(schema.lockedWhen, name)
  return { ...schema, columns: Object.entries(schema.columns ?? {}) }
}

export function setLayoutFrom(schema: Schema): SetLayout {
  checkOptions(schema, SET_OPTIONS, 'A schema')
  checkXmlOptions('set', schema.xml, 'the schema')
  return {
    ...schema,
    tables: Object.entries(schema.tables ?? {}).map(([name, table]) => [name, tableLayoutFrom(name, table)]),
    foreignKeys: Object.entries(schema.foreignKeys ?? {}),
    relations: Object.entries(schema.relations ?? {}),
  }
}

/** Gives an empty data set its tables and relations. */
export function layOutSet(set: SetCore, { tables, foreignKeys, relations, ...settings }: SetLayout): void {
  checkLocale(settings.locale)
  set.log.operation(() => {
    set.assign(set, 'settings', { ...settings, extendedProperties: { ...settings.extendedProperties } })
    for (const [name, layout] of tables) set.face!.createTable(name, layout)
    for (const [name, definition] of foreignKeys) addForeignKey(set, name, definition)
    for (const [name, definition] of relations)
      addRelation(set, name, definition, definition.constraint !== false)
    set.computed.rebuild()
    checkRules(set)
  })
}

/** Checks the parts of a schema that name others, once all are there. */
export function checkRules(set: SetCore): void {
  for (const table of set.tables.items) {
    const { lockedWhen, displayMember } = table.settings
    checkLockDefinition(lockedWhen, table.name)
    table.locks.check()
    if (displayMember !== undefined) table.column(displayMember)
  }
  checkRoutines(set)
}

export function setLayoutOf(set: SetCore): SetLayout {
  const relations = set.relations.items
  const unnamed = set.tables.items
    .flatMap((table) => table.foreignKeys)
    .filter((key) => !relations.some(({ constraint, name }) => constraint === key && name === key.name))
  return {
    ...set.settings,
    tables: set.tables.items.map((table) => [table.name, layoutOf(table)]),
    foreignKeys: unnamed.map((key) => [key.name, foreignKeyDefinition(key)]),
    relations: relations.map((relation) => [relation.name, relationDefinition(relation)]),
  }
}

export function relationDefinition(relation: DataRelation): RelationSchema {
  const { definition, constraint, parentKey, childKey, extendedProperties } = relation
  const link = constraint
    ? foreignKeyDefinition(constraint)
    : { parent: endOf(parentKey), child: endOf(childKey) }
  return { ...definition, ...link, constraint: Boolean(constraint), extendedProperties }
}

export function foreignKeyDefinition(key: ForeignKeyConstraint): ForeignKeySchema {
  const { parentKey, childKey, onDelete, onUpdate, onAcceptReject } = key
  return { parent: endOf(parentKey), child: endOf(childKey), onDelete, onUpdate, onAcceptReject }
}

function endOf({ table, columns }: TableKey): RelationEnd {
  return { table: table.name, columns: columns.map(({ name }) => name) }
}
