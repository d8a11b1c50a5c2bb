import { sql } from 'kysely'
import { RowbindError } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { insert, linkOf, remove, tableOf, update } from './databases.js'

const id = { type: 'int32', autoIncrement: { seed: -1, step: -1 } }
const schema = {
  tables: { staff: tableOf({ id, name: 'string', boss: 'int32' }) },
  relations: { reports: linkOf('staff', 'staff', 'boss') },
}
const definer = 'language sql security definer set search_path from current'
const ddl = [
  'create table staff (id serial primary key, name text unique, boss int references staff)',
  `insert into staff (name) values ('Keep')`,
  `create function hire(text, int) returns int ${definer} as 'insert into staff (name, boss) values (initcap($1), $2) returning id'`,
  `create procedure amend(int, text, int) ${definer} as 'update staff set name = $2, boss = $3 where id = $1'`,
  `create procedure dismiss(int) ${definer} as 'delete from staff where id = $1 and id > 1'`,
]

export function proceduresContract(bench) {
  /** The caller's role may read the table and call the procedures, and no more. */
  async function open() {
    const site = await bench().site(schema, { ddl })
    const role = await bench().newRole()
    await site.run(
      `do $$ begin grant usage on schema "${site.home}" to ${role}; grant select on staff to ${role}; end $$`,
    )
    const staff = {
      async insertCommand({ row, transaction }) {
        if (row.name === 'bad') throw new RowbindError('Validation', 'Not that one.', { column: 'name' })
        return (await sql`select hire(${row.name}, ${row.boss}) as id`.execute(transaction)).rows[0]
      },
      updateCommand: ({ row, before, transaction }) =>
        sql`call amend(${before.id}, ${row.name}, ${row.boss})`.execute(transaction),
      deleteCommand: ({ before, transaction }) => sql`call dismiss(${before.id})`.execute(transaction),
    }
    const onTransaction = ({ transaction }) =>
      sql`select set_config('role', ${role}, true), set_config('search_path', ${`"${site.home}"`}, true)`.execute(
        transaction,
      )
    return site.client({ tables: { staff }, onTransaction })
  }

  describe('a table that is saved through procedures', () => {
    test('gets real keys, in a cycle too, and reads back what they did', async () => {
      const { save, read } = await open()
      const added = await save([
        insert('staff', { id: -1, name: 'ann', boss: -2 }),
        insert('staff', { id: -2, name: 'bo', boss: -1 }),
      ])
      expect(added.rows).toMatchObject([
        { id: 2, boss: 3 },
        { id: 3, name: 'Bo', boss: 2 },
      ])
      await save([
        update('staff', { id: 2 }, { boss: 1 }, added.rows[0]),
        remove('staff', { id: 3 }, added.rows[1]),
      ])
      expect(await read('staff', { offset: 1 })).toEqual([{ id: 2, name: 'Ann', boss: 1 }])
    })

    test('has its conflicts and refusals on their rows', async () => {
      const { save, read, errors } = await open()
      expect((await save([update('staff', { id: 1 }, { boss: 1 }, { name: 'Old' })])).code).toBe(
        'Concurrency',
      )
      for (const [change, code, column] of [
        [insert('staff', { name: 'bad' }), 'Validation', 'name'],
        [insert('staff', { name: 'keep' }), 'Constraint', 'name'],
        [remove('staff', { id: 1 }), 'Forbidden', undefined],
      ]) {
        const [issue] = (await save([insert('staff', { name: 'fine' }), change])).issues
        expect([issue.change, issue.code, issue.column]).toEqual([1, code, column])
      }
      expect([(await read('staff')).length, errors]).toEqual([1, []])
    })
  })
}
