import { sql } from 'kysely'
import { beforeAll, describe, expect, test } from 'vitest'
import { linkOf, objectsOf, tableOf } from './databases.js'

const exact = { type: 'string', exact: true }
const columns = {
  day: 'date',
  ratio: 'double',
  name: exact,
  state: exact,
  code: exact,
  at: 'dateTime',
  p: 'int32',
}
const schema = {
  extendedProperties: { textOrder: 'database' },
  tables: {
    g: tableOf({ owner: 'int32' }),
    p: tableOf({ g: 'int32', owner: { type: 'int32', expression: 'Parent(gp).owner' } }),
    t: tableOf(columns),
    v: tableOf(columns),
    plain: tableOf(columns),
  },
  relations: { gp: linkOf('g', 'p', 'g'), pt: linkOf('p', 't', 'p') },
}
const ddl = [
  `create type state as enum ('done', 'new')`,
  'create table g as select n as id, n as owner from generate_series(1, 2000) n',
  'create table p as select n as id, n as g from generate_series(1, 2000) n',
  `create table t as select n as id, case when n % 1000 > 1 then date '2000-01-01' + n / 2 end as day,
     case n % 1000 when 0 then null when 1 then 'NaN'::float8 else n / 3 end as ratio, md5(n::text) as name,
     case n when 5999 then 'new' else 'done' end::state as state, n::char(8) as code,
     timestamptz '2000-01-01' + n * interval '1 hour' as at, 1 + n % 2000 as p from generate_series(1, 6000) n`,
  'create table plain as select * from t where id % 1000 < 4',
  'create view v as select * from t',
  ...['g', 'p', 't', 'plain'].map((table) => `alter table ${table} add primary key (id)`),
  ...['g (owner)', 'p (g)', ...Object.keys(columns).map((name) => `t (${name})`)].map(
    (on) => `create index on ${on}`,
  ),
  'analyze g, p, t',
]

const rowsIn = (node) =>
  (node['Relation Name']
    ? (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops']
    : 0) + (node.Plans ?? []).reduce((sum, child) => sum + rowsIn(child), 0)

export function indexesContract(bench) {
  describe("a database's indexes", () => {
    let site
    beforeAll(async () => void (site = await bench().site(schema, { ddl })))

    /** How many rows the statements of one query read. */
    async function cost(table, request, options = {}) {
      const queries = []
      const db = bench().through({ log: ({ query }) => void queries.push(query) })
      const answer = await site.client({ db, ...options }).query(table, { limit: 20, ...request })
      expect(answer.rows.length).toBeGreaterThan(0)
      let read = 0
      for (const query of queries.filter((each) => each.sql.includes(`"${site.home}"."${table}"`))) {
        const { rows } = await bench().db.executeQuery({
          ...query,
          sql: `explain (analyze, format json) ${query.sql}`,
        })
        read += rowsIn(rows[0]['QUERY PLAN'][0].Plan)
      }
      expect(read).toBeGreaterThan(0)
      return read
    }

    test.each(['day', 'day DESC', 'ratio', 'ratio DESC', 'name', 'at DESC'])(
      'serve a sort by %s, on any page',
      async (sort) => {
        const { next } = await site.query('t', { sort, offset: 5000, limit: 1 })
        expect(await cost('t', { sort })).toBeLessThan(200)
        expect(await cost('t', { sort, after: next })).toBeLessThan(200)
      },
    )

    test('serve a view, an enum, a char(n) and a grant through parents', async () => {
      expect(await cost('v', { sort: 'day' })).toBeLessThan(200)
      for (const filter of ["state = 'new'", "state IN ('new')", "code = '5000'"])
        expect(await cost('t', { filter })).toBeLessThan(200)
      expect(await cost('t', { match: { columns: ['code'], values: [['5000'], ['5001']] } })).toBeLessThan(
        200,
      )
      const authorize = () => ({ t: { read: 'Parent(pt).owner = 7' } })
      expect(await cost('t', { limit: 1000 }, { authorize })).toBeLessThan(200)
    })

    test('change no answer', async () => {
      const filter = `id IN (${(await site.read('plain')).map(({ id }) => id).join()})`
      for (const sort of ['day', 'day DESC, ratio', 'ratio', 'ratio DESC']) {
        const all = await site.read('plain', { sort })
        const paged = []
        for (let after, more = true; more; more = after !== undefined) {
          const page = await site.query('t', { filter, sort, limit: 5, after })
          paged.push(...objectsOf(page))
          after = page.next
        }
        expect(paged).toEqual(all)
        for (const offset of [4, 6, 13])
          expect(await site.read('t', { filter, sort, offset, limit: 4 })).toEqual(
            all.slice(offset, offset + 4),
          )
      }
      const count = async (text) => (await site.query('t', { filter: text, limit: 0, count: true })).count
      const filters = [
        "state = 'none'",
        "state <> 'new'",
        "code = '7 '",
        'NOT Parent(pt).owner = 7',
        'Parent(pt).g IN (1, 2)',
      ]
      expect(await Promise.all(filters.map(count))).toEqual([0, 5999, 0, 5997, 6])
    })

    test('an abandoned query is cancelled, even with every connection taken', async ({ skip }) => {
      skip(bench().target === ':memory:', 'PGlite cannot stop a statement')
      const slow = await bench().site(
        { tables: { slow: tableOf({}) } },
        { ddl: ['create view slow as select 1 as id from pg_sleep(600)'] },
      )
      const controller = new AbortController()
      const init = {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: '{"table":"slow"}',
        signal: controller.signal,
      }
      await bench()
        .db.connection()
        .execute(async (held) => {
          const sleeping = async () =>
            (
              await sql`select from pg_stat_activity where wait_event = 'PgSleep' and strpos(query, ${slow.home}) > 0`.execute(
                held,
              )
            ).rows.length
          const answers = Array.from({ length: 9 }, () =>
            slow.handle(new Request('http://localhost/api/query', init)),
          )
          await expect.poll(sleeping, { timeout: 20_000 }).toBe(9)
          controller.abort()
          for (const answer of answers) expect((await (await answer).json()).code).toBe('Cancelled')
          expect([await sleeping(), slow.errors]).toEqual([0, []])
        })
    })
  })
}
