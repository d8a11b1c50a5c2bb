// Writes this folder's fixtures with a built release: node --import tsx test/released/record.ts DIST DATABASE_URL
// The database must be an empty one in PostgreSQL, and pg_dump must be on PATH.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { MemoryBrowser } from '../memory-storage.js'
import { protocolBackend } from '../model/backends.js'
import { depot } from '../model/depot.js'

const [dist, url] = process.argv.slice(2) as [string, string]
const { Binding, BindingSource, DataSet, Drafts, RestAdapter } = await import(`${dist}/index.js`)
const { allowAll, createDataHandler, createTables, openDatabase } = await import(`${dist}/server/index.js`)
const write = (name: string, text: string) => writeFileSync(new URL(name, import.meta.url), text)

const db = await openDatabase(url)
await createTables(db, depot, { live: true })
const handle = createDataHandler({
  db,
  schema: depot,
  authorize: allowAll,
  live: true,
  identify: () => 'ann',
})
const exchanges: object[] = []
let losesReply = false
async function fetch(address: string, init: RequestInit) {
  const response = await handle(new Request(address, init))
  const key = new Headers(init.headers).get('Idempotency-Key')
  const { status } = response
  exchanges.push({ url: address, key, request: init.body, status, reply: await response.clone().json() })
  if (losesReply) throw new TypeError('fetch failed')
  return response
}
const backend = protocolBackend(db, fetch)
await backend.reset()

async function openPage() {
  const set = new DataSet(depot)
  const adapter = new RestAdapter(set, { ...backend.options(fetch), retry: { attempts: 1 } })
  await adapter.fill('Teams', { include: [{ relation: 'TeamJobs', include: ['JobTasks'] }] })
  await adapter.fill('People', { filter: "Name LIKE 'person*'", sort: 'Name DESC' })
  return { set, adapter, ...set.tables }
}

const [page, stale] = [await openPage(), await openPage()]
page.Teams.find('B').Code = 'C'
page.Tasks.find(1, 2).delete()
await page.adapter.save()
stale.Tasks.find(1, 2).Note = 'too late'
await stale.adapter.save().catch(() => {})

const browser = new MemoryBrowser()
const drafts = new Drafts(page.adapter, 'depot')
drafts.storage = browser.open()
drafts.start()
page.Tasks.add({ Job: page.Jobs.add({ Team: 'A', Tag: 'sent job' }).ID, No: 1, Tag: 'sent task' })
losesReply = true
await page.adapter.save().catch(() => {})
page.Jobs.add({ Team: 'C', Tag: 'unsent job' })
page.Jobs.find(3).delete()
page.People.find(2).Note = 'changed'
new Binding(new BindingSource(page.set, 'Jobs', { sort: 'Tag' }), 'Name').setText('half typ')
await drafts.flush()

const stored = Object.fromEntries([...browser.drafts].map(([id, parts]) => [id, Object.fromEntries(parts)]))
write('drafts.json', JSON.stringify(stored, null, 2))
write('exchanges.json', JSON.stringify(exchanges, null, 2))
const dump = String(execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url]))
write('database.sql', dump.replace(/^(--|\\|SET |SELECT pg_catalog\.set_config).*\n|^\n/gm, ''))
await db.destroy()
