import type { Kysely } from 'kysely'
import { EVENT_STREAM } from '../../protocol/contract.js'
import { RowbindError } from '../../values/contract.js'
import { driverOf } from '../database/driver.js'
import { listenAt } from '../database/remote.js'
import { Signals } from '../database/signals.js'
import { asRefusal, Refusal } from '../problems.js'
import { malformed, type Unchecked } from '../request-body.js'
import type { RequestContext } from '../request-context.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import { Hub } from './hub.js'
import { Journal } from './journal.js'
import { type Caller, everything, LiveStream, type StreamParts } from './stream.js'

/** How a handler serves live updates. Times are in milliseconds. */
export interface LiveOptions {
  /** A `postgres://` URL on which to LISTEN, for a `db` that is not from `openDatabase`, or is behind a pooler. */
  readonly listenUrl?: string
  /** How often to look for saves while there is no LISTEN. Defaults to 1,000. */
  readonly pollInterval?: number
  /** How long a stream goes on with the grants that it has. Defaults to 15,000. */
  readonly authorizeInterval?: number
  /** How many saves are kept for clients that catch up. Defaults to 1,000. */
  readonly keptSaves?: number
  /** How many streams one handler keeps open. Any more are told to try later. Defaults to 10,000. */
  readonly maxStreams?: number
}

function checked({ listenUrl, ...given }: LiveOptions): Required<Omit<LiveOptions, 'listenUrl'>> {
  if (listenUrl !== undefined && !/^postgres(?:ql)?:\/\//i.test(listenUrl))
    throw new RowbindError('Argument', 'live.listenUrl must be a postgres:// URL.')
  const settings = { pollInterval: 1_000, authorizeInterval: 15_000, keptSaves: 1_000, maxStreams: 10_000 }
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(settings, name)) throw new RowbindError('Argument', `live has no option '${name}'.`)
    if (value === undefined) continue
    if (!Number.isInteger(value) || value < 1 || value >= 2 ** 31)
      throw new RowbindError('Argument', `live.${name} must be a whole number from 1 to 2,147,483,647.`)
    settings[name as keyof typeof settings] = value
  }
  return settings
}

/** A handler's side of live updates. It touches the database only while a request or a stream needs it. */
export class LiveServer {
  readonly journal: Journal
  private readonly parts: StreamParts
  private readonly maxStreams: number

  constructor(
    db: Kysely<unknown>,
    catalogs: CatalogCache,
    databaseSchema: string | undefined,
    options: LiveOptions,
  ) {
    const { pollInterval, authorizeInterval, keptSaves, maxStreams } = checked(options)
    this.maxStreams = maxStreams
    const signals = options.listenUrl ? new Signals(listenAt(options.listenUrl)) : driverOf(db)?.signals
    const journal = (this.journal = new Journal(db, catalogs, databaseSchema, keptSaves))
    this.parts = { catalogs, journal, hub: new Hub(journal, signals, pollInterval), authorizeInterval }
  }

  async open(context: RequestContext, body: Unchecked, caller: Caller): Promise<Response> {
    const given = body.after ?? undefined
    if (given !== undefined && !Number.isSafeInteger(given))
      throw asRefusal(malformed('after', 'the position of a query or an event', given))
    const latest = await this.journal.catchUp()
    if (this.parts.hub.size >= this.maxStreams)
      throw new Refusal('Unavailable', `The server has as many live streams as it takes: ${this.maxStreams}.`)
    const after = (given as number | undefined) ?? latest
    const first = after > latest ? everything(context) : []
    const stream = new LiveStream(this.parts, caller, context, Math.min(after, latest), first)
    return new Response(stream.body, {
      headers: {
        'Content-Type': EVENT_STREAM,
        // Compression and proxies would otherwise hold events back.
        'Cache-Control': 'no-store, no-transform',
        'X-Accel-Buffering': 'no',
        'X-Content-Type-Options': 'nosniff',
      },
    })
  }
}
