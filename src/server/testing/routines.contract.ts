import { sql } from 'kysely'
import { BindingSource, bindRemote, Drafts, RestAdapter, RowbindError, startLiveUpdates } from 'rowbind'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MemoryBrowser } from '../../../test/memory-storage.js'
import { failureOf } from '../../../test/office.js'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { linkOf, tableOf } from './databases.js'

const int = { type: 'int32' }
const schema = {
  tables: {
    orders: tableOf({ owner: 'string', age: 'int32', ships: 'int32' }),
    lines: tableOf({ of: 'int32' }),
  },
  relations: { has: linkOf('orders', 'lines', 'of') },
  queries: {
    late: { table: 'orders', parameters: { days: int } },
    older: { table: 'orders', parameters: { days: { ...int, allowNull: true } } },
  },
  commands: {
    ship: { parameters: { order: int }, returns: int },
    double: { parameters: { n: { type: 'int64' } }, returns: { type: 'int64' } },
  },
}
const rows = {
  orders: Array.from({ length: 30 }, (_, i) => ({
    id: i + 1,
    owner: i % 2 ? 'bo' : 'ann',
    age: i + 1,
    ships: 0,
  })),
  lines: [
    { id: 1, of: 1 },
    { id: 2, of: 30 },
  ],
}
const ids = (table) => table.select('', 'id').map(({ id }) => id)

export function routinesContract(bench) {
  async function open(options = {}) {
    const site = await bench().site(schema, { rows })
    const orders = sql.id(site.home, 'orders')
    await site.run(
      `create function older(days int default 28) returns setof orders language sql stable as 'select * from "${site.home}".orders where age > days'`,
    )
    await site.run(`create function twice(int8) returns int8 language sql as 'select $1 * 2'`)
    const client = site.client({
      queries: {
        late: ({ parameters }) => sql`select * from ${orders} where age > ${parameters.days} -- late`,
        older: { function: 'older' },
      },
      commands: {
        async ship({ parameters, transaction, changed }) {
          const found =
            await sql`update ${orders} set ships = ships + 1, age = age + 100 where id = ${parameters.order} returning id, ships`.execute(
              transaction,
            )
          if (parameters.order === 13) throw new RowbindError('Validation', 'Not that one.')
          changed('orders', found.rows)
          return found.rows[0].ships
        },
        double: { function: 'twice' },
      },
      ...options,
    })
    const ships = async () => Number((await site.run('select sum(ships) as n from orders'))[0].n)
    return { ...client, ...client.page(), ships, run: site.run }
  }

  describe('a named query', () => {
    test("stands in for its table, under the filter, the sort, the paging and the table's grant", async () => {
      const { adapter, orders, lines, run } = await open({
        authorize: () => ({ orders: { read: "owner = 'bo'" }, lines: { read: true } }),
      })
      const late = { query: 'late', parameters: { days: 20 } }
      await adapter.fill('orders', {
        ...late,
        filter: 'id <> 28',
        sort: 'age DESC',
        limit: 2,
        include: ['has'],
      })
      expect([ids(orders), ids(lines)]).toEqual([[26, 30], [2]])
      expect(await adapter.count('orders', late)).toBe(5)
      expect(await adapter.aggregate('orders', [{ aggregate: 'min', column: 'age' }], late)).toMatchObject([
        { value: 22 },
      ])
      expect([
        await adapter.count('orders', { query: 'older' }),
        await adapter.count('orders', { query: 'older', parameters: { days: 0 } }),
      ]).toEqual([1, 15])
      await run('update orders set age = 99 where id = 2')
      await adapter.refresh()
      expect(ids(orders)).toEqual([2, 26, 30])
    })

    test('lets go of the current row of a remote list once it no longer gives it', async () => {
      const { adapter, ds, run } = await open()
      const source = new BindingSource(ds, 'orders', { sort: 'id' })
      onTestFinished(bindRemote(source, adapter, { query: 'late', parameters: { days: 10 }, pageSize: 5 }))
      await vi.waitFor(() => expect(source.current?.id).toBe(11), 10_000)
      await run('update orders set age = 0 where id = 11')
      await adapter.refresh()
      await vi.waitFor(() => expect([source.count, source.current.id]).toEqual([19, 12]), 10_000)
    })

    test('serves a remote list and live updates', async () => {
      const { adapter, ds, orders, page } = await open({ live: { pollInterval: 20 } })
      const other = page()
      const source = new BindingSource(other.ds, 'orders', { sort: 'id' })
      const stop = bindRemote(source, other.adapter, { query: 'late', parameters: { days: 10 }, pageSize: 5 })
      await vi.waitFor(() => expect([source.count, source.current?.id]).toEqual([20, 11]), 10_000)
      stop()
      await adapter.fill('orders', { query: 'late', parameters: { days: 29 } })
      onTestFinished(startLiveUpdates(adapter).stop)
      await other.adapter.run('ship', { order: 3 })
      await vi.waitFor(() => expect(ids(orders)).toEqual([3, 30]), 10_000)
      expect(ds.hasChanges()).toBe(false)
    })
  })

  test('bad parameters get a 400 that names them, and nothing runs', async () => {
    const { post, ships, adapter } = await open()
    for (const [parameters, column] of [
      [{}, 'order'],
      [{ order: 'x' }, 'order'],
      [{ order: [1] }, 'order'],
      [{ order: 1, more: 1 }, 'more'],
    ]) {
      const answer = await post(
        '/run',
        { command: 'ship', parameters },
        { 'Idempotency-Key': createIdempotencyKey() },
      )
      expect([answer.status, answer.column, answer.detail.includes(column)]).toEqual([400, column, true])
      await expect(adapter.run('ship', parameters)).rejects.toMatchObject({ code: 'Argument', column })
    }
    expect(
      await post('/select', { table: 'orders', query: 'late', parameters: { days: 1.5 } }),
    ).toMatchObject({ status: 400, column: 'days' })
    expect(await post('/select', { table: 'lines', query: 'late', parameters: { days: 1 } })).toMatchObject({
      status: 400,
    })
    expect(await ships()).toBe(0)
  })

  test('a server or a transport that lacks them refuses by name, and never answers with the table', async () => {
    const { ds, handle, orders } = await open()
    const fetch = (url, init) => handle(new Request(/\/(query|save)$/.test(url) ? url : `${url}-gone`, init))
    const transport = { fetch: async () => ({ rows: rows.orders }), save: async () => [] }
    for (const adapter of [
      new RestAdapter(ds, { url: 'http://localhost/api', fetch }),
      new RestAdapter(ds, { transport }),
    ]) {
      await expect(adapter.fill('orders', { query: 'late', parameters: { days: 1 } })).rejects.toThrow(/late/)
      await expect(adapter.run('ship', { order: 1 })).rejects.toThrow(/ship/)
      expect([orders.rows.count, adapter.store.getState().unsettled]).toEqual([0, false])
    }
  })

  describe('a command', () => {
    test('gives its result, needs its grant, and is undone by its own refusal', async () => {
      const { adapter, ships } = await open({ authorize: () => ({ ship: { run: true } }) })
      expect([await adapter.run('ship', { order: 1 }), await adapter.run('ship', { order: 1 })]).toEqual([
        1, 2,
      ])
      await expect(adapter.run('ship', { order: 13 })).rejects.toMatchObject({
        code: 'Validation',
        message: 'Not that one.',
      })
      await expect(adapter.run('double', { n: 1 })).rejects.toMatchObject({ code: 'Forbidden' })
      expect(await ships()).toBe(2)
      expect(await (await open()).adapter.run('double', { n: 2n ** 61n })).toBe(2n ** 62n)
    })

    test.each([
      ['loseReply', false],
      ['loseReply', true],
      ['loseRequest', false],
      ['loseRequest', true],
    ])('runs once when it is called again after %s (a save in between: %s)', async (fault, saves) => {
      const { adapter, line, ships } = await open()
      line[fault]()
      await failureOf(adapter.run('ship', { order: 1 }))
      expect(adapter.store.getState().unsettled).toBe(true)
      if (saves) await adapter.save()
      expect(adapter.store.getState().unsettled).toBe(!saves)
      expect([await adapter.run('ship', { order: '1' }), await ships()]).toEqual([1, 1])
    })

    test('waits for a save in flight, and saves nothing itself', async () => {
      const { adapter, line, orders } = await open()
      await adapter.fill('orders')
      orders.find(1).ships = 5
      const held = line.holdReply()
      const saving = adapter.save()
      const running = adapter.run('ship', { order: 1 })
      const deliver = await held
      orders.find(2).ships = 9
      expect(line.requests.some(({ url }) => url.endsWith('/run'))).toBe(false)
      deliver()
      expect([(await saving).updated, await running, orders.find(1).ships, orders.find(2).rowState]).toEqual([
        1,
        6,
        5,
        'modified',
      ])
    })

    test('that got no answer is known to the page that restores the draft', async () => {
      const { page, ships } = await open()
      const browser = new MemoryBrowser()
      const [first, second] = [page(), page()].map((each) => {
        const drafts = Object.assign(new Drafts(each.adapter, 'ann'), { storage: browser.open() })
        return { ...each, drafts }
      })
      first.drafts.start()
      first.line.next((send) => send().then(() => new Promise(() => {})))
      void first.adapter.run('ship', { order: 1 }).catch(() => {})
      await vi.waitFor(async () => expect(await ships()).toBe(1), 10_000)
      first.drafts.storage.crash()
      onTestFinished(second.drafts.start())
      await vi.waitFor(() => second.drafts.restore(second.drafts.store.getState().found[0]))
      expect([await second.adapter.run('ship', { order: 1 }), await ships()]).toEqual([1, 1])
    })
  })
}
