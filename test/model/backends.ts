import { type Kysely, sql } from 'kysely'
import { DataSet, type RestAdapterOptions } from 'rowbind'
import { ODataTransport } from 'rowbind/odata'
import { DiffGramTransport, readXml, writeXml, writeXmlSchema } from 'rowbind/xml'
import { StandIn } from '../odata/stand-in.js'
import {
  byTable,
  depot,
  FIRST_ROWS,
  LAST_ID,
  type Rows,
  type Table,
  TABLES,
  tagged,
  type Values,
} from './depot.js'
import { type Change, PlainStore } from './plain-store.js'

export type Fetch = (url: string, init: RequestInit) => Promise<Response>

/** A server, and the way to it. */
export interface Backend {
  /** Whether it speaks rowbind's protocol, and so knows a repeated save, a changed key and a new child. */
  readonly isOurs: boolean
  /** Set if a saved row's key cannot be changed there. */
  readonly fixesKeys?: boolean
  readonly send: Fetch
  isWrite(url: string, init: RequestInit): boolean
  options(fetch: Fetch): RestAdapterOptions<typeof depot>
  reset(): Promise<void>
  rows(): Promise<Rows>
}

const url = 'http://127.0.0.1/api'

/** The code of the schema's command. It adds a row, so a second run shows. */
export const depotCommands = (schema = 'public') => ({
  async Hire({ parameters, transaction, changed }) {
    const { Tag, Name, Note } = tagged(parameters.tag)
    const { rows } = await sql`insert into ${sql.id(schema, 'People')} ("Tag", "Name", "Note")
      values (${Tag}, ${Name}, ${Note}) returning "ID"`.execute(transaction)
    changed('People', rows)
  },
})

/** The real handler, on the tables in one of a database's schemas. */
export function protocolBackend(db: Kysely<unknown>, send: Fetch, schema = 'public'): Backend {
  const named = (table: Table) => `"${schema}"."${table}"`
  const inserts = TABLES.map(
    (table) =>
      `insert into ${named(table)} select * from json_populate_recordset(null::${named(table)}, '${JSON.stringify(FIRST_ROWS[table])}');`,
  )
  const reset = `do $$ begin
    delete from "${schema}".rowbind_changes;
    ${TABLES.map((table) => `delete from ${named(table)};`).join(' ')} ${inserts.join(' ')}
    perform setval(pg_get_serial_sequence(name, 'ID'), ${LAST_ID})
      from unnest(array['${named('People')}', '${named('Jobs')}']) name; end $$`
  const selected = TABLES.map(
    (table) => `(select coalesce(json_agg(r), '[]') from ${named(table)} r) as "${table}"`,
  )
  return {
    isOurs: true,
    send,
    isWrite: (address) => /\/(save|run)$/.test(address),
    options: (fetch) => ({ url, fetch }),
    reset: async () => void (await sql.raw(reset).execute(db)),
    rows: async () => (await sql.raw<Rows>(`select ${selected.join(', ')}`).execute(db)).rows[0]!,
  }
}

function storeBackend(store: PlainStore) {
  return { isOurs: false, reset: async () => store.reset(), rows: async () => store.rows() }
}

/** A plain REST API, with a request for each row. */
export function resourcesBackend(): Backend {
  const store = new PlainStore()
  const keyOf = (table: Table, row: Readonly<Record<string, unknown>>) =>
    depot.tables[table].primaryKey.map((name) => row[name]).join('/')
  return {
    ...storeBackend(store),
    isWrite: (_, { method }) => method !== 'GET',
    options: (fetch) => ({
      url,
      fetch,
      resources: byTable((table) => ({ path: table, itemPath: (key) => `${table}/${keyOf(table, key)}` })),
    }),
    async send(address, { method, body }) {
      const { pathname, searchParams } = new URL(address)
      const [table, ...key] = pathname.split('/').slice(2) as [Table, ...string[]]
      const isWanted = (row: Values) => [...searchParams].every(([name, text]) => String(row[name]) === text)
      const rows = store.rows()[table].filter(isWanted)
      const original = rows.find((row) => keyOf(table, row) === key.join('/'))
      if (key.length > 0 && !original)
        return Response.json({ message: 'There is no such row.' }, { status: 404 })
      if (method === 'GET') return Response.json(original ?? rows)
      const current = body ? (JSON.parse(body as string) as Values) : undefined
      const saved = store.save([{ table, original, current }])
      if (typeof saved === 'string') return Response.json({ message: saved }, { status: 409 })
      return saved[0]
        ? Response.json(saved[0], { status: original ? 200 : 201 })
        : new Response(null, { status: 204 })
    },
  }
}

/** A .NET service that takes and gives DataSets, and saves in a transaction. */
export function diffGramBackend(): Backend {
  const store = new PlainStore()
  const bare = (xml: string) => xml.replace(/^<\?xml.*\?>/, '')
  const reply = (set: DataSet) =>
    new Response(
      `<DataSet>${bare(writeXmlSchema(set))}${bare(writeXml(set, { mode: 'diffGram' }))}</DataSet>`,
    )
  return {
    ...storeBackend(store),
    isWrite: (_, { method }) => method === 'POST',
    options: (fetch) => ({
      transport: new DiffGramTransport({
        url,
        fetch,
        fill: 'Get',
        save: { operation: 'Save', atomic: true },
      }),
    }),
    async send(_, { body }) {
      const set = new DataSet()
      if (!body) {
        const whole = new DataSet(depot)
        for (const [table, rows] of Object.entries(store.rows())) whole.getTable(table).load(rows)
        return reply(whole as DataSet)
      }
      readXml(set, body as string)
      const rows = Object.values(set.tables).flatMap((table) =>
        [...table!.rows].filter(({ rowState }) => rowState !== 'unchanged'),
      )
      const changes = rows.map((row): Change => {
        const [original, current] = (['original', 'current'] as const).map((version) =>
          row.hasVersion(version)
            ? (Object.fromEntries(
                row.table.columns.map(({ name }) => [name, row.get(name, version)]),
              ) as Values)
            : undefined,
        )
        return { table: row.table.name as Table, original, current }
      })
      const saved = store.save(changes)
      if (typeof saved === 'string') return new Response(saved, { status: 500 })
      set.enforceConstraints = false
      rows.forEach((row, i) =>
        Object.entries(saved[i] ?? {}).forEach(([name, value]) => row.set(name, value)),
      )
      set.acceptChanges()
      return reply(set)
    },
  }
}

/** An OData service, whose change sets are atomic. */
export function odataBackend(habits: StandIn['habits']): Backend {
  const service = new StandIn(habits)
  return {
    ...storeBackend(service.store),
    fixesKeys: true,
    isWrite: (_, { method }) => method === 'POST',
    options: (fetch) => ({ transport: new ODataTransport({ url, fetch }) }),
    send: service.fetch,
  }
}
