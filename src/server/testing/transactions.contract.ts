import { sql } from 'kysely'
import { RowbindError } from 'rowbind'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { insert, remove, update } from './databases.js'
import { shop, shopRows } from './shop.js'

const DAY = 24 * 60 * 60 * 1000
const newOrder = [insert('Orders', { ID: -1 })]

export function transactionsContract(bench) {
  const open = (options = {}) => bench().site(shop, { rows: shopRows, ...options })

  describe('an idempotency key', () => {
    test('replays its answer from any handler, also when the repeats arrive at once', async () => {
      const site = await open()
      const key = createIdempotencyKey()
      const answers = await Promise.all([1, 2, 3, 4].map(() => site.client().save(newOrder, { key })))
      for (const { rows } of answers) expect(rows).toMatchObject([{ ID: 4 }])
      expect(answers.filter(({ headers }) => headers.get('Idempotency-Replayed'))).toHaveLength(3)
      expect(await site.save([insert('Orders', { ID: -2 })], { key })).toMatchObject({
        status: 422,
        code: 'KeyReused',
      })
      expect(await site.read('Orders')).toHaveLength(4)
    })

    test('belongs to its caller', async () => {
      const { save } = await open({ identify: (request) => request.headers.get('X-User') })
      const key = createIdempotencyKey()
      const idFor = async (user) => (await save(newOrder, { key, headers: { 'X-User': user } })).rows[0].ID
      expect([await idFor('a'), await idFor('b'), await idFor('a')]).toEqual([4, 5, 4])
    })

    test('keeps a refused save refused, when a late copy could succeed', async () => {
      const { save } = await open()
      const key = createIdempotencyKey()
      const changes = [insert('Products', { Name: 'Oil' })]
      expect((await save(changes, { key })).code).toBe('Constraint')
      await save([remove('Products', { ID: 3 })])
      expect(await save(changes, { key })).toMatchObject({ code: 'Constraint', settled: true })
    })

    test('is never run again once its record is gone, even by a server that keeps records longer', async () => {
      const site = await open({ limits: { keyLifetime: DAY } })
      const key = createIdempotencyKey()
      await site.save(newOrder, { key })
      vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * DAY })
      onTestFinished(() => void vi.useRealTimers())
      const expired = await site.save(newOrder, { key })
      expect(expired).toMatchObject({ status: 410, code: 'KeyExpired', serverTime: Date.now() })
      expect(expired.settled).toBeUndefined()
      expect(await site.run('select * from rowbind_saves')).toEqual([])
      expect((await site.client({ limits: {} }).save(newOrder, { key })).code).toBe('KeyExpired')
      expect(
        (await site.save(newOrder, { key: createIdempotencyKey(Date.now() + 2 * DAY) })).detail,
      ).toContain('clock')
      expect((await site.save(newOrder, { key: crypto.randomUUID() })).code).toBe('BadRequest')
      expect(await site.read('Orders')).toHaveLength(4)
    })
  })

  describe('hooks', () => {
    test('see whole rows, set columns and write in the same transaction', async () => {
      const site = await open()
      const { save } = site.client({
        authorize: () => ({
          Orders: { read: true, write: 'Seller = 2', readOnly: ['Seller'], hidden: ['Placed'] },
        }),
        beforeSave({ changes }) {
          for (const change of changes) if (change.op === 'insert') change.values.Seller = 2
          expect(changes[1].before.Placed).toBe('2026-03-02')
        },
        async afterSave({ changes, transaction }) {
          await transaction
            .withSchema(site.home)
            .updateTable('Orders')
            .set({ Freight: '7' })
            .where('ID', '=', changes[0].after.ID)
            .execute()
        },
      })
      const { rows } = await save([...newOrder, update('Orders', { ID: 2 }, { Freight: '1' })])
      expect(rows).toMatchObject([{ ID: 4, Seller: 2, Freight: '7' }, { Freight: '1' }])
    })

    test('refuse a row or the whole save, which undoes everything', async () => {
      const site = await open()
      const refused = await site
        .client({ afterSave: ({ changes }) => changes[0].refuse('Over the limit.', 'Freight') })
        .save(newOrder)
      expect(refused).toMatchObject({
        status: 422,
        issues: [{ change: 0, code: 'Validation', column: 'Freight', message: 'Over the limit.' }],
      })
      const beforeSave = () => Promise.reject(new RowbindError('Validation', 'The books are closed.'))
      expect(await site.client({ beforeSave }).save(newOrder)).toMatchObject({
        status: 422,
        detail: 'The books are closed.',
      })
      expect(await site.read('Orders')).toHaveLength(3)
    })

    test('that fail give the client an id, and the log the rest', async () => {
      const onError = vi.fn()
      const { save, read } = await open({
        onError,
        afterSave: ({ transaction }) => sql`select secret from vault`.execute(transaction),
      })
      const answer = await save(newOrder)
      expect(answer).toMatchObject({ status: 500, code: 'Internal', settled: true })
      expect(JSON.stringify(answer)).not.toMatch(/secret|vault|\.ts/)
      expect(onError.mock.calls).toMatchObject([
        [{ message: expect.stringContaining('vault') }, { errorId: answer.errorId }],
      ])
      expect(await read('Orders')).toHaveLength(3)
    })
  })

  describe('a deadlock', () => {
    test('is retried, and leaves the key free if it never clears', async () => {
      let failures = 2
      const collide = sql`do $$ begin raise sqlstate '40P01'; end $$`
      const { save, read } = await open({
        afterSave: ({ transaction }) => (failures-- > 0 ? collide.execute(transaction) : undefined),
      })
      expect((await save(newOrder)).status).toBe(200)
      failures = Infinity
      const key = createIdempotencyKey()
      const busy = await save(newOrder, { key })
      expect([busy.status, busy.settled, busy.headers.get('Retry-After')]).toEqual([503, undefined, '1'])
      failures = 0
      expect((await save(newOrder, { key })).status).toBe(200)
      expect(await read('Orders')).toHaveLength(5)
    })

    test('between two real transactions ends with both saved', async ({ skip }) => {
      skip(bench().target === ':memory:', 'PGlite has one connection')
      const site = await open()
      let arrivals = 0
      let meet
      const met = new Promise((resolve) => (meet = resolve))
      const { save } = site.client({
        async beforeSave({ changes, transaction }) {
          if (++arrivals === 2) meet()
          await met
          await transaction
            .withSchema(site.home)
            .selectFrom('Orders')
            .selectAll()
            .where('ID', '=', 3 - changes[0].before.ID)
            .forUpdate()
            .execute()
        },
      })
      const answers = await Promise.all(
        [1, 2].map((ID) => save([update('Orders', { ID }, { Freight: '5' })])),
      )
      expect(answers.map(({ status }) => status)).toEqual([200, 200])
      expect(arrivals).toBeGreaterThan(2)
    })
  })

  test('a statement that waits too long ends its query or its save, and the next save goes through', async ({
    skip,
  }) => {
    skip(bench().target === ':memory:', 'PGlite has no timers')
    const site = await open()
    const { save, query } = site.client({ limits: { maxStatementTime: 500 } })
    const changes = [update('Orders', { ID: 1 }, { Freight: '5' })]
    const tooSlow = { status: 400, code: 'LimitExceeded', limit: { name: 'maxStatementTime', value: 500 } }
    await site.save([])
    await bench()
      .db.transaction()
      .execute(async (other) => {
        await sql`lock table ${sql.id(site.home, 'Orders')}`.execute(other)
        expect(await Promise.all([query('Orders'), save(changes)])).toMatchObject([
          tooSlow,
          { ...tooSlow, settled: true },
        ])
      })
    expect((await site.save(changes)).status).toBe(200)
  })

  test('a connection lost in the middle of a save leaves it unsettled, and a repeat succeeds', async ({
    skip,
  }) => {
    skip(bench().target === ':memory:', 'PGlite has no connection to lose')
    let losses = 1
    const hangUp = sql`select pg_terminate_backend(pg_backend_pid())`
    const { save, read } = await open({
      afterSave: ({ transaction }) => (losses-- > 0 ? hangUp.execute(transaction) : undefined),
    })
    const key = createIdempotencyKey()
    const lost = await save(newOrder, { key })
    expect([lost.status, lost.settled]).toEqual([503, undefined])
    expect((await save(newOrder, { key })).status).toBe(200)
    expect(await read('Orders')).toHaveLength(4)
  })
}
