import { describe, expect, test } from 'vitest'
import { linkOf, objectsOf, remove, tableOf } from './databases.js'

export function sizesContract(bench) {
  describe('pages', () => {
    test.each(['', 'x', 'x DESC', 'f DESC, x'])(
      'go back by key as they go on, sorted by "%s"',
      async (sort) => {
        const ddl = [
          'create table t (id int primary key, x int, f float8)',
          'create index on t (x)',
          'create index on t (f)',
          `insert into t select g, nullif(g % 4, 0), (array[null, 'NaN', 1, 2]::float8[])[1 + g % 5] from generate_series(1, 23) g`,
        ]
        const { query, read } = await bench().site(
          { tables: { t: tableOf({ x: 'int32', f: 'double' }) } },
          { ddl },
        )
        let page = await query('t', { sort, offset: 20 })
        const rows = objectsOf(page)
        while (page.previous) {
          page = await query('t', { sort, after: page.previous, limit: 6 })
          expect(await read('t', { sort, after: page.next, limit: 1 })).toEqual([rows[0]])
          rows.unshift(...objectsOf(page))
        }
        expect(rows).toEqual(await read('t', { sort }))
      },
    )

    test('of long texts are cut short, by their own or by their related rows', async () => {
      const schema = {
        tables: { p: tableOf({}), t: tableOf({ p: 'int32', body: 'string' }) },
        relations: { pt: linkOf('p', 't', 'p') },
      }
      const { query, run } = await bench().site(schema)
      await run('insert into p select generate_series(1, 4)')
      await run(`insert into t select g, g, repeat('x', 12000000) from generate_series(1, 4) g`)
      const page = await query('t')
      expect(page.rows.map(([id]) => id)).toEqual([1, 2, 3])
      expect((await query('t', { after: page.next, columns: [] })).rows).toEqual([[4]])
      const parents = await query('p', { include: [{ relation: 'pt' }] })
      expect([parents.rows.length, parents.included[0].rows.length, 'next' in parents]).toEqual([2, 2, true])
    })
  })

  test('the head of a chain is deleted without a statement for each row, and keeps to the grants', async () => {
    const schema = { tables: { t: tableOf({ up: 'int32' }) }, relations: { next: linkOf('t', 't', 'up') } }
    const { client, as, run, read } = await bench().site(schema)
    await run(
      'insert into t select g, case when g = 1 then 300 else g - 1 end from generate_series(1, 300) g',
    )
    const limited = as({ t: { read: true, write: 'id <> 250' } })
    expect((await limited.save([remove('t', { id: 1 }), remove('t', { id: 200 })])).issues).toMatchObject([
      { code: 'Forbidden', change: 1 },
    ])
    let statements = 0
    const { save } = client({ db: bench().through({ log: () => void statements++ }), live: true })
    expect((await save([remove('t', { id: 1 })])).status).toBe(200)
    expect([await read('t'), statements < 100]).toEqual([[], true])
  })
}
