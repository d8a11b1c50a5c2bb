import { CamelCasePlugin, sql } from 'kysely'
import { defineSchema } from 'rowbind'
import { createTables } from 'rowbind/server'
import { describe, expect, test } from 'vitest'
import { clientOf, insert, remove, update } from './databases.js'
import { shop, shopRows } from './shop.js'

const id = { type: 'int32', autoIncrement: { seed: -1, step: -1 } }
const types = (byName) => Object.fromEntries(Object.entries(byName).map(([name, type]) => [name, { type }]))

export function tablesContract(bench) {
  describe('createTables', () => {
    test('can run again, and several times at once', async () => {
      const { db, newHome } = bench()
      const tables = db.withSchema(await newHome())
      await Promise.all([1, 2, 3].map(() => createTables(tables, shop)))
      await tables.insertInto('Products').values({ ID: 77, Name: 'Tea' }).execute()
      await createTables(tables, shop)
      expect((await clientOf({ db: tables, schema: shop }).save([insert('Products', {})])).rows).toEqual([
        { ID: 78, Name: null },
      ])
    })

    test('makes keys that mean what they do in memory', async () => {
      const { tables } = await bench().site(
        defineSchema({
          tables: {
            Loose: { columns: { A: { type: 'string', unique: true } } },
            Cased: { caseSensitive: true, columns: { A: { type: 'string', unique: true } } },
            Exact: {
              columns: { A: { type: 'string', exact: true } },
              unique: [{ columns: ['A'], distinctNulls: true }],
            },
          },
        }),
      )
      const taken = async (table) => {
        const results = []
        for (const A of ['é', 'É', 'é ', 'é', null, null])
          results.push(
            await tables
              .insertInto(table)
              .values({ A })
              .execute()
              .then(
                () => 1,
                () => 0,
              ),
          )
        return results.join('')
      }
      expect([await taken('Loose'), await taken('Cased'), await taken('Exact')]).toEqual([
        '100010',
        '110010',
        '111011',
      ])
    })

    test('lets a child name its parent in another case, for any writer', async () => {
      const { tables, read } = await bench().site(shop, { rows: { Customers: shopRows.Customers } })
      await tables.insertInto('Orders').values({ Customer: 'acme ' }).execute()
      expect(await read('Orders')).toMatchObject([{ ID: 1, Customer: 'ACME' }])
    })

    test('makes an index that a filter on a text key can use', async () => {
      const site = await bench().site(shop, { rows: shopRows })
      const queries = []
      await site
        .client({ db: bench().through({ log: ({ query }) => void queries.push(query) }) })
        .read('Orders', { filter: "Customer = 'acme'", sort: 'Freight' })
      const { sql: text, ...query } = queries.find(
        ({ sql }) => sql.includes('order by') && sql.includes('"Orders"'),
      )
      const plan = await bench()
        .db.transaction()
        .execute(async (transaction) => {
          await sql`set local enable_seqscan = off`.execute(transaction)
          return transaction.executeQuery({ ...query, sql: `explain ${text}` })
        })
      expect(JSON.stringify(plan.rows)).toContain('Index Cond')
    })

    test('says when a table lacks a column, a name is too long, or its own tables are newer', async () => {
      const { tables, run } = await bench().site(shop)
      await expect(
        createTables(tables, { tables: { Staff: { columns: types({ Age: 'int32' }) } } }),
      ).rejects.toThrow(/Staff.*no column "Age"/)
      await expect(createTables(tables, { tables: { ['é'.repeat(32)]: { columns: {} } } })).rejects.toThrow(
        /63 bytes/,
      )
      await run('update rowbind_state set version = 2')
      await expect(createTables(tables, shop)).rejects.toThrow(/version 2/)
    })
  })

  describe('tables that it did not create', () => {
    const schema = defineSchema({
      tables: {
        old_items: {
          columns: {
            item_id: id,
            ...types({
              code: 'string',
              mood: 'string',
              short: 'string',
              seen_at: 'dateTime',
              opens: 'timeSpan',
              price: 'decimal',
              tags: 'object',
              extra: 'object',
              flag: 'boolean',
              twice: 'int32',
              edits: 'int32',
              parent_id: 'int32',
            }),
          },
          primaryKey: ['item_id'],
        },
        item_codes: { columns: types({ code: 'string' }) },
      },
      relations: {
        tree: {
          parent: { table: 'old_items', columns: ['item_id'] },
          child: { table: 'old_items', columns: ['parent_id'] },
        },
      },
    })
    const ddl = [
      "create type mood as enum ('sad', 'fine')",
      'create domain short as varchar(3)',
      `create table old_items (item_id int8 generated always as identity primary key, code char(5) default 'new', mood mood,
        short short, seen_at timestamptz, opens time, price money, tags text[], extra json, flag int2, secret text default 's',
        twice int generated always as (item_id * 2) stored, edits int not null default 0 constraint few_edits check (edits < 9),
        parent_id int8 references old_items deferrable initially deferred)`,
      'create table uses (item_id int8 references old_items on delete restrict)',
      'create view item_codes as select code from old_items',
      `create function count_edit() returns trigger language plpgsql as $$ begin
        if new.code = 'bad' then raise check_violation using message = 'That code is retired.', column = 'code'; end if;
        if new.code = 'boom' then raise 'secret'; end if;
        execute format('update %s set edits = edits + 1 where item_id = $1', tg_relid::regclass) using new.item_id;
        return null; end $$`,
      'create trigger count_edit after insert or update of code on old_items for each row execute function count_edit()',
    ]

    test('are read and written in their own types, with defaults and triggers brought back', async () => {
      const site = await bench().site(schema, { ddl })
      const { save, read } = site.client({ db: bench().through({ plugins: [new CamelCasePlugin()] }) })
      const values = {
        mood: 'fine',
        short: 'abc',
        seen_at: '2026-03-01T09:30:00.123456',
        opens: '09:30:00',
        price: '12.5',
        tags: ['a', 'b,c'],
        extra: { a: 1 },
        flag: true,
      }
      const { rows } = await save([
        insert('old_items', { item_id: -1, ...values }),
        insert('old_items', { item_id: -2, parent_id: -1, code: 'x' }),
      ])
      expect(rows).toMatchObject([
        { item_id: 1, code: 'new', twice: 2, edits: 1, ...values },
        { parent_id: 1 },
      ])
      const edited = await save([
        update('old_items', rows[0], { code: 'y', tags: null, mood: 'sad' }, rows[0]),
        update('old_items', rows[1], { tags: ['z'], price: '1' }, rows[1]),
      ])
      expect(edited.rows).toMatchObject([
        { code: 'y', edits: 2, tags: null, price: '12.5' },
        { tags: ['z'], price: '1' },
      ])
      expect(
        await read('old_items', {
          filter: "mood = 'SAD' AND flag AND price > 12 AND seen_at > #2026-03-01#",
        }),
      ).toHaveLength(1)
      expect(await read('item_codes')).toEqual([{ code: 'x' }, { code: 'y' }])
    })

    test('refuse through their own constraints, on the change and the column', async () => {
      const { save, run } = await bench().site(schema, { ddl })
      await run('insert into old_items default values')
      await run('insert into uses values (1)')
      for (const [values, code, column] of [
        [{ mood: 'cross' }, 'Argument', 'mood'],
        [{ mood: 'sad', short: 'long' }, 'Argument', 'short'],
        [{ edits: 9 }, 'Constraint', 'edits'],
        [{ edits: null }, 'NoNullAllowed', 'edits'],
        [{ twice: 4 }, 'ReadOnly', 'twice'],
        [{ code: 'bad' }, 'Validation', 'code'],
        [{ parent_id: 404 }, 'InvalidConstraint', 'parent_id'],
      ]) {
        expect((await save([insert('old_items', {}), insert('old_items', values)])).issues).toMatchObject([
          { change: 1, code, column },
        ])
      }
      expect((await save([remove('old_items', { item_id: 1 })])).detail).toContain(
        'because uses still uses it',
      )
      const failed = await save([insert('old_items', { code: 'boom' })])
      expect([failed.code, JSON.stringify(failed).includes('secret')]).toEqual(['Internal', false])
    })

    test('give the same values under any session settings', async () => {
      const odd = defineSchema({
        tables: {
          T: {
            columns: {
              id,
              ...types({ f: 'double', d: 'date', t: 'dateTimeOffset', i: 'timeSpan', b: 'binary' }),
            },
            primaryKey: ['id'],
          },
        },
      })
      const settings = {
        datestyle: 'German, DMY',
        timezone: 'Asia/Kathmandu',
        intervalstyle: 'sql_standard',
        bytea_output: 'escape',
        extra_float_digits: '-3',
      }
      const { home } = await bench().site(odd)
      const values = {
        f: 0.1 + 0.2,
        d: '2026-03-01',
        t: '2026-03-01T09:30:00+01:00',
        i: '-1.02:00:00',
        b: 'AP8=',
      }
      await bench()
        .db.connection()
        .execute(async (db) => {
          for (const [name, value] of Object.entries(settings))
            await sql`select set_config(${name}, ${value}, false)`.execute(db)
          const { rows } = await clientOf({ db, schema: odd, databaseSchema: home }).save([
            insert('T', values),
          ])
          await sql`reset all`.execute(db)
          expect(rows).toEqual([{ id: 1, ...values, t: '2026-03-01T08:30:00+00:00' }])
        })
    })

    test('may lie in several schemas, and be made after the handler', async () => {
      const { db, newHome } = bench()
      const options = {
        databaseSchema: await newHome(),
        tables: { Products: { databaseSchema: await newHome() } },
      }
      const { query, save, errors } = clientOf({ db, schema: shop, ...options })
      expect((await query('Products')).code).toBe('Internal')
      expect(errors[0].message).toContain('createTables')
      await createTables(db, shop, options)
      const { status } = await save([
        insert('Products', { ID: -1 }),
        insert('Orders', { ID: -1 }),
        insert('Lines', { Order: -1, Product: -1 }),
      ])
      expect(status).toBe(200)
    })
  })
}
