import type { Kysely } from 'kysely'
import { RowbindError } from '../../values/contract.js'
import { openEmbedded } from './embedded.js'
import { loadDriver } from './load-driver.js'
import { openRemote } from './remote.js'
import type { ListeningPool } from './signals.js'

/** Lets a query name any table and column. */
type UntypedTables = Record<string, Record<string, unknown>>

function openPool(target: string): Promise<ListeningPool> {
  if (typeof target === 'string') {
    if (/^\s*postgres(?:ql)?:\/\//i.test(target)) return openRemote(target.trim())
    if (target === ':memory:') return openEmbedded(undefined)
    // A mistyped address must not become a folder with a password in its name.
    if (target.trim() !== '' && !/:\/\/|^\s*postgres(?:ql)?:|\b(?:host|password)=/i.test(target))
      return openEmbedded(target)
  }
  throw new RowbindError('Argument', "A database is a postgres:// URL, the path of a folder, or ':memory:'.")
}

/**
 * Opens PostgreSQL at a `postgres://` URL, or embedded PGlite in a folder or in `':memory:'`. Close it with
 * `destroy()`.
 */
export async function openDatabase<Tables = UntypedTables>(target: string): Promise<Kysely<Tables>> {
  const { kyselyOn } = await loadDriver('kysely', 'Opening a database', () => import('./kysely-on.js'))
  const db = kyselyOn<Tables>(await openPool(target))
  // Kysely closes only a pool that it has used.
  await db.connection().execute(async () => {})
  return db
}
