import type { Kysely } from 'kysely'
import { entryOf, RowbindError } from '../../values/contract.js'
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
  // Any other text may hold a password, so it is not repeated.
  const got = target === undefined || target === '' ? ' None was given: is its environment variable set?' : ''
  throw new RowbindError(
    'Argument',
    `A database is a postgres:// URL, the path of a folder, or ':memory:'.${got}`,
  )
}

/** How a database is opened. */
export interface OpenDatabaseOptions {
  /**
   * Gives every caller in this process the same instance, until it is destroyed. That is the default under Next.js,
   * which runs a module once for pages, once for routes, and again at each hot reload.
   */
  readonly shared?: boolean
}

/** It is on the global object, since each bundle of an application has its own copy of this module. */
const SHARED = Symbol.for('rowbind.databases')

async function open<Tables>(target: string, onEnd?: () => void): Promise<Kysely<Tables>> {
  const { kyselyOn } = await loadDriver('kysely', 'Opening a database', () => import('./kysely-on.js'))
  const pool = await openPool(target)
  const db = kyselyOn<Tables>({ ...pool, end: () => pool.end().finally(onEnd) })
  // Kysely closes only a pool that it has used.
  await db.connection().execute(async () => {})
  return db
}

/**
 * Opens PostgreSQL at a `postgres://` URL, or embedded PGlite in a folder or in `':memory:'`. Close it with
 * `destroy()`.
 */
export function openDatabase<Tables = UntypedTables>(
  target: string,
  { shared = Boolean(process.env.NEXT_RUNTIME) }: OpenDatabaseOptions = {},
): Promise<Kysely<Tables>> {
  if (!shared) return open(target)
  const opened = ((globalThis as { [SHARED]?: Map<string, Promise<unknown>> })[SHARED] ??= new Map())
  const forget = (): void => void opened.delete(target)
  const begin = (): Promise<unknown> =>
    open(target, forget).catch((error: unknown) => (forget(), Promise.reject(error)))
  return entryOf(opened, target, begin) as Promise<Kysely<Tables>>
}
