import { join } from 'node:path'
import type { Kysely } from 'kysely'
import { type Bound, Names } from '../../codegen/contract.js'
import { type DataColumn, DataSet, type DataTable } from '../../data/contract.js'
import { openDatabase, ruleOf, takesFromAnother } from '../../server/contract.js'
import { type ColumnType, groupBy, RowbindError } from '../../values/contract.js'
import { statOf } from '../files.js'
import type { Warn } from '../terminal.js'
import { guessDisplayMember } from './display-member.js'
import { boundsOf } from './postgres-bounds.js'
import {
  type CatalogColumn,
  type CatalogForeignKey,
  type CatalogTable,
  readCatalog,
} from './postgres-catalog.js'
import { listedBy } from './postgres-choices.js'
import { columnFrom, type Linking, typeOf } from './postgres-columns.js'
import { routinesFrom } from './postgres-functions.js'
import { type Reading, tablesOf } from './source-file.js'

const INTEGERS: readonly ColumnType[] = ['int16', 'int32', 'int64']

export const isAddress = (source: string): boolean => /^\s*postgres(?:ql)?:/i.test(source)

export async function isDatabase(source: string): Promise<boolean> {
  return isAddress(source) || (await statOf(source))?.isDirectory() === true
}

const columnIn = (table: CatalogTable | undefined, name: string): CatalogColumn | undefined =>
  table?.columns?.find((column) => column.name === name)

const parentOf = (tables: readonly CatalogTable[], key: CatalogForeignKey): CatalogTable | undefined =>
  tables.find(({ schema, name }) => schema === key.parentSchema && name === key.parent)

/** Each column that refers to another, with that one if it has been read. */
function referencesIn(tables: readonly CatalogTable[]): [CatalogColumn, CatalogColumn | undefined][] {
  return tables.flatMap((table) =>
    (table.foreignKeys ?? []).flatMap((key) =>
      key.columns.map((name, i): [CatalogColumn, CatalogColumn | undefined] => [
        columnIn(table, name)!,
        columnIn(parentOf(tables, key), key.parentColumns[i]!),
      ]),
    ),
  )
}

function linkingIn(tables: readonly CatalogTable[]): (column: CatalogColumn) => Linking {
  const references = referencesIn(tables)
  const parents = groupBy(references, ([child]) => child)
  const keys = new Set([
    ...references.map(([, parent]) => parent),
    ...tables.flatMap(
      (table) =>
        table.uniques?.find(({ isPrimary }) => isPrimary)?.columns?.map((name) => columnIn(table, name)) ??
        [],
    ),
  ])
  const widened = new Map<CatalogColumn, ColumnType>()
  const typeNow = (column: CatalogColumn): ColumnType => widened.get(column) ?? typeOf(column)
  // PostgreSQL lets an int4 refer to an int8. A relation needs one type, so both ends take the wider.
  for (let changed = true; changed;) {
    changed = false
    for (const [child, parent = child] of references) {
      const [a, b] = [INTEGERS.indexOf(typeNow(child)), INTEGERS.indexOf(typeNow(parent))]
      if (a < 0 || b < 0 || a === b) continue
      for (const column of [child, parent]) widened.set(column, INTEGERS[Math.max(a, b)]!)
      changed = true
    }
  }
  return (column) => ({
    type: typeNow(column),
    isKey: keys.has(column),
    namesParent: takesFromAnother(column, (child) => parents.get(child)?.map(([, parent]) => parent) ?? []),
  })
}

/** Where two schemas have a table of one name, the first keeps it. */
function namesOf(tables: readonly CatalogTable[], warn: Warn): Map<CatalogTable, string> {
  const names = new Names(tables.map(({ name }) => name))
  return new Map(
    tables.map((table) => {
      const { schema, name } = table
      if (tables.find((other) => other.name === name) === table) return [table, name]
      const own = names.take(`${schema}_${name}`)
      warn(`${schema}.${name} is called ${own}, as another schema has a table of that name.`)
      return [table, own]
    }),
  )
}

function defineTable(
  table: DataTable,
  source: CatalogTable,
  linkingOf: (column: CatalogColumn) => Linking,
  warn: Warn,
): void {
  const schemas = (source.columns ?? []).map(
    (column) => [column.name, columnFrom(source, column, linkingOf(column), warn)] as const,
  )
  // An expression may read a column that comes after its own.
  for (const [name, schema] of schemas) table.addColumn(name, { ...schema, expression: undefined })
  for (const [name, { expression }] of schemas) if (expression) table.getColumn(name).expression = expression
  const primaryKey = source.uniques?.find(({ isPrimary, isPlain }) => isPrimary && isPlain)?.columns
  const known = new Set([String(primaryKey)])
  for (const { name, columns, isPlain, nullsAreDistinct } of source.uniques ?? []) {
    if (!isPlain || !columns)
      warn(
        `The unique index ${name} of ${table.name} is partial or on an expression, and is left to the database.`,
      )
    else if (!known.has(String(columns))) {
      known.add(String(columns))
      table.addUnique([...new Set(columns)], { name, distinctNulls: nullsAreDistinct })
    }
  }
  // A schema makes its primary key last, so in this order the module need not list it under `unique` too.
  if (primaryKey) table.primaryKey = primaryKey
  else if (!source.isView) warn(`${table.name} has no primary key, so its rows cannot be saved.`)
}

/** The limits that a table's checks set. Checks that are neither limits nor lists of choices get a warning. */
function readChecks(table: DataTable, source: CatalogTable, warn: Warn): Bound[] {
  const checks = (source.checks ?? [])
    .filter(({ sql }) => !source.columns?.some((column) => listedBy(sql, column.name, column)))
    .map(({ name, sql }) => ({ name, bounds: boundsOf(sql, table) }))
  const left = checks.filter(({ bounds }) => !bounds).map(({ name }) => name)
  if (left.length > 0)
    warn(
      `These checks of ${table.name} are left to the database: ${left.join(', ')}. Add a validate rule to have the page check first, and say why.`,
    )
  return checks.flatMap(({ bounds }) => bounds ?? [])
}

/** The page can show today's date at once. Any other default that is not a constant waits for the save. */
function todaysIn(table: DataTable, source: CatalogTable): DataColumn[] {
  const isToday = ({ name }: DataColumn): boolean =>
    /^(?:CURRENT_DATE|\(?now\(\)(?:\)::date)?)$/.test(columnIn(source, name)!.defaultSql ?? '')
  return table.columns.filter(
    (column) => column.type === 'date' && column.generated && !column.readOnly && isToday(column),
  )
}

function addRelation(
  dataSet: DataSet,
  table: CatalogTable,
  key: CatalogForeignKey,
  [child, parent]: [string, string],
  warn: Warn,
): void {
  const label = `The foreign key ${key.name} of ${table.name}`
  // By default PostgreSQL asks for no parent when any part of a key is null. A data set asks unless all are.
  const allowsPartNull =
    key.columns.length > 1 && !key.isFull && key.columns.some((name) => !columnIn(table, name)!.notNull)
  const rules = { onDelete: ruleOf(key.onDelete), onUpdate: ruleOf(key.onUpdate) }
  try {
    dataSet.addRelation(dataSet.core.relations.exactly(key.name) ? `${child}_${key.name}` : key.name, {
      parent: { table: parent, columns: key.parentColumns },
      child: { table: child, columns: key.columns },
      ...(allowsPartNull ? { constraint: false } : rules),
    })
    if (allowsPartNull)
      warn(`${label} may be partly null, so it is a relation whose checks are left to the database.`)
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    warn(`${label} was left out. ${error.message}`)
  }
}

/** An empty data set with the tables, views, keys and relations of some schemas of a database, and their functions. */
export async function describeDatabase(
  db: Kysely<unknown>,
  wanted: readonly string[],
  warn: Warn,
): Promise<Reading> {
  const { schemas, tables, functions } = await readCatalog(db, wanted)
  const [linkingOf, names] = [linkingIn(tables), namesOf(tables, warn)]
  const dataSet = new DataSet()
  dataSet.extendedProperties.textOrder = 'database'
  for (const [source, name] of names) {
    const extendedProperties = {
      ...(schemas.length > 1 && { databaseSchema: source.schema }),
      ...(name !== source.name && { databaseName: source.name }),
    }
    defineTable(dataSet.addTable(name, { columns: {}, extendedProperties }), source, linkingOf, warn)
  }
  for (const [table, name] of names) {
    for (const key of table.foreignKeys ?? []) {
      const parent = parentOf(tables, key)
      const why = schemas.includes(key.parentSchema)
        ? 'is not listed'
        : 'is in another schema. Add it with --db-schema'
      if (parent) addRelation(dataSet, table, key, [name, names.get(parent)!], warn)
      else
        warn(
          `The foreign key ${key.name} of ${name} was left out, as ${key.parentSchema}.${key.parent} ${why}.`,
        )
    }
  }
  for (const table of tablesOf(dataSet)) table.displayMember = guessDisplayMember(table)
  const bounds = [...names].flatMap(([source, name]) => readChecks(dataSet.getTable(name), source, warn))
  const todays = [...names].flatMap(([source, name]) => todaysIn(dataSet.getTable(name), source))
  const tableNamed = ({ schema, name }: { schema: string; name: string }): string | undefined =>
    [...names].find(([table]) => table.schema === schema && table.name === name)?.[1]
  return {
    dataSet,
    isSample: false,
    rules: { bounds, todays },
    routines: routinesFrom(functions, tableNamed, schemas.length > 1, warn),
  }
}

/** Opens a database that is there already, for as long as `work` takes. */
export async function withDatabase<T>(source: string, work: (db: Kysely<unknown>) => Promise<T>): Promise<T> {
  // Opening any other folder would make a new database in it.
  if (!isAddress(source) && !(await statOf(join(source, 'PG_VERSION')))) {
    const what = (await isDatabase(source))
      ? 'a folder, but not that'
      : 'neither a postgres:// URL nor the folder'
    throw new RowbindError(
      'Argument',
      `${/:\/\/|=/.test(source) ? 'The database' : source} is ${what} of a PGlite database.`,
    )
  }
  const db = await openDatabase<unknown>(source)
  try {
    return await work(db)
  } finally {
    await db.destroy()
  }
}

export function readDatabase(source: string, wanted: readonly string[], warn: Warn): Promise<Reading> {
  return withDatabase(source, (db) => describeDatabase(db, wanted, warn))
}
