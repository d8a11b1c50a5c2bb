import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { valueToJson } from '../../values/json.js'
import { insert, linkOf, remove, tableOf, update } from './databases.js'

const counted = { type: 'int32', autoIncrement: { seed: -1, step: -1 } }
const trigger = (when, table, body) => [
  `create function on_${table}() returns trigger language plpgsql set search_path from current as $$ begin ${body}; end $$`,
  `create trigger own ${when} on ${table} for each row execute function on_${table}()`,
]

export function existingContract(bench) {
  const open = (tables, ddl, relations = {}) => bench().site({ tables, relations }, { ddl })

  describe('a database that others designed', () => {
    test.each([
      ['the schema knows of it', { chosen: linkOf('users', 'notes', 'user_id') }],
      ['only the database does', {}],
    ])('a serial foreign key keeps the parent that was chosen, when %s', async (_, relations) => {
      const { save } = await open(
        { users: tableOf({ id: counted }), notes: tableOf({ id: counted, user_id: counted }) },
        [
          'create table users (id serial primary key)',
          'insert into users select from generate_series(1, 3)',
          'create table notes (id serial primary key, user_id serial references users)',
        ],
        relations,
      )
      const notes = [-1, -2].map((id) => insert('notes', { id, user_id: 3 }))
      expect((await save(notes)).rows.map((row) => row.user_id)).toEqual([3, 3])
      expect((await save([update('notes', { id: 1 }, { user_id: 2 })])).rows).toEqual([{ id: 1, user_id: 2 }])
      expect((await save([insert('notes', { id: -1 })])).issues).toMatchObject([
        { code: 'NoNullAllowed', column: 'user_id' },
      ])
      if (relations.chosen)
        expect(
          (await save([insert('users', { id: -1 }), insert('notes', { user_id: -1 })])).rows[1].user_id,
        ).toBe(4)
    })

    test.each([
      ['a trigger', trigger('before insert', 't', 'insert into heir values (new.*); return null')],
      ['a rule', ['create rule own as on insert to t do instead insert into heir values (new.*)']],
    ])('an insert that %s sends to another table is found there', async (_, redirect) => {
      const { save } = await open({ t: tableOf({ id: counted, n: 'int32' }) }, [
        'create table t (id serial primary key, n int)',
        'create table heir () inherits (t)',
        ...redirect,
      ])
      const { rows } = await save([insert('t', { id: -1, n: 10 }), insert('t', { id: -2, n: 20 })])
      expect(rows.map(({ n }) => n)).toEqual([10, 20])
      expect((await save([update('t', rows[0], { n: 11 }), remove('t', rows[1])])).rows).toEqual([
        { ...rows[0], n: 11 },
        null,
      ])
    })

    test('a row that a trigger skips is refused, and one that it writes its own way is not', async () => {
      const { save, run } = await open({ t: tableOf({ n: 'int32' }) }, [
        'create table t (id int primary key, n int, gone bool)',
        'insert into t values (1, 1), (2, 2), (13, 3)',
        ...trigger(
          'before insert or update or delete',
          't',
          `if coalesce(new.id, old.id) >= 13 or new = old then return null; end if;
           if tg_op = 'DELETE' then update t set gone = true where id = old.id; end if; return new`,
        ),
      ])
      for (const skipped of [
        insert('t', { id: 14 }),
        update('t', { id: 13 }, { n: 4 }),
        remove('t', { id: 13 }),
      ])
        expect((await save([update('t', { id: 1 }, { n: 5 }), skipped])).issues).toMatchObject([
          { code: 'Forbidden', change: 1 },
        ])
      expect((await save([update('t', { id: 1 }, { n: 1 }), remove('t', { id: 2 })])).status).toBe(200)
      expect(await run('select id from t where gone')).toEqual([{ id: 2 }])
    })

    test('views are written where the database can, and refuse by name where it cannot', async () => {
      const view = tableOf({ n: 'int32' })
      const { save } = await open({ small: view, sums: view, routed: view }, [
        'create table t (id int primary key, n int)',
        'insert into t values (1, 1), (2, 2)',
        'create view small as select * from t where n < 10 with check option',
        'create view sums as select id, sum(n)::int as n from t group by id',
        'create view routed as select * from sums',
        ...trigger(
          'instead of update or delete',
          'routed',
          'update t set n = new.n where id = new.id; return coalesce(new, old)',
        ),
      ])
      for (const table of ['small', 'routed'])
        expect((await save([update(table, { id: 1 }, { n: table.length })])).rows).toEqual([
          { id: 1, n: table.length },
        ])
      for (const [change, code] of [
        [update('small', { id: 1 }, { n: 10 }), 'Constraint'],
        [update('sums', { id: 1 }, { n: 3 }), 'ReadOnly'],
        [remove('routed', { id: 1 }), 'Forbidden'],
      ])
        expect((await save([change])).issues).toMatchObject([{ code, change: 0, table: change.table }])
    })

    test('partitions answer as their table, in refusals, swaps and cascades', async () => {
      const site = await open(
        { p: tableOf({}), t: tableOf({ year: 'int32', code: 'int32', p: 'int32' }, ['year', 'id']) },
        [
          'create table p (id int primary key)',
          `create table t (year int, id int, code int not null, p int, primary key (year, id), unique (year, code))
           partition by list (year)`,
          'create table t_1 partition of t for values in (1)',
          'create table t_2 partition of t for values in (2)',
          'alter table t_1 add foreign key (p) references p on delete cascade',
          'insert into p values (1), (2)',
          'insert into t values (1, 1, 1, 1), (1, 2, 2, 1), (2, 1, 1, 2)',
        ],
      )
      for (const [values, code, column] of [
        [{ year: 1, code: 1 }, 'Constraint', 'code'],
        [{ year: 1 }, 'NoNullAllowed', 'code'],
        [{ year: 1, code: 3, p: 9 }, 'InvalidConstraint', 'p'],
        [{ year: 3, code: 3 }, 'Constraint', 'year'],
      ]) {
        const { issues } = await site.save([insert('t', { id: 3, ...values })])
        expect(issues).toMatchObject([
          { code, column, table: 't', message: expect.not.stringContaining('t_1') },
        ])
      }
      const swap = [1, 2].map((id) => update('t', { year: 1, id }, { code: 3 - id }))
      expect((await site.save(swap)).status).toBe(200)
      const { save } = site.as({ p: { read: true, write: true }, t: { read: true } })
      expect((await save([remove('p', { id: 1 })])).code).toBe('Forbidden')
      expect((await save([remove('p', { id: 2 })])).status).toBe(200)
    })

    test('a NaN or an infinity among decimals is read as null, and kept by an edit of another column', async () => {
      const { query, save, run } = await open({ t: tableOf({ x: 'decimal', n: 'int32' }) }, [
        'create table t (id int primary key, x numeric, n int)',
        `insert into t values (1, 1.5), (2, 'NaN'), (3, '-Infinity')`,
      ])
      const answer = await query('t', { columns: ['x'], aggregates: [{ aggregate: 'sum', column: 'x' }] })
      expect([answer.rows.map(([, x]) => x), answer.aggregates[0].value]).toEqual([
        ['1.5', null, null],
        '1.5',
      ])
      await save([update('t', { id: 2 }, { n: 1 }, { x: null, n: null })])
      expect(await run('select x::text, n from t where id = 2')).toEqual([{ x: 'NaN', n: 1 }])
    })

    test("another program's JSON and arrays are written back as they were, and any object reads back the same", async () => {
      const { read, save, run } = await open({ t: tableOf({ doc: 'object', ids: 'object' }) }, [
        'create table t (id int primary key, doc jsonb, ids int8[])',
        `insert into t values (1, '[{"$type": "App.Card", "id": 9007199254740993, "of": {"$type": "number", "value": "12"}},
           {"$type": "object", "value": {"a": "12345678901234567890"}}, 1e30]', '{9007199254740993, 2}')`,
      ])
      const [row] = await read('t')
      await save([insert('t', { ...row, id: 2 })])
      expect(await run('select distinct doc, ids from t')).toHaveLength(1)

      const values = ['a', 'object', 'bigint', 'date', '7', 7, 2n ** 70n, 7n, NaN, new Date(7), undefined]
      const objects = fc.sample(
        fc.object({
          key: fc.constantFrom('$type', 'value'),
          values: [fc.constantFrom(...values)],
          maxDepth: 3,
        }),
        { seed: 1, numRuns: 300 },
      )
      const docs = objects.map((object) => valueToJson('object', object))
      const { rows } = await save(docs.map((doc, i) => insert('t', { id: 3 + i, doc })))
      expect(rows.map(({ doc }) => doc)).toEqual(docs)
    })
  })
}
