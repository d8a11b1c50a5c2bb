import type { Kysely } from 'kysely'
import { DataSet, type Schema, type TableCore } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { ensureAudit } from '../audit/audit-log.js'
import { ensureJournal } from '../live/journal.js'
import { loadCatalog } from '../sql/catalog.js'
import { placementOf, type PlacementOptions, tableSql } from '../sql/placement.js'
import { identifier, parameter, run } from '../sql/statement.js'
import { loadTextRules } from '../sql/text.js'
import { defineForeignKeys, defineTable } from './definitions.js'
import { differencesOf } from './differences.js'
import { defining, ensureOwnTables, exists, ownTablesIn } from './own-tables.js'
import { defineTriggers } from './triggers.js'

const MAX_NAME_BYTES = 63

/** PostgreSQL would cut a long name short without a word. */
function checkNames(table: TableCore): void {
  const columns = table.columns.items.filter((column) => !column.isComputed)
  const long = [table, ...columns].find(({ name }) => Buffer.byteLength(name) > MAX_NAME_BYTES)
  if (!long) return
  throw table.error(
    'Argument',
    `In ${table.name}, the name '${long.name}' is longer than PostgreSQL's ${MAX_NAME_BYTES} bytes.`,
  )
}

/**
 * Makes those of the schema's tables that the database lacks, with their keys and rules, and the server's own.
 * It never alters a table that is there, so it is safe to call at every start.
 */
export async function createTables<Tables>(
  db: Kysely<Tables>,
  schema: Schema,
  options: PlacementOptions & { readonly live?: boolean; readonly audit?: boolean } = {},
): Promise<void> {
  const set = new DataSet(schema).core
  const placement = placementOf(db as Kysely<unknown>, set, options)
  set.tables.items.forEach(checkNames)
  await defining(db as Kysely<unknown>, async (transaction) => {
    const homes = [placement, ...placement.tables.values()].map((place) => place?.databaseSchema)
    for (const home of new Set(homes)) {
      if (home === undefined) continue
      // `if not exists` would ask for the right to create one even when it is there.
      const found = await run(transaction, `select 1 from pg_namespace where nspname = ${parameter(home)}`)
      if (found.length === 0) await run(transaction, `create schema ${identifier(home)}`)
    }
    await ensureOwnTables(transaction, ownTablesIn(placement.databaseSchema), 'setup')
    if (options.live) await ensureJournal(transaction, placement.databaseSchema, 'setup')
    if (options.audit) await ensureAudit(transaction, placement.databaseSchema, 'setup')

    const missing: TableCore[] = []
    for (const table of set.tables.items) {
      if (!(await exists(transaction, tableSql(table.name, placement)))) missing.push(table)
    }
    const site = { placement, text: await loadTextRules(transaction, set.locale) }
    for (const define of [defineTable, defineForeignKeys, defineTriggers]) {
      for (const statement of missing.flatMap((table) => define(table, site)))
        await run(transaction, statement)
    }

    const catalog = await loadCatalog(transaction, set, placement)
    const facts = new Map(catalog.tables.map((table) => [table.name, table.facts]))
    for (const table of set.tables.items) {
      try {
        catalog.table(table.name)
        // The handler leaves uniqueness to the database, so duplicates would be saved.
        const lack = differencesOf(table, facts).find(
          ({ kind, severity }) => kind === 'unique' && severity === 'error',
        )
        if (lack) throw new Error(lack.message)
      } catch (error) {
        const message = `${(error as Error).message} createTables never alters a table: add it with a migration.`
        throw new RowbindError('InvalidOperation', message, { table: table.name })
      }
    }
  })
}
