// Times the handler's totals over a million lines in PostgreSQL, each beside hand-written SQL that gives the same figures.
// node --import tsx scripts/database-totals.ts postgres://…   It works in a schema of its own, which it drops.
import assert from 'node:assert/strict'
import { Kysely, PostgresDialect } from 'kysely'
import pg from 'pg'
import { defineSchema } from 'rowbind'
import { allowAll, createDataHandler } from 'rowbind/server'

const HOME = 'rowbind_totals'
const ROUNDS = 15
const id = { type: 'int32' } as const
const schema = defineSchema({
  tables: {
    items: {
      columns: { id, sold: { type: 'int64', expression: 'Sum(Child(moves).n)' } },
      primaryKey: ['id'],
    },
    orders: {
      columns: { id, total: { type: 'decimal', expression: 'Sum(Child(has).amount)' } },
      primaryKey: ['id'],
    },
    lines: {
      columns: {
        ...{ id, owner: id, item: id, n: id },
        price: { type: 'decimal', scale: 2 },
        amount: { type: 'decimal', expression: 'price * n' },
      },
      primaryKey: ['id'],
    },
  },
  relations: {
    moves: { parent: { table: 'items', columns: ['id'] }, child: { table: 'lines', columns: ['item'] } },
    has: { parent: { table: 'orders', columns: ['id'] }, child: { table: 'lines', columns: ['owner'] } },
  },
})
const DEFINITIONS = `
  create schema ${HOME};
  create table items as select id from generate_series(1, 2000) id;
  create table orders as select id from generate_series(1, 100000) id;
  create table lines as select id, 1 + (id - 1) / 10 as owner, 1 + abs(hashint4(id) % 2000) as item, 1 + id % 30 as n,
    (1 + id % 9000 / 100.0)::numeric(10, 2) as price from generate_series(1, 1000000) id;
  alter table items add primary key (id); alter table orders add primary key (id); alter table lines add primary key (id);
  create index on lines (item); create index on lines (owner);
  analyze items, orders, lines`

const pool = new pg.Pool({ connectionString: process.argv[2], options: `-c search_path=${HOME} -c jit=off` })
const db = new Kysely({ dialect: new PostgresDialect({ pool }) })
const handle = createDataHandler({ db, schema, authorize: allowAll })

async function post<Answer>(path: string, request: object): Promise<Answer> {
  const init = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(request),
  }
  return (await handle(new Request(`http://localhost${path}`, init))).json()
}

async function page(table: string, total: string): Promise<unknown[]> {
  const { computed } = await post<{ computed: { values: unknown[] }[] }>('/query', {
    table,
    limit: 200,
    computed: [total],
  })
  return computed[0]!.values
}

async function amounts(): Promise<unknown[]> {
  const request = { table: 'lines', by: ['item'], aggregates: [{ aggregate: 'sum', column: 'amount' }] }
  return (await post<{ groups: { totals: unknown[] }[] }>('/groups', request)).groups.map(
    ({ totals }) => totals[0],
  )
}

/** Both sides go through a JSON response, and take turns so that a busy machine slows them alike. */
async function measure(label: string, statement: string, ours: () => Promise<unknown[]>): Promise<void> {
  const theirs = async (): Promise<unknown[]> =>
    ((await Response.json((await pool.query(statement)).rows).json()) as { v: unknown }[]).map(({ v }) => v)
  const times: [number[], number[]] = [[], []]
  for (let round = -2; round < ROUNDS; round++) {
    const answers = []
    for (const [side, read] of [theirs, ours].entries()) {
      const start = performance.now()
      answers.push((await read()).map(Number))
      if (round >= 0) times[side]!.push(performance.now() - start)
    }
    assert.deepEqual(answers[1], answers[0])
  }
  const [byHand, own] = times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]!)
  console.log(
    `${label.padEnd(34)}${own!.toFixed(1)} ms, by hand ${byHand!.toFixed(1)} ms: ${(own! / byHand!).toFixed(2)}`,
  )
}

await pool.query(DEFINITIONS)
try {
  await measure(
    '200 items, with units sold',
    'select id, (select sum(n) from lines where item = items.id) as v from items order by id limit 200',
    () => page('items', 'Sum(Child(moves).n)'),
  )
  await measure(
    '200 orders, with their totals',
    'select id, (select sum(price * n) from lines where owner = orders.id) as v from orders order by id limit 200',
    () => page('orders', 'Sum(Child(has).amount)'),
  )
  await measure(
    'the amount of each of 2,000 items',
    'select item, count(*), sum(price * n) as v from lines group by item order by item',
    amounts,
  )
} finally {
  await pool.query(`drop schema ${HOME} cascade`)
  await db.destroy()
}
