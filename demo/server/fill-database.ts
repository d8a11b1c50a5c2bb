import { type Kysely, sql } from 'kysely'
import type { DataSet, DataTable } from 'rowbind'
import { schema } from '../schema.js'

type Database = Kysely<Record<string, Record<string, unknown>>>

/** The schema lists parents before their children, which is the order to insert in. */
const TABLE_NAMES = Object.keys(schema.tables)
/** PostgreSQL takes 65,535 parameters in a statement, and PGlite half as many. */
const ROWS_PER_INSERT = 1000

/** Stores the rows that `read` gives, with their own keys, unless the database has any. It gives their number. */
export function fillIfEmpty(db: Database, read: () => DataSet): Promise<number | undefined> {
  return db.transaction().execute(async (transaction) => {
    if (await hasRows(transaction)) return undefined
    // Another server may be starting on the same database.
    await sql`lock table ${sql.join(TABLE_NAMES.map((name) => sql.id(name)))} in exclusive mode`.execute(
      transaction,
    )
    if (await hasRows(transaction)) return undefined
    const tables = Object.values(read().tables)
    for (const table of tables) await insertRows(transaction, table)
    return tables.reduce((count, { rows }) => count + rows.count, 0)
  })
}

async function hasRows(db: Database): Promise<boolean> {
  for (const name of TABLE_NAMES) {
    if (await db.selectFrom(name).select(sql.lit(1).as('found')).limit(1).executeTakeFirst()) return true
  }
  return false
}

/** The identity columns of `createTables` carry on after the keys that are inserted. */
async function insertRows(db: Database, table: DataTable): Promise<void> {
  const stored = table.columns.filter((column) => !column.expression)
  const rows = Array.from(table.rows, (row) =>
    Object.fromEntries(stored.map(({ name }) => [name, row.get(name)])),
  )
  // A row may point at a later one of its own table, so such a table goes in whole.
  const step = table.parentRelations.some(({ parentTable }) => parentTable === table)
    ? rows.length
    : ROWS_PER_INSERT
  for (let start = 0; start < rows.length; start += step) {
    await db
      .insertInto(table.name)
      .values(rows.slice(start, start + step))
      .execute()
  }
}
