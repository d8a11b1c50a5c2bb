import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import type { PGlite } from '@electric-sql/pglite'
import type { PostgresPoolClient } from 'kysely'
import { RowbindError } from '../../values/contract.js'
import { isClaim, lockFolder } from './folder-lock.js'
import { loadDriver } from './load-driver.js'
import { CHANNEL, type ListeningPool } from './signals.js'

/** Is there while a database is being made, so that one left half made can be told from one with data. */
const UNFINISHED = 'rowbind-unfinished'
const CLUTTER = ['.DS_Store', '.gitignore', '.gitkeep', 'Thumbs.db', 'desktop.ini', 'lost+found']

/** PGlite is one connection, so its users take turns. */
export function poolOf(database: PGlite, unlock?: () => Promise<void>): ListeningPool {
  const query = async (sql: string, parameters: readonly unknown[]): Promise<unknown> => {
    // As with `pg`, text that has no parameters may be a script of several statements, such as a migration.
    const isScript = parameters.length === 0 && /;\s*\S/.test(sql)
    const result = isScript ? (await database.exec(sql)).at(-1) : await database.query(sql, [...parameters])
    const { rows = [], command, rowCount } = result ?? {}
    return { rows, command, rowCount }
  }
  let lastTurn = Promise.resolve()
  const connect = async (): Promise<PostgresPoolClient> => {
    const previous = lastTurn
    let release!: () => void
    lastTurn = new Promise((done) => (release = done))
    await previous
    return { query: query as PostgresPoolClient['query'], release }
  }
  return {
    connect,
    // PGlite cannot stop a statement.
    interrupt: async () => {},
    async listen(onSignal) {
      const { release } = await connect()
      await database.query(`listen ${CHANNEL}`).finally(release)
      return database.onNotification((channel) => channel === CHANNEL && onSignal())
    },
    async end() {
      const { release } = await connect()
      try {
        await database.close()
      } finally {
        release()
        await unlock?.()
      }
    },
  }
}

async function contentsOf(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !isClaim(name) && !CLUTTER.includes(name))
  if (names.length === 0 || names.includes('PG_VERSION') || names.includes(UNFINISHED)) return names
  throw new RowbindError(
    'Argument',
    `The folder ${folder} is not a database, and has other files in it. Choose an empty or new folder.`,
  )
}

async function openFolder(
  folder: string,
  create: (folder: string) => Promise<PGlite>,
): Promise<ListeningPool> {
  await mkdir(folder, { recursive: true })
  await contentsOf(folder)
  const unlock = await lockFolder(folder)
  try {
    const names = await contentsOf(folder)
    if (names.length === 0 || names.includes(UNFINISHED)) {
      await writeFile(join(folder, UNFINISHED), '')
      for (const name of names) if (name !== UNFINISHED) await rm(join(folder, name), { recursive: true })
    }
    const database = await create(folder)
    await rm(join(folder, UNFINISHED), { force: true })
    return poolOf(database, unlock)
  } catch (error) {
    await unlock()
    throw error
  }
}

/** Without a path, the database is in memory. */
export async function openEmbedded(path: string | undefined): Promise<ListeningPool> {
  const { PGlite } = await loadDriver(
    '@electric-sql/pglite',
    'An embedded database',
    // It reads files beside its own, which a bundle would leave behind.
    () => import(/* webpackIgnore: true */ '@electric-sql/pglite'),
  )
  if (path === undefined) return poolOf(await PGlite.create())
  const folder = resolve(path)
  try {
    return await openFolder(folder, (dataDir) => PGlite.create(dataDir))
  } catch (cause) {
    if (cause instanceof RowbindError) throw cause
    const { code, message } = cause as NodeJS.ErrnoException
    const reason = code === 'EEXIST' ? 'it is a file, not a folder' : String(message).split('\n')[0]
    throw new RowbindError(
      'Unavailable',
      `Cannot open the database in ${folder}: ${reason}`.replace(/\.?$/, '.'),
      { cause },
    )
  }
}
