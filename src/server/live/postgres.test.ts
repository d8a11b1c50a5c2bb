import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { sql } from 'kysely'
import { DataSet, RestAdapter, startLiveUpdates } from 'rowbind'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { openBench, POSTGRES_URL, update } from '../testing/databases.js'
import { streamOf } from '../testing/live.contract.js'
import { shop, shopRows } from '../testing/shop.js'

const until = (check) => vi.waitFor(check, { timeout: 10_000, interval: 10 })

describe.runIf(POSTGRES_URL)('live updates on PostgreSQL', () => {
  let bench
  beforeAll(async () => void (bench = await openBench(POSTGRES_URL)))
  afterAll(() => bench.close())

  async function startServer(home) {
    const child = fork(join(import.meta.dirname, '../testing/serve-shop.ts'), [POSTGRES_URL, home], {
      execArgv: ['--import', 'tsx'],
    })
    onTestFinished(() => void child.kill())
    const [port] = await once(child, 'message')
    const ds = new DataSet(shop)
    const adapter = new RestAdapter(ds, { url: `http://127.0.0.1:${port}` })
    await adapter.fill('Orders', { include: ['OrderLines'] })
    const live = startLiveUpdates(adapter)
    onTestFinished(live.stop)
    await until(() => expect(live.store.getState().status).toBe('live'))
    return { child, adapter, live, ...ds.tables }
  }

  test('a save through one process reaches a client of another, and open streams let both end', async () => {
    const { home } = await bench.site(shop, { rows: shopRows })
    const [one, two] = await Promise.all([startServer(home), startServer(home)])
    one.Lines.find(2, 1).Quantity = 3
    await one.adapter.save()
    await until(() => expect(two.Orders.find(2).Total).toBe('15'))
    two.Orders.find(1).delete()
    await two.adapter.save()
    await until(() => expect([one.Orders.rows.count, one.Lines.rows.count]).toEqual([2, 1]))

    const ends = [one, two].map(({ child }) => (child.disconnect(), once(child, 'exit')))
    expect(await Promise.all(ends)).toEqual([
      [0, null],
      [0, null],
    ])
  }, 60_000)

  test('a lost LISTEN loses no save, and is made again', async () => {
    const site = await bench.site(shop, { rows: shopRows, live: true })
    const url = new URL(POSTGRES_URL)
    url.searchParams.set('application_name', site.home.slice(5))
    const listeners = async (what) => {
      const text = sql`select ${sql.raw(what)} from pg_stat_activity where application_name = ${site.home.slice(5)} and query like 'listen%'`
      return (await text.execute(bench.db)).rows
    }
    const stream = await streamOf(
      site.client({ db: bench.through({}), live: { listenUrl: url.href, pollInterval: 20 } }),
    )
    await until(async () => expect(await listeners('pid')).toHaveLength(1))
    const [{ pid }] = await listeners('pid, pg_terminate_backend(pid, 5000)')
    await site.save([update('Orders', { ID: 1 }, { Freight: '5' })])
    expect(await stream.next()).toEqual([['Orders', [[1]]]])
    await until(async () => expect((await listeners('pid')).filter((row) => row.pid !== pid)).toHaveLength(1))
  })
})
