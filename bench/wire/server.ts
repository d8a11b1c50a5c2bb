// Serves one table twice over: through rowbind's handler, and as an application would by hand.
import { serve } from '@hono/node-server'
import pg from 'pg'
import { allowAll, createDataHandler, createTables, openDatabase } from 'rowbind/server'
import { type Line, makeLines } from '../support/lines.js'
import { linesAlone } from '../support/schema.js'

process.on('disconnect', () => process.exit())
const [url, count] = process.argv.slice(2)
const db = await openDatabase(url!)
const pool = new pg.Pool({ connectionString: url })

await pool.query('drop table if exists "Lines"')
await createTables(db, linesAlone)
await pool.query('insert into "Lines" select * from json_populate_recordset(null::"Lines", $1)', [
  JSON.stringify(makeLines(Number(count), false)),
])
await pool.query('vacuum analyze "Lines"')

async function fillByHand(): Promise<Response> {
  return Response.json((await pool.query('select * from "Lines" order by "ID"')).rows)
}

const COLUMNS = Object.keys(makeLines(1, false)[0]!).map((name) => `"${name}"`)
const rowOf = (alias: string): string => `(${COLUMNS.map((name) => `${alias}.${name}`).join(', ')})`

/** Like a save of rowbind's, it changes only rows that are as they were loaded, all or none, and sends them back. */
const UPDATE = `update "Lines" line set "Quantity" = new.quantity
  from rows from (json_populate_recordset(null::"Lines", $1)) with ordinality as old
  join unnest($2::int[]) with ordinality as new(quantity, ordinality) using (ordinality)
  where line."ID" = old."ID" and ${rowOf('line')} is not distinct from ${rowOf('old')}
  returning line.*`

async function saveByHand(request: Request): Promise<Response> {
  const changes = (await request.json()) as { original: Line; Quantity: number }[]
  const client = await pool.connect()
  try {
    await client.query('begin')
    const { rows } = await client.query(UPDATE, [
      JSON.stringify(changes.map(({ original }) => original)),
      changes.map(({ Quantity }) => Quantity),
    ])
    const isWhole = rows.length === changes.length
    await client.query(isWhole ? 'commit' : 'rollback')
    return Response.json(rows, { status: isWhole ? 200 : 409 })
  } finally {
    client.release()
  }
}

const handler = createDataHandler({ db, schema: linesAlone, authorize: allowAll })

function answer(request: Request): Promise<Response> {
  if (!request.url.endsWith('/by-hand')) return handler(request)
  return request.method === 'GET' ? fillByHand() : saveByHand(request)
}

serve({ fetch: answer, hostname: '127.0.0.1', port: 0 }, ({ port }) => process.send!(port))
