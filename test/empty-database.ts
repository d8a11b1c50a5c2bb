import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { PGlite } from '@electric-sql/pglite'
import { poolOf } from '../src/server/database/embedded.js'
import { kyselyOn } from '../src/server/database/kysely-on.js'

const MODULES = join(import.meta.dirname, '../node_modules')

/** Making a database takes several times as long as loading one, so it is made once for each release of PGlite. */
async function emptyDump() {
  const { version } = JSON.parse(await readFile(join(MODULES, '@electric-sql/pglite/package.json'), 'utf8'))
  const file = join(MODULES, `.cache/rowbind/pglite-${version}.tar`)
  if (!existsSync(file)) {
    const database = await PGlite.create()
    const dump = await database.dumpDataDir('none')
    await database.close()
    // Another test file may be doing the same, and must never read half a dump.
    const draft = `${file}.${randomUUID()}`
    await mkdir(dirname(file), { recursive: true })
    await writeFile(draft, new Uint8Array(await dump.arrayBuffer()))
    await rename(draft, file)
  }
  return new Blob([await readFile(file)])
}

/** What `openDatabase` gives for ':memory:', or for a new folder, but sooner. */
export async function openEmptyDatabase(folder?: string) {
  const database = await PGlite.create({ dataDir: folder, loadDataDir: await emptyDump() })
  const db = kyselyOn<Record<string, Record<string, unknown>>>(poolOf(database))
  await db.connection().execute(async () => {})
  return db
}
