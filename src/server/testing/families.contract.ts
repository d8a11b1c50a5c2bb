import { describe, expect, test } from 'vitest'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { insert, objectsOf, remove, update } from './databases.js'
import { streamOf } from './live.contract.js'
import { shop, shopRows } from './shop.js'

export function familiesContract(bench) {
  const open = (options = {}) => bench().site(shop, { rows: shopRows, ...options })

  test('an exclusive save is applied for one of two callers who send it at once', async () => {
    const { save, read } = await open({ identify: (request) => request.headers.get('X-User') })
    const key = createIdempotencyKey()
    const answers = await Promise.all(
      ['a', 'b'].map((user) =>
        save([insert('Orders', {})], { key, exclusive: true, headers: { 'X-User': user } }),
      ),
    )
    expect([answers.map(({ code }) => code).sort(), (await read('Orders')).length]).toEqual([
      ['KeyReused', undefined],
      4,
    ])
  })

  describe('a delete that names all its children', () => {
    const line = (Product) => remove('Lines', { Order: 1, Product })
    const order = { ...remove('Orders', { ID: 1 }), allChildren: ['OrderLines', 'NotOnTheServer'] }

    test('is in conflict with any other', async () => {
      const { save } = await open()
      expect((await save([line(1), order])).conflicts).toMatchObject([{ change: 1, theirs: { ID: 1 } }])
      expect((await save([line(1), line(2), order])).status).toBe(200)
    })

    test('tells nothing of one that the caller may not read', async () => {
      const all = { read: true, write: true }
      const { save } = (await open()).as({
        Orders: all,
        Notes: all,
        Lines: { read: 'Product = 1', write: true },
      })
      expect((await save([line(1), order])).status).toBe(200)
    })

    test('needs a list', async () => {
      expect((await (await open()).save([{ ...order, allChildren: 'OrderLines' }])).code).toBe('BadRequest')
    })
  })

  describe('a trace', () => {
    const rename = (from, Code) => update('Customers', { Code: from }, { Code })
    async function trace({ query }, ...rows) {
      const match = { columns: ['Code'], values: rows.map(({ Code }) => [Code]) }
      const answer = await query('Customers', { match, trace: rows })
      return answer.traced?.map((index) => objectsOf(answer)[index]?.Code ?? null) ?? answer.code
    }
    const [acme, bolt, core] = shopRows.Customers

    test('follows rows through changes of key, past another row in their place, and to their end', async () => {
      const site = await open({ live: true })
      const stream = await streamOf(site)
      for (const changes of [
        [rename('ACME', 'ONE'), rename('CORE', 'GONE')],
        [rename('ONE', 'TWO'), insert('Customers', { Code: 'ACME', Name: 'Other' })],
        [remove('Customers', { Code: 'GONE' })],
      ])
        expect((await site.save(changes)).status).toBe(200)
      expect(await stream.next()).toContainEqual(['Customers', [['ACME'], ['ONE'], ['CORE'], ['GONE']]])
      expect(await trace(site, acme, bolt, core, { Code: 'ACME', Name: 'Other' })).toEqual([
        'TWO',
        'BOLT',
        null,
        'ACME',
      ])
    })

    test('takes a row that was added again for the same one, whoever had its key before', async () => {
      const site = await open({ live: true })
      for (const change of [
        rename('CORE', 'ONE'),
        rename('ONE', 'CORE'),
        remove('Customers', { Code: 'CORE' }),
        insert('Customers', { Code: 'CORE', Name: 'Other' }),
      ])
        expect((await site.save([change])).status).toBe(200)
      expect(await trace(site, core)).toEqual(['CORE'])
    })

    test('follows a change of key in a save that is too large to list', async () => {
      const site = await open({ live: true })
      const many = Array.from({ length: 1000 }, (_, i) => insert('Customers', { Code: `N${i}`, Name: 'New' }))
      expect((await site.save([rename('CORE', 'NEW'), ...many])).status).toBe(200)
      expect(await trace(site, core)).toEqual(['NEW'])
    })

    test('has a counterpart that leaves out the rows which were moved to their keys', async () => {
      const site = await open({ live: true })
      await site.save([rename('CORE', 'ONE'), rename('BOLT', 'TWO')])
      await site.save([rename('TWO', 'SIX'), insert('Customers', { Code: 'TWO', Name: 'Other' })])
      const answer = await site.query('Customers', { unmoved: true })
      expect(objectsOf(answer).map(({ Code }) => Code)).toEqual(['ACME', 'TWO'])
      expect((await site.query('Customers', { unmoved: true, computed: ['1'] })).status).toBe(400)
    })

    test('does not begin or end at a row that the caller may not read', async () => {
      const site = await open({ live: true })
      await site.save([rename('CORE', 'NEW')])
      for (const read of ["Code <> 'CORE'", "Code <> 'NEW'"])
        expect(await trace(site.as({ Customers: { read } }), core)).toEqual([null])
    })

    test('is ignored without live updates, and refused if it is malformed', async () => {
      expect(await trace(await open(), acme)).toBeUndefined()
      const { query } = await open({ live: true })
      for (const given of ['ACME', ['ACME'], [{ Code: 'ACME', Credit: 'lots' }]])
        expect((await query('Customers', { trace: given })).status).toBe(400)
    })
  })
}
