import fc from 'fast-check'
import { DataSet, DataView, RestAdapter, UndoHistory } from 'rowbind'
import { describe, expect, test } from 'vitest'
import { linkOf, tableOf } from './databases.js'

/** For each column type, its SQL type and some values, of which all but the first need care. */
const SAMPLES = {
  string: ['text', "'plain'", `E'"q" \\\\ \\n\\t\\x01 é 😀, ]'`, "''"],
  char: ['text', "'a'", "'é'"],
  guid: ['uuid', "'0F8FAD5B-D9CB-469F-A165-70867728950E'"],
  boolean: ['bool', 'true', 'false'],
  int32: ['int4', '7', '-2147483648'],
  uint32: ['int8', '4294967295'],
  int64: ['int8', '1', '9223372036854775807'],
  uint64: ['numeric', '18446744073709551615'],
  single: ['float4', '0.1', "'NaN'", "'-0'"],
  double: ['float8', '1e300', '0.1', "'NaN'", "'-Infinity'", "'-0'"],
  decimal: ['numeric', '12.50', '0.000', '-100', '1e-20', "'NaN'", "'Infinity'"],
  date: ['date', "'2026-03-01'", "'infinity'", "'0044-03-15 BC'", "'12026-01-01'"],
  dateTime: ['timestamp', "'2026-03-01 09:30:00.250'", "'0001-01-01'", "'-infinity'", "'12026-01-01'"],
  dateTimeOffset: ['timestamptz', "'2026-03-01 09:30+01'", "'infinity'"],
  timeSpan: ['interval', "'-1 day -02:30:00.5'"],
  binary: ['bytea', "'\\x00ff'", "''"],
  object: ['jsonb', `'{"a": [1, null]}'`, `'"text"'`],
}

const rowsIn = ({ rows, byColumn }) => rows ?? byColumn[0].map((_, i) => byColumn.map((list) => list[i]))

/** A server from before pages came by column. */
const byRowOnly = (handle) => async (request) =>
  handle(new Request(request, { body: JSON.stringify({ ...(await request.json()), byColumn: undefined }) }))

export function longPagesContract(bench) {
  describe('a page by column', () => {
    const everyType = () => {
      const types = Object.entries(SAMPLES)
      // The first page has only ordinary values, the second has them all, and the third is short.
      const valueOf = ([type, ...values]) =>
        `(array[${values.map((value) => `(${value})::${type}`)}, null])[case when g <= 1000 then 1 else 1 + g % ${values.length + 1} end]`
      const ddl = [
        `create table t (id int primary key, ${types.map(([name, [type]]) => `"${name}" ${type}`)})`,
        'create index on t (int32)',
        `insert into t select g, ${types.map(([, sample]) => valueOf(sample))} from generate_series(1, 2100) g`,
      ]
      const schema = { tables: { t: tableOf(Object.fromEntries(types.map(([name]) => [name, name]))) } }
      return bench().site(schema, { ddl, limits: { maxPageSize: 1000 } })
    }

    test('has the values and cursors of one by row, for every type', async () => {
      const { query, page, handle } = await everyType()
      const forms = []
      for (const request of [{}, { sort: 'int32' }, { sort: 'decimal DESC', offset: 100 }]) {
        for (let asked = request; asked;) {
          const [plain, answer] = [await query('t', asked), await query('t', { ...asked, byColumn: true })]
          expect(rowsIn(answer)).toEqual(plain.rows)
          expect([answer.next, answer.previous]).toEqual([plain.next, plain.previous])
          if (request.sort === undefined) forms.push(['rows', 'byColumn'].filter((name) => name in answer))
          asked = plain.next && { sort: request.sort, after: plain.next }
        }
      }
      expect(forms).toEqual([['byColumn'], ['byColumn'], ['rows']])
      const pages = [page(), page(undefined, byRowOnly(handle))]
      for (const { adapter } of pages) expect(await adapter.fill('t')).toBe(2100)
      expect(pages[0].ds.toJSON()).toEqual(pages[1].ds.toJSON())
    })

    test('is cut short by its long values too', async () => {
      const { query, run } = await bench().site({ tables: { t: tableOf({ body: 'string' }) } })
      await run(`insert into t select g, repeat('x', 12000000) from generate_series(1, 4) g`)
      const answer = await query('t', { byColumn: true })
      expect([rowsIn(answer).map(([id]) => id), 'next' in answer]).toEqual([[1, 2, 3], true])
    })

    const family = {
      tables: {
        p: tableOf({ total: { type: 'int32', expression: 'Sum(Child(pt).n)' } }),
        t: tableOf({
          id: { type: 'int32', autoIncrement: { seed: 1, step: 1 } },
          p: 'int32',
          n: 'int32',
          note: { type: 'string', lazy: true },
        }),
      },
      relations: { pt: linkOf('p', 't', 'p') },
    }
    async function familySite() {
      const site = await bench().site(family, { limits: { maxPageSize: 1000 } })
      await site.run('insert into p select generate_series(1, 3)')
      await site.run(
        `insert into t overriding system value select g, 1 + g % 3, g % 7, 'x' from generate_series(1, 2000) g`,
      )
      return site
    }

    test('is taken in as short pages are, whatever the user has done', async () => {
      const { page, handle, client } = await familySite()
      const short = client({ limits: { maxPageSize: 125 } })
      const steps = {
        some: ({ adapter }) => adapter.fill('t', { filter: 'id = 500 OR id = 1001' }),
        parents: ({ adapter }) => adapter.fill('p'),
        add: ({ t }) => void t.add({ n: 100 }),
        open: (made) => void (made.draft = made.t.newRow()),
        edit: ({ t }) =>
          void (t.rows.count > 0 && t.rows.at(0).rowState !== 'deleted' && (t.rows.at(0).n = 50)),
        remove: ({ t }) => t.find(1001)?.delete(),
        removeParent: ({ p }) => p.find(2)?.delete(),
        listen: ({ t }, heard) =>
          void t.on('rowChanged', ({ row }) => row.rowState === 'unchanged' && heard.push(row.id)),
      }
      async function play(names, server) {
        const made = page(undefined, server)
        const [undo, view, heard] = [new UndoHistory(made.ds), new DataView(made.t, { sort: 'n DESC' }), []]
        for (const name of names) await steps[name](made, heard)
        await made.adapter.fill('t')
        const filled = JSON.stringify([made.ds, made.t.add({}).id, Array.from(view, ({ id }) => id), heard])
        while (undo.canUndo) undo.undo()
        await made.adapter.loadValues(made.t.find(3), ['note'])
        return [filled, JSON.stringify(made.ds)]
      }
      await fc.assert(
        fc.asyncProperty(fc.shuffledSubarray(Object.keys(steps), { maxLength: 5 }), async (names) => {
          expect(await play(names, handle)).toEqual(await play(names, short.handle))
        }),
        {
          seed: 1,
          numRuns: 10,
          examples: [[[]], [['parents']], [['add', 'open']], [['some', 'edit', 'remove']]],
        },
      )
    })

    test('that was asked for ahead is dropped when the fill is cancelled, and brings back no row saved since', async () => {
      const { page } = await familySite()
      const { adapter, t } = page()
      const controller = new AbortController()
      const onProgress = () => controller.abort()
      await expect(adapter.fill('t', { signal: controller.signal, onProgress })).rejects.toMatchObject({
        code: 'Cancelled',
      })
      expect(t.rows.count).toBe(1000)

      const { handle } = await familySite()
      let saving
      const late = page(undefined, async (request) => {
        const isSecondPage = 'after' in (await request.clone().json())
        const response = await handle(request)
        if (isSecondPage) await (late.t.find(1500).delete(), (saving = late.adapter.save()))
        return response
      })
      await late.adapter.fill('t', { filter: 'id = 1500' })
      await late.adapter.fill('t')
      expect([saving !== undefined, late.t.rows.count, late.t.find(1500)]).toEqual([true, 1999, undefined])
    })

    test('that is cut off and comes again shorter is followed from its own end', async () => {
      const { handle, run } = await familySite()
      let requests = 0
      const fetch = async (url, init) => {
        const isFirst = ++requests === 1
        const response = await handle(new Request(url, init))
        if (!isFirst) return response
        await run('insert into t overriding system value select -g, 1, 0 from generate_series(1, 10) g')
        return new Response(new ReadableStream({ pull: (body) => body.error(new Error('cut')) }), response)
      }
      const ds = new DataSet(family)
      await new RestAdapter(ds, { url: 'http://localhost/api', fetch, retry: { delay: 1 } }).fill('t')
      expect([ds.tables.t.rows.count, requests]).toEqual([2010, 5])
    })

    test('is not overwritten by an older answer that comes later', async () => {
      const { page, handle, run } = await familySite()
      let isFirst = true
      const { adapter, t } = page(undefined, async (request) => {
        const response = await handle(request)
        if (!isFirst) return response
        isFirst = false
        await run('update t set n = 99')
        await adapter.fill('t')
        return response
      })
      await adapter.fill('t', { limit: 1000 })
      expect(t.compute('Min(n)')).toBe(99)
    })

    test('is refused whole for a bad value, or for two keys that count as one', async () => {
      const schema = { tables: { t: tableOf({ id: 'string', n: 'int16' }) } }
      const ddl = [
        'create table t (id text primary key, n int4)',
        `insert into t select 'k' || g, g from generate_series(1, 1000) g`,
      ]
      const { page, run } = await bench().site(schema, { ddl })
      const { adapter, t } = page()
      await run(`insert into t values ('K999', 1)`)
      await expect(adapter.fill('t')).rejects.toThrow(/count as one key/)
      await run(`update t set id = 'other', n = 40000 where id = 'K999'`)
      await expect(adapter.fill('t')).rejects.toThrow(/t\.n: Cannot store 40000/)
      expect(t.rows.count).toBe(0)
    })
  })
}
