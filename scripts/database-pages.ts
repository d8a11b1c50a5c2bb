// Times pages of a million rows in PostgreSQL, and lists the scans in their plans.
// node --import tsx scripts/database-pages.ts postgres://…   It works in a schema of its own, which it drops.
import { type CompiledQuery, Kysely, PostgresDialect, sql } from 'kysely'
import pg from 'pg'
import type { Schema } from 'rowbind'
import { allowAll, createDataHandler, type Grants } from 'rowbind/server'

const HOME = 'rowbind_pages'
const id = { type: 'int32' } as const
const text = { type: 'string', exact: true } as const
const schema: Schema = {
  extendedProperties: { textOrder: 'database' },
  tables: {
    p: { columns: { id, owner: id }, primaryKey: ['id'] },
    t: {
      columns: { id, p: id, name: text, state: text, day: { type: 'date' }, ratio: { type: 'double' } },
      primaryKey: ['id'],
    },
  },
  relations: { pt: { parent: { table: 'p', columns: ['id'] }, child: { table: 't', columns: ['p'] } } },
}
const DEFINITIONS = `
  create schema ${HOME};
  create type state as enum ('done', 'new');
  create table p as select n as id, n as owner from generate_series(1, 50000) n;
  create table t as select n as id, 1 + n % 50000 as p, md5(n::text) as name, random() as ratio,
    case when n % 50000 = 0 then 'new' else 'done' end::state as state,
    case when n % 100 > 0 then date '2000-01-01' + n % 9973 end as day from generate_series(1, 1000000) n;
  alter table p add primary key (id); alter table t add primary key (id);
  create index on p (owner); create index on t (p); create index on t (name);
  create index on t (state); create index on t (day); create index on t (ratio);
  analyze p, t`

let statements: CompiledQuery[] = []
const pool = new pg.Pool({ connectionString: process.argv[2], options: `-c search_path=${HOME}` })
const db = new Kysely({
  dialect: new PostgresDialect({ pool }),
  log: ({ query }) => void statements.push(query),
})
let grants: Grants = allowAll()
const handle = createDataHandler({ db, schema, authorize: () => grants })

async function page(request: object): Promise<{ next?: string }> {
  const body = JSON.stringify({ table: 't', limit: 100, ...request })
  const headers = { 'Content-Type': 'application/json' }
  const response = await handle(new Request('http://localhost/query', { method: 'POST', headers, body }))
  if (!response.ok) throw new Error(await response.text())
  return response.json()
}

async function measure(label: string, request: object): Promise<void> {
  const times = []
  for (let i = 0; i < 7; i++) {
    statements = []
    const start = performance.now()
    await page(request)
    times.push(performance.now() - start)
  }
  const scans = new Set<string>()
  for (const query of statements.filter((each) => each.sql.includes('"t" '))) {
    const { rows } = await db.executeQuery({ ...query, sql: `explain ${query.sql}` })
    for (const [scan] of JSON.stringify(rows).matchAll(
      /(?:Seq|Index|Index Only) Scan( Backward)? (using|on) \w+/g,
    ))
      scans.add(scan)
  }
  console.log(
    `${label.padEnd(30)}${times
      .sort((a, b) => a - b)[3]!
      .toFixed(1)
      .padStart(8)} ms  ${[...scans].join('; ')}`,
  )
}

await pool.query(DEFINITIONS)
try {
  for (const sort of ['id', 'name', 'day', 'day DESC', 'ratio']) {
    await measure(`${sort}: first page`, { sort })
    await measure(`${sort}: by key at 900,000`, { sort, after: (await page({ sort, offset: 899_900 })).next })
  }
  await measure('id: by offset at 900,000', { offset: 900_000 })
  await measure('a rare value of an enum', { filter: "state = 'new'" })
  grants = { t: { read: 'Parent(pt).owner = 7' } }
  await measure('a grant through a parent', {})
} finally {
  await sql`drop schema ${sql.id(HOME)} cascade`.execute(db)
  await db.destroy()
}
