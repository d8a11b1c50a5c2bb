import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, readdir, rm, utimes, writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { sql } from 'kysely'
import { openDatabase } from 'rowbind/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openEmptyDatabase } from '../../../test/empty-database.js'
import { POSTGRES_URL } from '../testing/databases.js'
import { lockFolder } from './folder-lock.js'
import { loadDriver } from './load-driver.js'

async function newFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'rowbind-'))
  onTestFinished(() => rm(folder, { recursive: true, force: true }))
  return folder
}

test('a folder is locked while it is open, and keeps its commits when its process is killed', async () => {
  const folder = await newFolder()
  // What a kill during the very first start leaves behind.
  await writeFile(join(folder, 'rowbind-unfinished'), '')
  await writeFile(join(folder, 'PG_VERSION'), '')
  const program = `
    import { openDatabase } from ${JSON.stringify(new URL('./open-database.ts', import.meta.url).href)}
    const db = await openDatabase(process.argv[1])
    await db.schema.createTable('t').addColumn('n', 'integer').execute()
    await db.insertInto('t').values({ n: 7 }).execute()
    console.log('ready')
    process.stdin.resume()`
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program, folder], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  await once(child.stdout, 'data')
  await expect(openDatabase(folder)).rejects.toThrow(`is in use by process ${child.pid}.`)
  child.kill('SIGKILL')
  await once(child, 'exit')

  const db = await openDatabase(folder)
  expect((await db.updateTable('t').set({ n: 8 }).where('n', '=', 7).executeTakeFirst()).numUpdatedRows).toBe(
    1n,
  )
  await expect(openDatabase(folder)).rejects.toThrow('is in use')
  await db.destroy()
  expect((await readdir(folder)).filter((name) => name.startsWith('rowbind'))).toEqual([])
})

test('a shared database is one instance, in every copy of the module, until it is destroyed', async () => {
  vi.stubEnv('NEXT_RUNTIME', 'nodejs')
  onTestFinished(() => void vi.unstubAllEnvs())
  await expect(openDatabase('')).rejects.toThrow('A database is')
  const target = POSTGRES_URL ?? ':memory:'
  const db = await openDatabase(target)
  vi.resetModules()
  const copy = await import('./open-database.js')
  expect(await copy.openDatabase(target)).toBe(db)
  await db.destroy()
  expect(globalThis[Symbol.for('rowbind.databases')].size).toBe(0)
})

test('text with no parameters may be a script, and a missing address is called so', async () => {
  const db = await openEmptyDatabase()
  onTestFinished(() => db.destroy())
  const script = `create table t (x text); insert into t values ('a; b'); select x from t`
  expect((await sql.raw(script).execute(db)).rows).toEqual([{ x: 'a; b' }])
  expect((await sql.raw(`delete from t where x = 'a; b'`).execute(db)).numAffectedRows).toBe(1n)
  await expect(openDatabase(undefined)).rejects.toThrow('None was given')
})

test('of several that lock at once, at most one wins', async () => {
  const folder = await newFolder()
  const results = await Promise.allSettled([1, 2, 3].map(() => lockFolder(folder)))
  const winners = results.filter(({ status }) => status === 'fulfilled')
  expect(winners.length).toBeLessThanOrEqual(1)
  await winners[0]?.value()
  expect(await readdir(folder)).toEqual([])
})

test('a lock from another machine holds until it falls silent', async () => {
  const folder = await newFolder()
  const claim = join(folder, 'rowbind-lock.elsewhere.1.unknown.x')
  await writeFile(claim, '')
  await expect(lockFolder(folder)).rejects.toThrow('another machine or container')
  await utimes(claim, 0, 0)
  await (
    await lockFolder(folder)
  )()
  expect(await readdir(folder)).toEqual([])
})

test('a folder that is not a database is left as it is', async () => {
  const folder = await newFolder()
  await writeFile(join(folder, 'notes.txt'), '')
  await expect(openDatabase(folder)).rejects.toThrow(/^The folder .* is not a database[^\n]*$/)
  await expect(openDatabase(join(folder, 'notes.txt'))).rejects.toThrow('it is a file, not a folder')
  expect(await readdir(folder)).toEqual(['notes.txt'])
})

test('a server that hangs up, or a faulty address, gets one line without the password', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const place = `127.0.0.1:${server.address().port}`
  await expect(openDatabase(`postgres://me:hunter2@${place}/shop`)).rejects.toThrow(
    `Cannot connect to PostgreSQL at ${place}/shop: `,
  )
  for (const target of [
    `postgres://me:hunter2@${place}/shop`,
    `postgresql://${place}/shop?password=hunter2`,
    `postgres://me:x/hunter2@${place}`,
    `mysql://me:hunter2@${place}`,
    '',
    undefined,
  ]) {
    const error = await openDatabase(target).catch((caught) => caught)
    expect(error.message).toMatch(/^[^\n]+$/)
    expect(`${error.stack} ${JSON.stringify(error.cause)}`).not.toContain('hunter2')
  }
})

test('a missing driver is named, with the command that installs it', async () => {
  const name = 'no-such-driver'
  await expect(loadDriver(name, 'This', () => import(name))).rejects.toThrow(
    'This needs the package no-such-driver. Run: npm install no-such-driver',
  )
})

test.runIf(POSTGRES_URL)('an idle connection that breaks is replaced', async () => {
  const [db, other] = [await openDatabase(POSTGRES_URL), await openDatabase(POSTGRES_URL)]
  const backend = async () => (await sql`select pg_backend_pid() as pid`.execute(db)).rows[0].pid
  const first = await backend()
  await sql`select pg_terminate_backend(${first}, 5000)`.execute(other)
  await vi.waitFor(async () => expect(await backend()).not.toBe(first))
  await Promise.all([db.destroy(), other.destroy()])
})
