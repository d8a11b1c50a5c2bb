import { describe, expect, test } from 'vitest'
import { insert, linkOf, remove, tableOf, update } from './databases.js'

export function generatedContract(bench) {
  test('a temporary value is replaced by the default in its row and its children, and a chosen one is kept', async () => {
    const schema = {
      tables: { t: tableOf({ id: { type: 'string', generated: true }, up: 'string' }) },
      relations: { tt: linkOf('t', 't', 'up') },
    }
    const ddl = [
      'create sequence n',
      `create table t (id text primary key default 'K' || nextval('n'), up text references t)`,
    ]
    const { save } = await bench().site(schema, { ddl })
    const { rows } = await save([
      { ...insert('t', { up: 'b' }), temporary: { id: 'a' } },
      { ...insert('t', { up: 'a' }), temporary: { id: 'b' } },
      insert('t', { id: 'mine', up: 'b' }),
    ])
    expect(rows).toEqual([
      { id: 'K1', up: 'K2' },
      { id: 'K2', up: 'K1' },
      { id: 'mine', up: 'K2' },
    ])
    expect((await save([{ ...insert('t', { id: 'c' }), temporary: { id: 'c' } }])).code).toBe('BadRequest')
  })

  describe('afterSave', () => {
    const schema = {
      tables: {
        a: tableOf({}),
        b: tableOf({ a: 'int32' }),
        c: tableOf({ b: 'int32' }),
        log: tableOf({ b: 'int32' }, []),
      },
      relations: {
        ab: linkOf('a', 'b', 'a'),
        bc: { ...linkOf('b', 'c', 'b'), onDelete: 'setNull' },
        blog: linkOf('b', 'log', 'b'),
      },
    }
    const rows = {
      a: [{ id: 1 }],
      b: [
        { id: 1, a: 1 },
        { id: 2, a: 1 },
      ],
      c: [{ id: 1, b: 2 }],
      log: [
        { id: 9, b: 2 },
        { id: 9, b: 2 },
      ],
    }

    test('hears once of each row that a cascade deletes or changes, unless the save has it', async () => {
      const heard = []
      const { save } = await bench().site(schema, { rows, afterSave: (context) => void heard.push(context) })
      await save([update('a', { id: 1 }, { id: 5 })])
      expect(heard[0].cascaded).toMatchObject(
        [1, 2].map((id) => ({
          table: 'b',
          op: 'update',
          values: { a: 5 },
          before: { id, a: 1 },
          after: { id, a: 5 },
        })),
      )
      await save([remove('b', { id: 1 }), remove('a', { id: 5 })])
      expect(heard[1].changes.map(({ table }) => table)).toEqual(['b', 'a'])
      expect(heard[1].cascaded.toSorted((x, y) => x.table.localeCompare(y.table))).toMatchObject([
        { table: 'b', op: 'delete', before: { id: 2, a: 5 }, after: undefined },
        { table: 'c', op: 'update', before: { id: 1, b: 2 }, after: { id: 1, b: null } },
        { table: 'log', op: 'delete', before: { id: 9 } },
        { table: 'log', op: 'delete', before: { id: 9 } },
      ])
    })

    test('refuses a cascade on the change that it comes from', async () => {
      const { save, read } = await bench().site(schema, {
        rows,
        afterSave: ({ cascaded }) => cascaded[0].refuse('In use.', 'a'),
      })
      expect((await save([remove('a', { id: 1 })])).issues).toEqual([
        { code: 'Validation', message: 'In use.', change: 0, table: 'a' },
      ])
      expect(await read('b')).toHaveLength(2)
    })
  })
}
