import type { Read } from '../../data/contract.js'
import type { Connection } from '../connection.js'
import type { TransportQuery } from '../transport.js'
import { fetchTimed, type TimedPage } from './computed-values.js'

/** A request that is on its way. Whoever takes its answer closes its read. */
export interface Asked {
  readonly query: TransportQuery
  readonly read: Read
  readonly answer: Promise<TimedPage>
  /** The `next` of a long page, as soon as that is known. For any other page it never comes. */
  readonly next: Promise<unknown>
}

export function ask(connection: Connection, query: TransportQuery, signal: AbortSignal | undefined): Asked {
  const read = connection.journal.reads.open()
  let onNext!: (next: unknown) => void
  const next = new Promise((resolve) => (onNext = resolve))
  const answer = query.computed?.length
    ? fetchTimed(connection, query, signal)
    : connection.fetchByColumn(query, signal, onNext).then((page) => ({ page, moment: 0 }))
  return { query, read, answer, next }
}

/** Asks for a query's pages in turn. It runs one long page ahead, so that the server works while a page is taken in. */
export class PageRequests {
  private current: Asked | undefined
  private early: Asked | undefined

  constructor(
    private readonly connection: Connection,
    private readonly query: TransportQuery,
    private readonly signal: AbortSignal | undefined,
  ) {}

  first(count: boolean): Asked {
    return this.begin(ask(this.connection, { ...this.query, count }, this.signal))
  }

  /** The page that follows, unless the query has ended with `received` rows. */
  after(next: unknown, received: number): Asked | undefined {
    const limit = this.query.limit === undefined ? undefined : this.query.limit - received
    if (next === undefined || (limit !== undefined && limit <= 0)) return undefined
    // A page that was cut off and asked for again may have ended elsewhere.
    if (this.early && JSON.stringify(this.early.query.after) !== JSON.stringify(next)) this.dropEarly()
    return this.begin(this.early ?? this.askAfter(next, limit))
  }

  /** Forgets the page that was asked for ahead, and asks for none until the next begins. */
  dropEarly(): void {
    if (this.early) this.connection.journal.reads.close(this.early.read)
    this.early = this.current = undefined
  }

  private begin(asked: Asked): Asked {
    this.current = asked
    this.early = undefined
    // With a limit, what to ask for next depends on how many rows come.
    if (this.query.limit === undefined)
      void asked.next.then((next) => {
        if (this.current !== asked) return
        this.early = this.askAfter(next, undefined)
        // Its failure counts only if its turn comes.
        this.early.answer.catch(() => {})
      })
    return asked
  }

  private askAfter(after: unknown, limit: number | undefined): Asked {
    return ask(this.connection, { ...this.query, offset: undefined, limit, after }, this.signal)
  }
}
