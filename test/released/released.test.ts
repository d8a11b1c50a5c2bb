import { readFileSync } from 'node:fs'
import { sql } from 'kysely'
import { allowAll, createDataHandler, createTables } from 'rowbind/server'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { openEmptyDatabase } from '../empty-database.js'
import { MemoryBrowser } from '../memory-storage.js'
import { protocolBackend } from '../model/backends.js'
import { depot } from '../model/depot.js'
import { Page } from '../model/page.js'

// The files here were written by version 0.1.0, through record.ts, and must never be edited.
const read = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8')
const exchanges = JSON.parse(read('exchanges.json'))
const db = await openEmptyDatabase()
afterAll(() => db.destroy())
beforeEach(async () => {
  await sql`drop schema public cascade`.execute(db)
  await sql`create schema public`.execute(db)
})

function serve() {
  // The recorded keys grow older every day.
  const limits = { keyLifetime: Date.now() }
  const handle = createDataHandler({
    db,
    schema: depot,
    authorize: allowAll,
    live: true,
    identify: () => 'ann',
    limits,
  })
  return protocolBackend(db, (url, init) => handle(new Request(url, init)))
}

async function restoreDatabase() {
  await sql.raw(`do $block$ begin execute $dump$${read('database.sql')}$dump$; end $block$`).execute(db)
}

const post = (backend, { url, key, request }) =>
  backend.send(url, {
    method: 'POST',
    body: request,
    headers: { 'Content-Type': 'application/json', ...(key && { 'Idempotency-Key': key }) },
  })

test("a released client's requests get the answers that they got", async () => {
  await createTables(db, depot, { live: true })
  const backend = serve()
  await backend.reset()
  for (const exchange of exchanges) {
    const response = await post(backend, exchange)
    const reply = { ...exchange.reply, ...(exchange.reply.position && { position: expect.any(Number) }) }
    expect({ status: response.status, reply: await response.json() }).toMatchObject({
      status: exchange.status,
      reply,
    })
  }
})

test("a released server's tables still give each save its recorded answer", async () => {
  await restoreDatabase()
  const backend = serve()
  const before = await backend.rows()
  for (const exchange of exchanges.filter(({ key }) => key)) {
    const response = await post(backend, exchange)
    expect([response.headers.get('Idempotency-Replayed'), await response.json()]).toEqual([
      'true',
      exchange.reply,
    ])
  }
  expect(await backend.rows()).toEqual(before)
})

test('a released draft opens whole, and its unanswered save is applied once', async () => {
  await restoreDatabase()
  const backend = serve()
  const browser = new MemoryBrowser()
  for (const [id, parts] of Object.entries(JSON.parse(read('drafts.json'))))
    browser.drafts.set(id, new Map(Object.entries(parts as object)))
  const page = new Page(backend, browser, { isLive: true, loads: 'all' })
  await page.load()
  expect([await page.restore(), page.box.getState().text]).toEqual([[], 'half typ'])
  await page.adapter.save()
  await page.crash()

  const { Jobs, Tasks, People } = await backend.rows()
  expect(Jobs.map(({ Tag, Team, Name }) => [Tag, Team, Name]).sort()).toEqual([
    ['job1', 'A', 'half typ'],
    ['job2', 'A', 'job2 name'],
    ['sent job', 'A', null],
    ['unsent job', 'C', null],
  ])
  expect([Tasks.map(({ Tag }) => Tag).sort(), People.find(({ ID }) => ID === 2)!.Note]).toEqual([
    ['sent task', 'task1'],
    'changed',
  ])
})
