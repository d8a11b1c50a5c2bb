import { describe, expect, onTestFinished, test } from 'vitest'
import { insert, remove, update } from './databases.js'
import { shop, shopRows } from './shop.js'

/** Opens a stream, and reads it only when asked. */
export async function streamOf({ handle }, body = {}) {
  const headers = { 'Content-Type': 'application/json' }
  const response = await handle(
    new Request('http://localhost/api/live', { method: 'POST', headers, body: JSON.stringify(body) }),
  )
  const reader = response.body.getReader()
  onTestFinished(() => reader.cancel())
  const event = async () => {
    const { value } = await reader.read()
    return value && JSON.parse(Buffer.from(value).toString().slice('data: '.length))
  }
  return {
    first: await event(),
    /** The next notices, as pairs of a table and its keys, or undefined at the end of the stream. */
    async next() {
      let next = await event()
      while (next?.notices.length === 0) next = await event()
      return next?.notices.map(({ table, keys }) => [table, keys])
    },
  }
}

export function liveContract(bench) {
  const open = (live = {}) => bench().site(shop, { rows: shopRows, live })
  const freight = (ID, Freight) => update('Orders', { ID }, { Freight })

  describe('live updates', () => {
    test('a stream past the limit is told to try later', async () => {
      const site = await open({ maxStreams: 1 })
      await streamOf(site)
      const { status, headers } = await site.post('/live', {})
      expect([status, headers.get('Retry-After')]).toEqual([503, '1'])
    })

    test('a save names its rows and those of its cascades, and a refused one names none', async () => {
      const site = await open()
      const stream = await streamOf(site)
      expect((await site.save([freight(3, '1'), remove('Products', { ID: 1 })])).status).toBe(422)
      await site.save([remove('Orders', { ID: 1 })])
      expect(Object.fromEntries(await stream.next())).toEqual({
        Orders: [[1]],
        Lines: expect.arrayContaining([
          [1, 1],
          [1, 2],
        ]),
        Notes: [[1, 1, 1]],
      })
      await site.save([update('Customers', { Code: 'BOLT' }, { Code: 'BELT' })])
      expect(Object.fromEntries(await stream.next())).toMatchObject({
        Customers: [['BOLT'], ['BELT']],
        Orders: undefined,
      })
    })

    test('a caller hears only of rows that they may read, or could before', async () => {
      const site = await open()
      const stream = await streamOf(site.as({ Orders: { read: 'Seller = 1', hidden: ['Seller'] } }))
      await site.save([freight(2, '1'), remove('Orders', { ID: 3 }), insert('Products', { Name: 'Rye' })])
      await site.save([update('Orders', { ID: 1 }, { Seller: 2 })])
      expect(await stream.next()).toEqual([['Orders', [[1]]]])
      await site.save([remove('Orders', { ID: 1 }), update('Orders', { ID: 2 }, { Seller: 1 })])
      expect(await stream.next()).toEqual([['Orders', [[2]]]])
      await site.save([remove('Orders', { ID: 2 })])
      expect(await stream.next()).toEqual([['Orders', [[2]]]])
    })

    test('rows that enter a filter with their parent are named, though no save wrote them', async () => {
      const site = await open()
      const grants = { Orders: { read: 'Seller = 1' }, Lines: { read: 'Parent(OrderLines).Seller = 1' } }
      const stream = await streamOf(site.as(grants))
      await site.save([freight(1, '2')])
      expect(await stream.next()).toEqual([['Orders', [[1]]]])
      await site.save([update('Orders', { ID: 2 }, { Seller: 1 })])
      expect(await stream.next()).toEqual([
        ['Orders', [[2]]],
        ['Lines', undefined],
      ])
    })

    test('grants are asked for again, and signing out ends the stream', async () => {
      const site = await open({ authorizeInterval: 5 })
      let grants: object | null = { Orders: { read: true } }
      const stream = await streamOf(site.client({ authorize: () => grants }))
      grants = { Orders: { read: 'Seller = 1' } }
      expect(await stream.next()).toEqual([['Orders', undefined]])
      grants = null
      expect(await stream.next()).toBeUndefined()
    })

    test('a save far past the size of a NOTIFY names its rows, and a very large one its table', async () => {
      const site = await open()
      const stream = await streamOf(site)
      const customers = (count, mark) =>
        Array.from({ length: count }, (_, i) =>
          insert('Customers', { Code: `${mark}${i}`.padEnd(8, '.'), Name: 'x' }),
        )
      await site.save(customers(1000, 'a'))
      expect((await stream.next())[0][1]).toHaveLength(1000)
      await site.save(customers(1001, 'b'))
      expect(await stream.next()).toEqual([['Customers', undefined]])
    })

    test('nothing is kept for a client that does not read, beyond the history', async () => {
      const site = await open({ keptSaves: 2 })
      const reader = site.as({ Orders: { read: true } })
      const stalled = await streamOf(reader)
      for (const id of [1, 2]) await site.save([freight(id, '5')])
      const { position } = await site.query('Orders')
      await site.save([freight(3, '5')])
      expect(await stalled.next()).toEqual([['Orders', undefined]])
      expect(await site.run('select count(*)::int4 as n from rowbind_changes')).toEqual([{ n: 2 }])
      expect(await (await streamOf(reader, { after: position })).next()).toEqual([['Orders', [[3]]]])
      const restored = await streamOf(reader, { after: position + 100 })
      expect(restored.first).toEqual({ position: position + 1, notices: [{ table: 'Orders' }] })
    })

    test("the application's own Kysely instance is polled", async () => {
      const site = await open({ pollInterval: 5 })
      const stream = await streamOf(site.client({ db: bench().through({}) }))
      await site.save([freight(1, '5')])
      expect(await stream.next()).toEqual([['Orders', [[1]]]])
    })

    test('it is off unless asked for, and refuses slips', async () => {
      const site = await bench().site(shop, { rows: shopRows })
      await site.save([freight(1, '5')])
      expect(await site.run(`select to_regclass('rowbind_live')::text as found`)).toEqual([{ found: null }])
      expect(await site.post('/live', {})).toMatchObject({ status: 404 })
      expect(await site.client({ live: true }).post('/live', { after: 'x' })).toMatchObject({ status: 400 })
      expect(await site.client({ live: true, authorize: () => null }).post('/live', {})).toMatchObject({
        status: 401,
      })
      expect(() => site.client({ live: { keptSaves: 0 } })).toThrow(/live\.keptSaves/)
    })
  })
}
