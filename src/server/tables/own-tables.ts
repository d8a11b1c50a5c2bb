import type { Kysely } from 'kysely'
import { RowbindError } from '../../values/contract.js'
import { type Executor, identifier, parameter, run } from '../sql/statement.js'
import { closeTables, type Occasion } from './privacy.js'

const VERSION = 1
/** The letters of "rowbind", as the number of an advisory lock. */
const DEFINITION_LOCK = 0x726f7762696e64n

/** The quoted names of the tables that the server keeps for itself. */
export interface OwnTables {
  /** One row: the version of these tables, and the time of the newest save that has been forgotten. */
  readonly state: string
  readonly saves: string
}

export function ownTablesIn(databaseSchema: string | undefined): OwnTables {
  return {
    state: identifier(databaseSchema, 'rowbind_state'),
    saves: identifier(databaseSchema, 'rowbind_saves'),
  }
}

/** Looks at the catalogue as committed now: `to_regclass` may answer from a cache that predates a wait for a lock. */
export async function exists(db: Executor, table: string): Promise<boolean> {
  const rows = await run(
    db,
    `select 1 from pg_class join pg_namespace on pg_namespace.oid = relnamespace, parse_ident(${parameter(table)}) parts
     where relname = parts[cardinality(parts)]
       and case cardinality(parts) when 1 then nspname = any(current_schemas(false)) else nspname = parts[1] end`,
  )
  return rows.length > 0
}

/** Runs definitions in a transaction, one process at a time. */
export function defining(
  db: Kysely<unknown>,
  define: (transaction: Executor) => Promise<void>,
): Promise<void> {
  return db
    .withoutPlugins()
    .transaction()
    .setIsolationLevel('read committed')
    .execute(async (transaction) => {
      await run(transaction, `select pg_advisory_xact_lock(${DEFINITION_LOCK})`)
      await define(transaction)
    })
}

/** Whether a table that holds a version is there. It throws if the version is another. */
export async function existsInVersion(db: Executor, table: string, version: number): Promise<boolean> {
  if (!(await exists(db, table))) return false
  const [row] = await run(db, `select version::text from ${table}`)
  if (row?.version === String(version)) return true
  throw new RowbindError(
    'InvalidOperation',
    `The table ${table} has version ${row?.version}, but this release of rowbind knows only version ${version}.`,
  )
}

/** Call it inside `defining`. Where the tables are there already, it needs no right to create any. */
export async function ensureOwnTables(
  db: Executor,
  { state, saves }: OwnTables,
  occasion: Occasion,
): Promise<void> {
  if (await existsInVersion(db, state, VERSION)) return closeTables(db, [state, saves], occasion)
  await run(db, `create table ${state} (version int4 primary key, forgotten_until int8 not null)`)
  await run(db, `insert into ${state} values (${VERSION}, -1)`)
  await run(
    db,
    `create table ${saves} (caller text, key uuid, key_time int8 not null, fingerprint text not null,
       status int2, answer text, primary key (caller, key))`,
  )
  await run(db, `create index on ${saves} (key_time)`)
  await closeTables(db, [state, saves], 'new')
}
