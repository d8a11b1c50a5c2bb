import { join } from 'node:path'
import type { Kysely } from 'kysely'
import { DataSet, type Rule } from '../../data/contract.js'
import { openDatabase } from '../../server/contract.js'
import { type ColumnType, RowbindError } from '../../values/contract.js'
import { statOf } from '../files.js'
import type { Warn } from '../terminal.js'
import {
  type CatalogColumn,
  type CatalogForeignKey,
  type CatalogTable,
  readCatalog,
} from './postgres-catalog.js'
import { columnFrom, typeOf } from './postgres-columns.js'

const RULES: Readonly<Record<string, Rule>> = { c: 'cascade', n: 'setNull', d: 'setDefault' }
const INTEGERS: readonly ColumnType[] = ['int16', 'int32', 'int64']

export async function isDatabase(source: string): Promise<boolean> {
  return /^\s*postgres(?:ql)?:/i.test(source) || (await statOf(source))?.isDirectory() === true
}

const columnIn = (table: CatalogTable | undefined, name: string): CatalogColumn | undefined =>
  table?.columns?.find((column) => column.name === name)

/** PostgreSQL lets an int4 refer to an int8. A relation needs one type, so both ends take the wider. */
function typesOf(tables: readonly CatalogTable[], schema: string): Map<CatalogColumn, ColumnType> {
  const types = new Map(
    tables.flatMap(({ columns }) => columns ?? []).map((column) => [column, typeOf(column)]),
  )
  const byName = new Map(tables.map((table) => [table.name, table]))
  const pairs = tables.flatMap((table) =>
    (table.foreignKeys ?? [])
      .filter(({ parentSchema }) => parentSchema === schema)
      .flatMap((key) =>
        key.columns.map((name, i) => [
          columnIn(table, name)!,
          columnIn(byName.get(key.parent), key.parentColumns[i]!)!,
        ]),
      ),
  )
  for (let changed = true; changed;) {
    changed = false
    for (const ends of pairs) {
      const [a, b] = ends.map((column) => INTEGERS.indexOf(types.get(column)!)) as [number, number]
      if (a < 0 || b < 0 || a === b) continue
      for (const column of ends) types.set(column, INTEGERS[Math.max(a, b)]!)
      changed = true
    }
  }
  return types
}

function addTable(
  dataSet: DataSet,
  source: CatalogTable,
  types: Map<CatalogColumn, ColumnType>,
  warn: Warn,
): void {
  const table = dataSet.addTable(source.name)
  for (const column of source.columns ?? [])
    table.addColumn(column.name, columnFrom(source, column, types.get(column)!, warn))
  for (const { name, columns, isPrimary, isPlain, nullsAreDistinct } of source.uniques ?? []) {
    if (!isPlain || !columns)
      warn(
        `The unique index ${name} of ${table.name} is partial or on an expression, and is left to the database.`,
      )
    else if (isPrimary) table.primaryKey = columns
    else if (
      !table.core.uniques.some(
        (unique) => String(unique.columns.map((column) => column.name)) === String(columns),
      )
    ) {
      table.addUnique([...new Set(columns)], { name, distinctNulls: nullsAreDistinct })
    }
  }
  if (source.checks)
    warn(`These checks of ${table.name} are left to the database: ${source.checks.join(', ')}.`)
  if (!source.isView && table.primaryKey.length === 0)
    warn(`${table.name} has no primary key, so its rows cannot be saved.`)
}

function addRelation(dataSet: DataSet, table: CatalogTable, key: CatalogForeignKey, warn: Warn): void {
  const label = `The foreign key ${key.name} of ${table.name}`
  // By default PostgreSQL asks for no parent when any part of a key is null. A data set asks unless all are.
  const allowsPartNull =
    key.columns.length > 1 && !key.isFull && key.columns.some((name) => !columnIn(table, name)!.notNull)
  const rules = { onDelete: RULES[key.onDelete] ?? 'none', onUpdate: RULES[key.onUpdate] ?? 'none' }
  try {
    dataSet.addRelation(dataSet.core.relations.exactly(key.name) ? `${table.name}_${key.name}` : key.name, {
      parent: { table: key.parent, columns: key.parentColumns },
      child: { table: table.name, columns: key.columns },
      ...(allowsPartNull ? { constraint: false } : rules),
    })
    if (allowsPartNull)
      warn(`${label} may be partly null, so it is a relation whose checks are left to the database.`)
  } catch (error) {
    if (!(error instanceof RowbindError)) throw error
    warn(`${label} was left out. ${error.message}`)
  }
}

/** An empty data set with the tables, views, keys and relations of one schema of a database. */
async function describeDatabase(
  db: Kysely<unknown>,
  wanted: string | undefined,
  warn: Warn,
): Promise<DataSet> {
  const { schema, tables } = await readCatalog(db, wanted)
  const types = typesOf(tables, schema)
  const dataSet = new DataSet()
  for (const table of tables) addTable(dataSet, table, types, warn)
  for (const table of tables) {
    for (const key of table.foreignKeys ?? []) {
      if (key.parentSchema === schema) addRelation(dataSet, table, key, warn)
      else
        warn(
          `The foreign key ${key.name} of ${table.name} was left out, as ${key.parentSchema}.${key.parent} is in another schema.`,
        )
    }
  }
  return dataSet
}

export async function readDatabase(source: string, wanted: string | undefined, warn: Warn): Promise<DataSet> {
  // Opening any other folder would make a new database in it.
  if ((await statOf(source))?.isDirectory() && !(await statOf(join(source, 'PG_VERSION')))) {
    throw new RowbindError('Argument', `${source} is a folder, but not that of a PGlite database.`)
  }
  const db = await openDatabase<unknown>(source)
  try {
    return await describeDatabase(db, wanted, warn)
  } finally {
    await db.destroy()
  }
}
