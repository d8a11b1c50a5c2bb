import { sql } from 'kysely'
import { RowbindError } from 'rowbind'
import { createTables } from 'rowbind/server'
import { describe, expect, test } from 'vitest'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { insert, remove, tableOf, update } from './databases.js'
import { streamOf } from './live.contract.js'

const schema = { tables: { notes: tableOf({ tenant: 'string', text: 'string' }) } }
const NOTES = [
  'create table notes (id int primary key, tenant text, text text, shared bool)',
  `insert into notes values (1, 'a', 'one'), (2, 'b', 'two'), (3, 'a', 'three')`,
]
const OWN = `tenant = current_setting('app.tenant', true)`
const forbidden = (change, more = {}) => ({
  status: 403,
  issues: [{ code: 'Forbidden', table: 'notes', change, ...more }],
})

export function policiesContract(bench) {
  /** Callers have a role of their own, with `rights` on the notes and none on the server's tables. */
  async function open({ policies = [`using (${OWN})`], rights = 'all', ...options } = {}) {
    const role = await bench().newRole()
    const ddl = [
      ...NOTES,
      'alter table notes enable row level security',
      ...policies.map((policy, i) => `create policy p${i} on notes ${policy}`),
      `grant ${rights} on notes to ${role}`,
    ]
    const site = await bench().site(schema, { ddl, ...options })
    await site.run(`grant usage on schema "${site.home}" to ${role}`)
    const onTransaction = ({ caller, transaction }) =>
      sql`select set_config('app.tenant', ${caller}, true), set_config('role', ${role}, true)`.execute(
        transaction,
      )
    return { site, role, as: (tenant) => site.client({ identify: () => tenant, onTransaction }) }
  }

  describe('row-level security', () => {
    test('binds reads and saves through onTransaction, and a save is still recorded', async () => {
      const { as } = await open()
      const ann = as('a')
      expect(await ann.query('notes', { columns: [], count: true })).toMatchObject({
        rows: [[1], [3]],
        count: 2,
      })
      const key = createIdempotencyKey()
      const change = [update('notes', { id: 1 }, { text: 'new' }), remove('notes', { id: 3 })]
      expect((await ann.save(change, { key })).rows).toEqual([{ id: 1, tenant: 'a', text: 'new' }, null])
      expect((await ann.save(change, { key })).headers.get('Idempotency-Replayed')).toBe('true')
      const rows = [insert('notes', { id: 4, tenant: 'a' }), insert('notes', { id: 5, tenant: 'b' })]
      expect(await ann.save(rows)).toMatchObject({ ...forbidden(1), settled: true })
      expect(await ann.save([update('notes', { id: 1 }, { tenant: 'b' })])).toMatchObject(forbidden(0))
      expect((await ann.save([remove('notes', { id: 2 })])).conflicts).toEqual([{ change: 0, theirs: null }])
      expect(ann.errors).toEqual([])
    })

    test.each([
      ['no delete policy', ['for select using (true)', 'for update using (true)']],
      ['a read policy alone', ['for select using (true)']],
    ])('a delete under %s is refused, and not taken for done', async (_, policies) => {
      const { as, site } = await open({ policies })
      expect(await as('a').save([remove('notes', { id: 1 })])).toMatchObject(forbidden(0))
      expect(await site.run('select from notes')).toHaveLength(3)
    })

    test('a row that may be read but not updated is not taken for deleted, and may still be deleted', async () => {
      const { as } = await open({ policies: ['for select using (true)', `for delete using (${OWN})`] })
      expect(await as('a').save([update('notes', { id: 1 }, { text: 'x' })])).toMatchObject(forbidden(0))
      expect(await as('a').save([remove('notes', { id: 1 }), remove('notes', { id: 2 })])).toMatchObject(
        forbidden(1),
      )
      expect((await as('a').save([remove('notes', { id: 1 }, { text: 'stale' })])).code).toBe('Concurrency')
      expect((await as('a').save([remove('notes', { id: 1 })])).rows).toEqual([null])
    })

    test('missing privileges name the row and the column', async () => {
      const some = await open({ rights: 'select, update (text)' })
      expect(await some.as('a').save([update('notes', { id: 1 }, { text: 'x', tenant: 'a' })])).toMatchObject(
        forbidden(0, { column: 'tenant' }),
      )
      const deleter = await open({ rights: 'select, delete' })
      expect(await deleter.as('a').save([update('notes', { id: 1 }, { text: 'x' })])).toMatchObject(
        forbidden(0),
      )
      expect((await deleter.as('a').save([remove('notes', { id: 1 })])).status).toBe(200)
      const writer = await open({ rights: 'insert' })
      expect(await writer.as('a').query('notes')).toMatchObject({ status: 403, table: 'notes' })
    })

    test('onTransaction may refuse, and its other errors stay on the server', async () => {
      const { site } = await open()
      const refusing = site.client({
        onTransaction: () => Promise.reject(new RowbindError('Forbidden', 'Pay first.')),
      })
      const failing = site.client({
        onTransaction: ({ transaction }) => sql`select 'secret'::int`.execute(transaction),
      })
      for (const send of [
        (to) => to.query('notes', { filter: 'id > 0' }),
        (to) => to.save([remove('notes', { id: 1 })]),
      ]) {
        expect(await send(refusing)).toMatchObject({ status: 403, detail: 'Pay first.' })
        expect(await send(failing)).toMatchObject({
          status: 500,
          detail: expect.not.stringContaining('secret'),
        })
      }
    })

    test('live updates name only rows that the policies show, or showed', async () => {
      const { as } = await open({ live: true })
      const stream = await streamOf(as('a'))
      await as('b').save([update('notes', { id: 2 }, { text: 'x' }), insert('notes', { id: 4, tenant: 'b' })])
      await as('b').save([remove('notes', { id: 2 })])
      await as('a').save([remove('notes', { id: 1 })])
      expect(await stream.next()).toEqual([['notes', [[1]]]])
    })

    test('live updates name no key where a policy reads a column that the schema lacks', async () => {
      const { as } = await open({ live: true, policies: [`using (${OWN} or shared)`] })
      const stream = await streamOf(as('a'))
      await as('b').save([remove('notes', { id: 2 })])
      expect(await stream.next()).toEqual([['notes', undefined]])
    })
  })

  describe("the server's own tables", () => {
    const TABLES = ['rowbind_saves', 'rowbind_changes']
    const rowsFor = (role, home, table) =>
      bench()
        .db.transaction()
        .execute(async (transaction) => {
          await sql.raw(`set local role ${role}`).execute(transaction)
          return (await sql`select from ${sql.id(home, table)}`.execute(transaction)).rows.length
        })
        .catch((error) => error.code)

    test('are closed to default privileges, and to later grants to read everything', async () => {
      const { site, role } = await open({ live: true })
      await site.run(`alter default privileges in schema "${site.home}" grant all on tables to ${role}`)
      await site.save([update('notes', { id: 1 }, { text: 'secret' })])
      for (const table of TABLES) expect(await rowsFor(role, site.home, table)).toBe('42501')
      await site.run(`grant select on all tables in schema "${site.home}" to ${role}`)
      for (const table of TABLES) expect(await rowsFor(role, site.home, table)).toBe(0)
    })

    test('of the first release are closed too, but for the role that was given them', async () => {
      const { site, role } = await open()
      const server = await bench().newRole()
      for (const statement of [
        `alter default privileges in schema "${site.home}" grant select on tables to ${role}`,
        'create table rowbind_state (version int4 primary key, forgotten_until int8 not null)',
        'insert into rowbind_state values (1, -1)',
        `create table rowbind_saves (caller text, key uuid, key_time int8 not null, fingerprint text not null,
           status int2, answer text, primary key (caller, key))`,
        `insert into rowbind_saves values ('', gen_random_uuid(), 0, '', 200, 'secret')`,
        `grant usage on schema "${site.home}" to ${server}`,
        `grant all on rowbind_state, rowbind_saves to ${server}`,
      ])
        await site.run(statement)
      await createTables(site.tables, { tables: {} })
      expect(await rowsFor(role, site.home, 'rowbind_saves')).toBe('42501')
      expect(await rowsFor(server, site.home, 'rowbind_saves')).toBe(1)
    })
  })
}
