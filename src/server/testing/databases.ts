import { randomUUID } from 'node:crypto'
import { CompiledQuery, Kysely, PostgresDialect, sql } from 'kysely'
import { DataSet, RestAdapter } from 'rowbind'
import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { openEmptyDatabase } from '../../../test/empty-database.js'
import { Line } from '../../../test/office.js'

export const POSTGRES_URL = process.env.TEST_DATABASE_URL

/** One database for many tests, each of which gets a PostgreSQL schema of its own. */
export async function openBench(target) {
  const db = await (target === ':memory:' ? openEmptyDatabase() : openDatabase(target))
  const homes = []
  const roles = []

  async function newHome() {
    const home = `test ${randomUUID()}`
    homes.push(home)
    await sql`create schema ${sql.id(home)}`.execute(db)
    return home
  }

  async function newRole() {
    const role = `test_${randomUUID().replaceAll('-', '')}`
    roles.push(role)
    await sql`create role ${sql.id(role)}`.execute(db)
    return role
  }

  /** Makes the schema's tables, or runs `ddl` instead, and then inserts `rows`. */
  async function site(schema, { rows = {}, ddl = undefined, ...options } = {}) {
    const home = await newHome()
    const tables = db.withSchema(home)
    const run = (text) =>
      db.transaction().execute(async (transaction) => {
        await sql`set local search_path = ${sql.id(home)}`.execute(transaction)
        return (await sql.raw(text).execute(transaction)).rows
      })
    if (ddl) for (const statement of ddl) await run(statement)
    else await createTables(db, schema, { databaseSchema: home })
    for (const [table, list] of Object.entries(rows))
      if (list.length > 0) await tables.insertInto(table).values(list).execute()
    const client = (more = {}) => clientOf({ db, schema, databaseSchema: home, ...options, ...more })
    return { ...client(), home, tables, run, client, as: (grants) => client({ authorize: () => grants }) }
  }

  async function close() {
    if (target !== ':memory:') {
      for (const home of homes) await sql`drop schema if exists ${sql.id(home)} cascade`.execute(db)
      for (const role of roles) await sql`drop role ${sql.id(role)}`.execute(db)
    }
    await db.destroy()
  }

  /** The same database, through a Kysely instance of the application's own. */
  function through(config) {
    const connect = () =>
      new Promise((ready) =>
        db.connection().execute(
          (held) =>
            new Promise((release) => {
              const query = (text, parameters) => held.executeQuery(CompiledQuery.raw(text, parameters))
              ready({ query, release })
            }),
        ),
      )
    return new Kysely({ dialect: new PostgresDialect({ pool: { connect, end() {} } }), ...config })
  }

  return { db, through, target, newHome, newRole, site, close }
}

/** Speaks the protocol to a new handler. */
export function clientOf(options) {
  const errors = []
  const handle = createDataHandler({
    basePath: '/api',
    authorize: allowAll,
    onError: (error) => errors.push(error),
    ...options,
  })
  async function post(path, body, headers = {}) {
    const response = await handle(
      new Request(`http://localhost/api${path}`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', ...headers },
        body: JSON.stringify(body),
      }),
    )
    return { ...(await response.json()), status: response.status, headers: response.headers }
  }
  const query = (table, request = {}) => post('/query', { table, ...request })
  return {
    handle,
    errors,
    post,
    query,
    /** A data set with an adapter on this handler. With `null` it has no schema. */
    page(schema = options.schema, server = handle) {
      const [ds, line] = [new DataSet(schema ?? undefined), new Line(server)]
      const adapter = new RestAdapter(ds, {
        url: 'http://localhost/api',
        fetch: line.fetch,
        retry: { attempts: 1 },
      })
      return { ds, line, adapter, ...ds.tables }
    },
    save: (changes, { key = createIdempotencyKey(), headers = {}, ...more } = {}) =>
      post('/save', { changes, ...more }, { 'Idempotency-Key': key, ...headers }),
    /** The rows as objects. */
    async read(table, request = {}) {
      const answer = await query(table, request)
      if (answer.status !== 200) throw new Error(answer.detail, { cause: errors.at(-1) })
      return objectsOf(answer)
    },
  }
}

export const objectsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])))

export const insert = (table, values) => ({ op: 'insert', table, values })
export const update = (table, key, values, original = undefined) => ({
  op: 'update',
  table,
  key,
  values,
  original,
})
export const remove = (table, key, original = undefined) => ({ op: 'delete', table, key, original })

/** A table with an `id`, and other columns that are given as a definition or as a type alone. */
export const tableOf = (columns, primaryKey = ['id']) => ({
  columns: Object.fromEntries(
    Object.entries({ id: 'int32', ...columns }).map(([name, type]) => [
      name,
      typeof type === 'string' ? { type } : type,
    ]),
  ),
  primaryKey,
})
export const linkOf = (parent, child, column) => ({
  parent: { table: parent, columns: ['id'] },
  child: { table: child, columns: [column] },
})
