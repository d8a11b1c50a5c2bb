import { RowbindError } from '../../values/contract.js'
import { type Constraint, ForeignKeyConstraint, UniqueConstraint } from '../constraints.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import { assignTemporaryKeys } from '../core/temporary-keys.js'
import type { DataColumn } from '../data-column.js'
import { DataRelation } from '../data-relation.js'
import type { TableKey } from '../indexes/table-key.js'
import type { ForeignKeySchema, RelationEnd, RelationSchema, UniqueSchema } from '../schema.js'
import { NONE } from '../storage/row-store.js'
import { checkLinkDefinition } from './check-definitions.js'
import { redefineColumn } from './redefine-column.js'
import { explain } from '../rules/refusals.js'

// Each of these checks the rows that are already there, and must run inside an operation.

/** A constraint over the same columns is given back as it is. */
export function addUnique(
  table: TableCore,
  columns: readonly (string | DataColumn)[],
  { name, distinctNulls = false }: Omit<UniqueSchema, 'columns'> = {},
): UniqueConstraint {
  const key = keyOf(table, columns)
  const existing = table.uniques.find((unique) => unique.key === key)
  if (existing && (name || existing.name) === existing.name && (existing.distinctNulls || !distinctNulls))
    return existing
  if (existing) {
    throw table.error(
      'Data',
      `${table.name} already has the unique constraint ${existing.name} on these columns.`,
    )
  }
  const unique = new UniqueConstraint(constraintName(table, name), key, distinctNulls)
  checkRows(table, (record) =>
    key.current.hasTwin(record) && !unique.exempts(record) ? explain(unique.refusalOf(record)).message : '',
  )
  setConstraints(table, [...table.constraints, unique])
  return unique
}

/** Adds or removes the constraint on one column alone. */
export function setUnique(column: DataColumn, isUnique: boolean): void {
  const table = column.core
  const unique = table.uniques.find(({ columns }) => columns.length === 1 && columns[0] === column)
  if (isUnique && !unique) addUnique(table, [column])
  if (isUnique || !unique) return
  const user = unique.isPrimaryKey
    ? 'the primary key'
    : table.referencedBy.find(({ parentKey }) => parentKey === unique.key)?.name
  if (user)
    throw table.error('Argument', `${table.name}.${column.name} must stay unique for ${user}.`, NONE, column)
  setConstraints(
    table,
    table.constraints.filter((other) => other !== unique),
  )
}

export function setPrimaryKey(table: TableCore, columns: readonly (string | DataColumn)[]): void {
  const previous = table.primaryKey
  const key = columns.length === 0 ? undefined : keyOf(table, columns)
  if (key === previous?.key) return
  // The old constraint goes first, as in ADO.NET, which leaves its name to the new one.
  if (!table.referencedBy.some(({ parentKey }) => parentKey === previous?.key))
    setConstraints(
      table,
      table.constraints.filter((other) => other !== previous),
    )
  const unique = key && addUnique(table, key.columns)
  table.set.assign(table, 'primaryKey', unique)
  assignTemporaryKeys(table)
  for (const column of unique?.columns ?? [])
    if (column.allowNull) redefineColumn(column, { allowNull: false })
}

export function addForeignKey(
  set: SetCore,
  name: string,
  definition: ForeignKeySchema,
): ForeignKeyConstraint {
  const [parentKey, childKey] = endsOf(set, name, definition)
  const { table: parent } = parentKey
  const { table: child } = childKey
  const sameColumns = ({ columns }: UniqueConstraint): boolean =>
    columns.length === parentKey.columns.length &&
    columns.every((column) => parentKey.columns.includes(column))
  if (!parent.uniques.some(sameColumns)) addUnique(parent, parentKey.columns)

  const foreignKey = new ForeignKeyConstraint(constraintName(child, name), parentKey, childKey, definition)
  checkRows(child, (record) =>
    foreignKey.hasParent(record) ? '' : explain(foreignKey.refusalOf(record)).message,
  )
  setConstraints(child, [...child.constraints, foreignKey])
  // ADO.NET cascades to child tables in the order of the tables, which decides whether a `none` rule is reached.
  const place = ({ childKey: { table } }: ForeignKeyConstraint): number => set.tables.items.indexOf(table)
  set.assign(
    parent,
    'referencedBy',
    [...parent.referencedBy, foreignKey].sort((a, b) => place(a) - place(b)),
  )
  for (const table of [parent, child]) assignTemporaryKeys(table)
  return foreignKey
}

/** As in ADO.NET, it adopts a foreign key on the same columns even if it asks for none, unless `adopts` is false. */
export function addRelation(
  set: SetCore,
  name: string,
  definition: RelationSchema,
  adopts = true,
): DataRelation {
  const [parentKey, childKey] = endsOf(set, name, definition)
  if (set.relations.exactly(name)) {
    throw new RowbindError('DuplicateName', `${set.name} already has a relation '${name}'.`)
  }
  let constraint = childKey.table.foreignKeys.find(
    (key) => adopts && key.parentKey === parentKey && key.childKey === childKey,
  )
  if (definition.constraint !== false) constraint ??= addForeignKey(set, name, definition)
  const relation = new DataRelation(name, definition, parentKey, childKey, constraint)
  set.relations.add(relation)
  set.log.record(() => set.relations.remove(relation))
  set.assign(parentKey.table, 'childRelations', [...parentKey.table.childRelations, relation])
  set.assign(childKey.table, 'parentRelations', [...childKey.table.parentRelations, relation])
  for (const { table } of [parentKey, childKey]) assignTemporaryKeys(table)
  return relation
}

/** Two keys that are to match must agree on how their text compares. */
export function checkComparable(name: string, parentKey: TableKey, childKey: TableKey): void {
  const label = ({ core, name: column }: DataColumn): string => `${core.name}.${column}`
  parentKey.columns.forEach((parent, i) => {
    const child = childKey.columns[i]!
    const differences = [
      parent.type !== child.type && `types (${parent.type} and ${child.type})`,
      parent.exact !== child.exact && `settings for 'exact'`,
      parent.core.caseSensitive !== child.core.caseSensitive && `settings for 'caseSensitive'`,
    ]
    const difference = differences.find(Boolean)
    if (!difference) return
    const message = `${name} joins ${label(parent)} and ${label(child)}, which have different ${difference}.`
    throw child.core.error('InvalidConstraint', message, NONE, child)
  })
}

function setConstraints(table: TableCore, constraints: readonly Constraint[]): void {
  table.set.assign(table, 'constraints', constraints)
  table.set.assign(
    table,
    'uniques',
    constraints.filter((constraint) => constraint.kind === 'unique'),
  )
  table.set.assign(
    table,
    'foreignKeys',
    constraints.filter((constraint) => constraint.kind === 'foreignKey'),
  )
}

function endsOf(set: SetCore, name: string, definition: ForeignKeySchema): [TableKey, TableKey] {
  checkLinkDefinition(name, definition)
  const end = ({ table, columns }: RelationEnd): TableKey => keyOf(set.tables.require(table), columns)
  const parentKey = end(definition.parent)
  const childKey = end(definition.child)
  if (parentKey.columns.length !== childKey.columns.length || parentKey === childKey) {
    throw childKey.table.error(
      'Argument',
      `${name} needs two different keys with the same number of columns.`,
    )
  }
  checkComparable(name, parentKey, childKey)
  return [parentKey, childKey]
}

function keyOf(table: TableCore, names: readonly (string | DataColumn)[]): TableKey {
  const columns = Array.isArray(names) ? names.map((name) => table.column(name)) : []
  if (columns.length === 0 || new Set(columns).size < columns.length) {
    throw table.error(
      'Argument',
      `A key of ${table.name} needs a list of one or more columns, each named once.`,
    )
  }
  const computed = columns.find((column) => column.isComputed)
  if (!computed) return table.key(columns)
  throw table.error(
    'Argument',
    `${table.name}.${computed.name} is computed, so it cannot be in a key.`,
    NONE,
    computed,
  )
}

function constraintName(table: TableCore, wanted: string | undefined): string {
  const taken = new Set(table.constraints.map(({ name }) => name))
  if (wanted !== undefined && taken.has(wanted)) {
    throw table.error('DuplicateName', `${table.name} already has a constraint '${wanted}'.`)
  }
  let number = 1
  while (taken.has(`Constraint${number}`)) number++
  return wanted || `Constraint${number}`
}

function checkRows(table: TableCore, faultIn: (record: number) => string): void {
  if (!table.set.enforceConstraints) return
  for (const slot of table.rows.order.toArray()) {
    const record = table.rows.current[slot]!
    const fault = record === NONE ? '' : faultIn(record)
    if (fault) throw table.error('Argument', `The constraint cannot be added. ${fault}`, slot)
  }
}
