import fc from 'fast-check'
import { sql } from 'kysely'
import { Drafts, UndoHistory } from 'rowbind'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MemoryBrowser } from '../../../test/memory-storage.js'
import { insert, linkOf, remove, tableOf, update } from './databases.js'

const schemaWith = (rule) => ({
  tables: {
    clients: tableOf({ name: 'string' }),
    bills: {
      ...tableOf({
        client: 'int32',
        status: { type: 'string', choices: rule(['draft', 'posted']) },
        note: { type: 'string', lockedWhen: rule('Sum(Child(has).n) > 2') },
        isPosted: { type: 'boolean', expression: "status = 'posted'" },
      }),
      lockedWhen: rule({ when: 'isPosted', message: 'It is posted.', except: ['status'] }),
    },
    items: { ...tableOf({ bill: 'int32', n: 'int32' }), lockedWhen: rule('Parent(has).isPosted AND n > 0') },
  },
  relations: { owes: linkOf('clients', 'bills', 'client'), has: linkOf('bills', 'items', 'bill') },
})
const [schema, lawless] = [schemaWith((rule) => rule), schemaWith(() => undefined)]
const rows = {
  clients: [{ id: 1 }, { id: 2 }],
  bills: [
    { id: 1, client: 1, status: 'draft' },
    { id: 2, client: 2, status: 'posted' },
  ],
  items: [
    { id: 1, bill: 1, n: 1 },
    { id: 2, bill: 2, n: 1 },
  ],
}

export function rulesContract(bench) {
  describe('locks and choices', () => {
    const id = fc.integer({ min: 1, max: 3 })
    const set = (table, column, value) => fc.tuple(fc.constant(table), id, fc.record({ [column]: value }))
    const status = fc.constantFrom('draft', 'posted', 'posted', 'Posted', null)
    const n = fc.integer({ min: 0, max: 3 })
    const change = fc.oneof(
      set('bills', 'status', status),
      set('bills', 'note', fc.constantFrom('a', null)),
      set('bills', 'client', id),
      set('bills', 'id', fc.constant(9)),
      set('clients', 'id', fc.constant(9)),
      set('items', 'bill', id),
      set('items', 'n', n),
      fc.tuple(fc.constantFrom('clients', 'bills', 'items'), id, fc.constant(null)),
      fc.tuple(fc.constant('items'), fc.constant(null), fc.record({ id: fc.constant(9), bill: id, n })),
      fc.tuple(
        fc.constant('bills'),
        fc.constant(null),
        fc.record({ id: fc.constant(9), client: id, status }),
      ),
    )
    const three = (arbitrary) => fc.array(arbitrary, { minLength: 3, maxLength: 3 })
    const state = fc.record({
      bills: three(fc.tuple(id, fc.constantFrom('draft', 'posted', 'old'))),
      items: three(fc.tuple(id, n)),
    })

    test('refuse the same changes in the data set and on the server, whether or not a page sends its cascades', async () => {
      const { run, page, save } = await bench().site(schema)
      const codeOf = (action) =>
        (async () => action())().then(
          () => undefined,
          ({ code }) => code,
        )
      const apply = (tables, [table, key, values]) => {
        if (key === null) tables[table].add(values)
        else if (values === null) tables[table].find(key).delete()
        else Object.assign(tables[table].find(key), values)
      }
      const seen = new Set()
      await fc.assert(
        fc.asyncProperty(state, change, fc.boolean(), async ({ bills, items }, made, isBare) => {
          const list = (tuples) =>
            tuples.map((values, i) => `(${i + 1}, ${values.map((value) => `'${value}'`)})`)
          await run(`do $$ begin delete from clients; insert into clients values (1), (2), (3);
            insert into bills values ${list(bills)}; insert into items values ${list(items)}; end $$`)
          const [ruled, old] = [page(), page(lawless)]
          const include = [{ relation: 'owes', include: ['has'] }]
          for (const { adapter } of isBare ? [ruled] : [ruled, old])
            await adapter.fill('clients', { include })
          const here = await codeOf(() => apply(ruled, made))
          const [table, key, values] = made
          const isSame = key !== null && values && !here && !ruled.ds.hasChanges()
          if (isSame || values?.status === 'old') return
          const there = isBare
            ? (
                await save([
                  key === null
                    ? insert(table, values)
                    : values
                      ? update(table, { id: key }, values)
                      : remove(table, { id: key }),
                ])
              ).code
            : await codeOf(() => (apply(old, made), old.adapter.save()))
          expect(there).toBe(here)
          seen.add(here)
        }),
        { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) },
      )
      expect(seen).toContain('ReadOnly')
    }, 600_000)

    test('go by saved values, so a bill is posted with its last items, and is reopened in a save of its own', async () => {
      const { page, save } = await bench().site(schema, { rows })
      const { adapter, bills, items } = page()
      await adapter.fill('bills', { include: ['has'] })
      bills.find(1).status = 'posted'
      items.add({ id: 3, bill: 1, n: 1 })
      expect(await adapter.save()).toEqual({ inserted: 1, updated: 1, deleted: 0 })
      expect(() => (bills.find(1).client = 2)).toThrow('It is posted.')
      const both = await save([
        update('bills', { id: 1 }, { status: 'draft' }),
        update('items', { id: 1 }, { n: 2 }),
      ])
      expect(both.issues).toMatchObject([{ change: 1, code: 'ReadOnly', reason: 'locked', column: 'n' }])
      const cascade = await save([
        update('bills', { id: 1 }, { status: 'draft' }),
        remove('clients', { id: 1 }),
      ])
      expect(cascade.issues).toMatchObject([{ change: 1, code: 'ReadOnly', message: 'It is posted.' }])
      bills.find(1).status = 'draft'
      await adapter.save()
      items.find(1).n = 2
      expect((await adapter.save()).updated).toBe(1)
    })

    test('are for the server alone where the parent is not loaded, and keep the edit', async () => {
      const { adapter, items } = (await bench().site(schema, { rows })).page()
      await adapter.fill('items')
      items.find(2).n = 7
      items.add({ id: 3, bill: 2, n: 1 })
      await expect(adapter.save()).rejects.toMatchObject({ code: 'ReadOnly', issues: [{}, {}] })
      expect([items.find(2).n, items.find(2).hasErrors]).toEqual([7, true])
    })

    test('cannot be raced past', async () => {
      if (bench().target === ':memory:') return
      const { save, home } = await bench().site(schema, { rows })
      let adding
      await bench()
        .db.transaction()
        .execute(async (transaction) => {
          await sql`update ${sql.id(home, 'bills')} set status = 'posted' where id = 1`.execute(transaction)
          adding = save([insert('items', { id: 3, bill: 1, n: 1 })])
          const waiting = sql`select from pg_stat_activity where wait_event_type = 'Lock' and query like ${`%${home}%for share%`}`
          await vi.waitFor(
            async () => expect((await waiting.execute(bench().db)).rows).toHaveLength(1),
            10_000,
          )
        })
      expect((await adding).code).toBe('ReadOnly')
    })
  })

  describe.each([
    ['guid', '0f8fad5b-d9cb-469f-a165-70867728950e'],
    ['string', '#9'],
    ['int32', -9],
    ['dateTime', '2026-03-01T09:30:00'],
  ])('a generated key of type %s', (type, chosen) => {
    const made = { type: 'date', generated: true, allowNull: false }
    const keyed = {
      tables: { p: tableOf({ id: { type, generated: true }, made }), c: tableOf({ p: type }) },
      relations: { pc: linkOf('p', 'c', 'p') },
    }

    test("is replaced in its children unless it is the user's own, through a draft, a lost reply and undo", async () => {
      const { page, read } = await bench().site(keyed)
      const browser = new MemoryBrowser()
      const [first, second] = [page(), page()].map((each) => ({
        ...each,
        drafts: Object.assign(new Drafts(each.adapter, 'ann'), { storage: browser.open() }),
      }))
      first.drafts.start()
      const temporary = first.p.add({}).id
      first.c.add({ id: 1, p: temporary })
      first.c.add({ id: 2, p: first.p.add({ id: chosen }).id })
      await first.drafts.flush()
      first.drafts.storage.crash()
      const stop = second.drafts.start()
      onTestFinished(stop)
      await vi.waitFor(() => second.drafts.restore(second.drafts.store.getState().found[0]))
      stop()
      const { adapter, c, ds, line } = second
      const history = new UndoHistory(ds)
      c.add({ id: 3, p: c.find(1).p })
      history.undo()
      line.loseReply()
      await adapter.save().catch(() => adapter.save())
      history.redo()
      await adapter.save()
      const real = c.find(1).getParentRow('pc')
      expect([real.id === temporary, real.made === null, ds.hasChanges()]).toEqual([false, false, false])
      expect((await read('c')).map(({ p }) => p)).toEqual([real.id, chosen, real.id])
      expect(await read('p')).toHaveLength(2)
    })
  })

  test("a text's length is counted as the database does, where it is exact or is the database's own", async () => {
    const short = { type: 'string', maxLength: 3 }
    const texts = { tables: { t: tableOf({ loose: short, exact: { ...short, exact: true }, n: 'int32' }) } }
    const { adapter, t } = (await bench().site(texts, { rows: { t: [{ id: 1, loose: '😀😀' }] } })).page()
    await adapter.fill('t')
    const row = t.find(1)
    row.loose = 'a'
    row.rejectChanges()
    row.exact = '😀😀😀'
    expect(() => (row.exact = '😀😀😀😀')).toThrow('at most 3 characters, not 4')
    expect(() => (row.loose = '😁😁')).toThrow('at most 3 characters')
    expect(await adapter.save()).toMatchObject({ updated: 1 })
  })

  test('a default that is a function is no default in SQL, and the server calls it for what a page may not set', async () => {
    const stamped = {
      tables: {
        t: tableOf({
          a: { type: 'string', defaultValue: () => 'server' },
          b: { type: 'string', defaultValue: () => 'server' },
        }),
      },
    }
    const { as, run, read } = await bench().site(stamped)
    await as({ t: { write: true, readOnly: ['b'] } }).save([
      insert('t', { id: 1, b: 'page' }),
      insert('t', { id: 2, a: null }),
    ])
    await run('insert into t (id) values (3)')
    expect((await read('t')).map(({ a, b }) => [a, b])).toEqual([
      ['server', 'server'],
      [null, 'server'],
      [null, null],
    ])
  })

  describe('a data set with no schema', () => {
    test('takes each table as it is filled, and then the relations and rules between them', async () => {
      const { ds, adapter } = (await bench().site(schema, { rows })).page(null)
      expect(await adapter.fill('items')).toBe(2)
      expect([Object.keys(ds.tables), ds.tables.items.lockedWhen]).toEqual([['items'], undefined])
      await adapter.fill('bills', { keys: [[2]], include: ['owes'] })
      const { items, bills } = ds.tables
      expect([items.find(2).getParentRow('has').isPosted, ds.enforceConstraints]).toEqual([true, true])
      expect(() => items.find(2).delete()).toThrow(/locked/)
      expect(() => bills.add({ id: 5, status: 'x' })).toThrow(/choices/)
      items.find(1).n = 5
      expect((await adapter.save()).updated).toBe(1)
      await expect(adapter.fill('nothing')).rejects.toThrow(/no table 'nothing'/)
    })

    test('learns nothing that the grants hide, and one with a schema takes nothing', async () => {
      const site = await bench().site(schema, { rows })
      const { page, post } = site.as({
        bills: { read: true, hidden: ['status'] },
        items: { read: true },
        clients: { write: true },
      })
      expect(JSON.stringify((await post('/schema', {})).tables)).not.toMatch(/status|posted|clients|owes/i)
      const { ds, adapter } = page(null)
      await adapter.fillSchema()
      expect([Object.keys(ds.tables), ds.relations.length, ds.tables.bills.rows.count]).toEqual([
        ['bills', 'items'],
        1,
        0,
      ])
      await expect(site.page({ tables: {} }).adapter.fill('bills')).rejects.toThrow(/bills/)
    })
  })
}
