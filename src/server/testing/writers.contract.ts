import { installLiveTriggers, removeLiveTriggers } from 'rowbind/server'
import { describe, expect, test } from 'vitest'
import { tableOf, update } from './databases.js'
import { streamOf } from './live.contract.js'

const schema = {
  tables: { t: tableOf({ owner: 'int32', data: 'binary' }), log: tableOf({}), v: tableOf({}) },
}
const ddl = [
  'create table t (id int primary key, owner int, data bytea)',
  `insert into t values (1, 1, 'a'), (2, 2, 'b')`,
  'create table log (id int primary key) partition by range (id)',
  'create table log_all partition of log default',
  'create view v as select id from t',
]

export function writersContract(bench) {
  async function open() {
    const site = await bench().site(schema, { ddl, live: true })
    await installLiveTriggers(site.tables, schema)
    return site
  }

  describe('live triggers', () => {
    test('announce what another program writes, within the grants, whatever its role', async () => {
      const site = await open()
      const role = await bench().newRole()
      await site.run(
        `do $$ begin grant usage on schema "${site.home}" to ${role}; grant all on t, log_all to ${role}; end $$`,
      )
      const stream = await streamOf(site.as({ t: { read: 'owner = 1' }, log: { read: true } }))
      const other = (statements) => site.run(`do $$ begin set local role ${role}; ${statements}; end $$`)
      await other('update t set data = null; insert into t values (3, 2)')
      expect(await stream.next()).toEqual([['t', [[1]]]])
      await other('delete from t')
      expect(await stream.next()).toEqual([['t', [[1]]]])
      await other('insert into log_all values (7)')
      expect(await stream.next()).toEqual([['log', [[7]]]])
      for (const statement of ['insert into t select n, 2 from generate_series(1, 1500) n', 'truncate t']) {
        await other(statement)
        expect(await stream.next()).toEqual([['t', undefined]])
      }
    })

    test("announce a save once, and what the database's triggers add to it without its tag", async () => {
      const site = await open()
      await site.run(`create function note() returns trigger language plpgsql set search_path from current
        as $$ begin insert into log values (new.id); return null; end $$`)
      await site.run('create trigger note after update on t for each row execute function note()')
      await site.save([update('t', { id: 1 }, { owner: 5 })])
      const entries = (await site.run('select entry from rowbind_changes order by position')).map(
        ({ entry }) => JSON.parse(entry),
      )
      expect(
        entries.map(({ save, tables }) => [save !== undefined, tables.map(({ table }) => table)]),
      ).toEqual([
        [true, ['t']],
        [false, ['log']],
      ])
      expect(await site.run('select from rowbind_inbox')).toEqual([])
    })

    test('keep little while nobody listens, and name the table for what they let go or a migration outdates', async () => {
      const site = await open()
      const { position } = await site.query('t')
      await site.run('update t set owner = 3')
      await site.run('alter table rowbind_inbox alter id restart with 11000')
      await site.run('insert into log values (1)')
      expect(await site.run('select name, before from rowbind_inbox order by id')).toEqual([
        { name: 'log', before: null },
        { name: 't', before: null },
      ])
      await site.run('update log set id = 2')
      await site.run(`update rowbind_inbox set before = '{"old": 1}' where before is not null`)
      const stream = await streamOf(site, { after: position })
      expect(Object.fromEntries(await stream.next())).toStrictEqual({ t: undefined, log: undefined })
    })

    test('refuse a view, and can be removed', async () => {
      const site = await open()
      await expect(installLiveTriggers(site.tables, schema, { only: ['v'] })).rejects.toThrow(/v is a view/)
      await site.query('t')
      await removeLiveTriggers(site.tables)
      expect((await site.save([update('t', { id: 1 }, { owner: 5 })])).status).toBe(200)
      expect(await site.run(`select from pg_trigger where tgrelid = 't'::regclass`)).toEqual([])
    })
  })
}
