import { checkDatabase, createTables } from 'rowbind/server'
import { describe, expect, test } from 'vitest'
import { insert, linkOf, tableOf, update } from './databases.js'
import { shop } from './shop.js'

export function migrationsContract(bench) {
  describe('after a migration', () => {
    test('an older page saves, unless it has a value for a column that is gone', async () => {
      const { save } = await bench().site(
        { tables: { t: tableOf({ title: 'string', note: 'string' }) } },
        { rows: { t: [{ id: 1, note: 'x' }] } },
      )
      const edits = [
        update('t', { id: 1 }, { note: 'y' }, { name: 'a', note: 'x' }),
        insert('t', { id: 2, name: null }),
      ]
      expect((await save(edits)).status).toBe(200)
      expect((await save([update('t', { id: 1 }, { note: 'z' }, { name: 'a', note: 'x' })])).code).toBe(
        'Concurrency',
      )
      expect((await save([update('t', { id: 1 }, { name: 'b' })])).issues).toMatchObject([
        { change: 0, column: 'name' },
      ])
    })

    test('a running handler takes the new types', async () => {
      const { save, read, run, errors } = await bench().site(
        { tables: { t: tableOf({ n: 'int64', state: 'string' }) } },
        {
          ddl: [
            `create type state as enum ('old')`,
            'create table t (id int primary key, n int4, state state)',
          ],
        },
      )
      await save([insert('t', { id: 1, state: 'old' })])
      await run('alter table t alter n type int8')
      expect((await save([insert('t', { id: 2, n: '5000000000' })])).rows).toMatchObject([
        { n: '5000000000' },
      ])
      await run(`alter type state rename value 'old' to 'new'`)
      expect(await read('t', { filter: "state = 'old'" })).toEqual([])
      expect(errors).toEqual([])
    })

    test('createTables says that a table lacks a unique constraint', async () => {
      const { tables } = await bench().site({ tables: { t: tableOf({ code: 'int32' }) } })
      const next = { tables: { t: tableOf({ code: { type: 'int32', unique: true } }) } }
      await expect(createTables(tables, next)).rejects.toThrow(/\(code\) unique in t.*migration/)
    })
  })

  describe('checkDatabase', () => {
    test('finds no difference in what createTables made', async () => {
      const types =
        'string char uri guid boolean byte uint16 uint32 uint64 single decimal dateTimeOffset timeSpan binary object'
      const all = tableOf({
        ...Object.fromEntries(types.split(' ').map((type) => [type, type])),
        long: { type: 'string', maxLength: 2 ** 31 - 1 },
      })
      const schema = { ...shop, tables: { ...shop.tables, all } }
      expect(await checkDatabase((await bench().site(schema)).tables, schema)).toEqual([])
    })

    test('reports each difference', async () => {
      const schema = {
        tables: {
          lost: tableOf({}),
          p: tableOf({ id: { type: 'int32', autoIncrement: { seed: -1, step: -1 } } }),
          t: tableOf({
            ...{ gone: 'string', wide: 'int32', needed: 'int32', a: 'int32', b: 'int32', c: 'int32' },
            name: { type: 'string', maxLength: 20, allowNull: false, unique: true },
            price: { type: 'decimal', scale: 2 },
          }),
        },
        relations: { pa: linkOf('p', 't', 'a'), pb: linkOf('p', 't', 'b') },
      }
      const ddl = [
        'create table p (id int primary key)',
        `create table t (id int not null, wide int8, needed int not null, a int references p on update cascade, b int,
           c int unique references p, name varchar(10), price numeric(9, 4), extra text, must text not null)`,
      ]
      const found = await checkDatabase((await bench().site(schema, { ddl })).tables, schema)
      expect(
        found.map(({ severity, kind, table, column }) => [severity, kind, table, column].join(' ').trim()),
      ).toEqual([
        'error table lost',
        'error default p id',
        'error column t gone',
        'error type t wide',
        'error null t needed',
        'error type t name',
        'error null t name',
        'error type t price',
        'warning column t extra',
        'error column t must',
        'error unique t',
        'error primaryKey t',
        'warning unique t',
        'error foreignKey t',
        'error foreignKey t',
        'warning foreignKey t',
      ])
      expect(found[3].message).toBe('t.wide is int32 in the schema, and bigint in the database.')
    })
  })
}
