import { once } from 'node:events'
import { getRequestListener, serve } from '@hono/node-server'
import express from 'express'
import { Hono } from 'hono'
import { allowAll, createDataHandler } from 'rowbind/server'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createIdempotencyKey } from '../../protocol/idempotency-key.js'
import { insert } from './databases.js'
import { shop, shopRows } from './shop.js'

const JSON_TYPE = { 'Content-Type': 'application/json; charset=utf-8' }

async function fetchFrom(server) {
  onTestFinished(() => void server.close().closeAllConnections())
  await once(server, 'listening')
  return (path, init) => fetch(`http://127.0.0.1:${server.address().port}${path}`, init)
}

/** As docs/server.md shows them. */
const MOUNTS = {
  Hono(handle) {
    const app = new Hono()
    app.all('/api/*', (c) => handle(c.req.raw))
    return fetchFrom(serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }))
  },
  Express(handle) {
    const app = express()
    app.all(/^\/api\//, getRequestListener(handle, { overrideGlobalObjects: false }))
    app.use(express.json())
    return fetchFrom(app.listen(0, '127.0.0.1'))
  },
  'a Next.js route'(handle) {
    const route = { POST: handle }
    return (path, init) =>
      route.POST(new Request(`http://localhost${path}`, init), {
        params: Promise.resolve({ action: path.slice(5) }),
      })
  },
}

export function httpContract(bench) {
  describe('the handler', () => {
    test.each(Object.keys(MOUNTS))('mounts in %s', async (name) => {
      const { handle } = await bench().site(shop, { rows: shopRows, limits: { maxBodyBytes: 1000 } })
      const send = await MOUNTS[name](handle)
      const post = (path, body) =>
        send(path, {
          method: 'POST',
          headers: { ...JSON_TYPE, 'Idempotency-Key': createIdempotencyKey() },
          body: JSON.stringify(body),
        })
      expect(
        await (await post('/api/save', { changes: [insert('Products', { Name: 'Açaí' })] })).json(),
      ).toEqual({ rows: [{ ID: 4, Name: 'Açaí' }] })
      expect(await (await post('/api/query', { table: 'Products', count: true })).json()).toMatchObject({
        count: 4,
      })
      const large = await post('/api/query', { filter: 'x'.repeat(200_000) })
      expect([large.status, large.headers.get('Content-Type'), (await large.json()).code]).toEqual([
        413,
        'application/problem+json',
        'LimitExceeded',
      ])
    })

    test('refuses other paths, methods, content types and bodies', async () => {
      const { handle, save, errors } = await bench().site(shop, {
        limits: { maxChanges: 2, maxBodyBytes: 1000 },
      })
      const status = async (path, init) =>
        (
          await handle(
            new Request(`http://localhost${path}`, { method: 'POST', headers: JSON_TYPE, ...init }),
          )
        ).status
      const body = '{"table":"Orders"}'
      expect(await status('/api/query?x=1', { body: `\ufeff${body}` })).toBe(200)
      expect(await status('/other/query', { body })).toBe(404)
      expect(await status('/api/save', { method: 'GET' })).toBe(405)
      for (const type of [
        'text/plain',
        'text/plain; application/json',
        'application/x-www-form-urlencoded',
        'application/jsonp',
      ])
        expect(await status('/api/save', { body, headers: { 'Content-Type': type } })).toBe(415)
      for (const bad of ['', '{', '[]', 'null', new Uint8Array([0x7b, 0xff, 0x7d])])
        expect(await status('/api/query', { body: bad })).toBe(400)
      const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(100)) })
      expect(await status('/api/save', { body: endless, duplex: 'half' })).toBe(413)
      expect(await save([{}, {}, {}])).toMatchObject({ status: 413, limit: { name: 'maxChanges', value: 2 } })
      expect((await save('all')).code).toBe('BadRequest')
      expect((await save([])).rows).toEqual([])
      expect(errors).toEqual([])
    })

    test('refuses faulty options at once', () => {
      const options = { db: bench().db, schema: shop, authorize: allowAll }
      expect(() => createDataHandler({ ...options, authorize: undefined })).toThrow(/allowAll/)
      expect(() => createDataHandler({ ...options, db: Promise.resolve() })).toThrow(/await openDatabase/)
      expect(() => createDataHandler({ ...options, limits: { maxRows: 1 } })).toThrow(/maxPageSize/)
      expect(() => createDataHandler({ ...options, tables: { Order: {} } })).toThrow(/Did you mean 'Orders'/)
      expect(() => createDataHandler({ ...options, tables: { Orders: { versionColumn: 'Total' } } })).toThrow(
        /stored column/,
      )
    })
  })
}
