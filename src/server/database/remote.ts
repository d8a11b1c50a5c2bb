import { RowbindError } from '../../values/contract.js'
import { loadDriver } from './load-driver.js'
import { CHANNEL, type Listen, type ListeningPool } from './signals.js'

const CONNECT_TIMEOUT = 10_000

/** The comment lets Next.js build an application that has not installed it. */
const loadPg = () => loadDriver('pg', 'A PostgreSQL server', () => import(/* turbopackOptional: true */ 'pg'))

/** The address without its user, password and parameters. */
function shownAddress(url: string): string {
  const afterUser = url.slice(Math.max(url.lastIndexOf('@') + 1, url.indexOf('//') + 2))
  // An @ in a parameter leaves no telling where a password ends.
  return /\?.*@/.test(url) ? 'the given address' : afterUser.replace(/[?#].*/s, '')
}

function reasonOf(error: unknown): string {
  // Node reports each address of a host that it tried, under an error with no message of its own.
  const { message } = (error instanceof AggregateError ? error.errors[0] : error) as Error
  return String(message).replace(/\s+/g, ' ').replace(/\.$/, '')
}

/** It has a connection of its own, which takes none from the pool and cannot keep the pool from ending. */
export function listenAt(url: string): Listen {
  return async (onSignal, onLost) => {
    const { default: pg } = await loadPg()
    const client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_TIMEOUT,
      keepAlive: true,
    })
    const stop = (): void => void client.end().catch(() => {})
    client.on('error', onLost).on('end', onLost).on('notification', onSignal)
    try {
      await client.connect()
      await client.query(`listen ${CHANNEL}`)
      return stop
    } catch (error) {
      stop()
      throw error
    }
  }
}

export async function openRemote(url: string): Promise<ListeningPool> {
  const { default: pg } = await loadPg()
  if (/\/\/[^@]*[/?#].*@/.test(url.replace(/\?[\w-]+=.*/, ''))) {
    throw new RowbindError(
      'Argument',
      'The database URL is malformed. Percent-encode any /, ? or # in its password.',
    )
  }
  const settings = { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT }
  const [pool, spare] = [new pg.Pool(settings), new pg.Pool({ ...settings, max: 1 })]
  // Unheard, a broken connection's error would end the process. The pool drops it, and any query on it fails.
  for (const each of [pool, spare]) {
    each.on('error', () => {})
    each.on('connect', (client) => client.on('error', () => {}))
  }
  try {
    await pool.query('select 1')
    return {
      connect: () => pool.connect(),
      end: async () => void (await Promise.all([pool.end(), spare.end()])),
      listen: listenAt(url),
      interrupt: async (statement) => void (await spare.query(statement)),
    }
  } catch (error) {
    await pool.end()
    // The cause is left out, since that of a malformed URL holds the URL.
    throw new RowbindError(
      'Unavailable',
      `Cannot connect to PostgreSQL at ${shownAddress(url)}: ${reasonOf(error)}.`,
    )
  }
}
