import type { StoreApi } from 'zustand/vanilla'
import {
  type DataColumn,
  type DataSet,
  fieldName,
  type Journal,
  resolveField,
  type SetCore,
  type TableCore,
} from '../data/contract.js'
import type { RowbindError, TypedValue } from '../values/contract.js'
import { type Concurrency, own, type RestAdapterOptions } from './options.js'
import { withRetries } from './retry.js'
import { unsupported } from './transport-error.js'
import type {
  Aggregate,
  Grouping,
  OnNext,
  RowGroup,
  Transport,
  TransportContext,
  TransportPage,
  TransportQuery,
} from './transport.js'

/** How live updates are doing. */
export interface LiveState {
  /** It is `paused` while the page is hidden, and `connecting` also after a lost connection. */
  readonly status: 'connecting' | 'live' | 'paused' | 'stopped'
  /** Why it is not connected, or else why the last changes could not be taken in. */
  readonly error: RowbindError | undefined
}

/** An adapter's one stream of live updates, however many parts of a page ask for it. */
export interface LiveFeed {
  readonly store: StoreApi<LiveState>
  start(): () => void
}

/** What an adapter's reads and saves share: the way to the server. */
export class Connection {
  /** Its live updates, made on first use. */
  live: LiveFeed | undefined

  constructor(
    readonly dataSet: DataSet,
    readonly transport: Transport,
    private readonly options: RestAdapterOptions,
  ) {}

  get set(): SetCore {
    return this.dataSet.core
  }

  get journal(): Journal {
    return this.set.journal
  }

  get retry(): RestAdapterOptions['retry'] {
    return this.options.retry
  }

  concurrencyOf(table: TableCore): Concurrency {
    return own(this.options.tables, table.name)?.concurrency ?? this.options.concurrency ?? 'originalValues'
  }

  readonly versionColumnOf = (table: TableCore): DataColumn | undefined => {
    const concurrency = this.concurrencyOf(table)
    return typeof concurrency === 'object' ? table.columns.find(concurrency.versionColumn) : undefined
  }

  async fetch(query: TransportQuery, signal: AbortSignal | undefined): Promise<TransportPage> {
    if (query.source && !this.transport.select)
      throw unsupported(`named queries, so it cannot read ${query.source.name}`, query.table)
    return this.call(
      (transport, context) => transport[query.source ? 'select' : 'fetch']!(query, context),
      signal,
    )
  }

  /** As `fetch`, for a caller that can take a page's `byColumn`. */
  fetchByColumn(
    query: TransportQuery,
    signal: AbortSignal | undefined,
    onNext: OnNext,
  ): Promise<TransportPage> {
    if (!this.transport.fetchByColumn) return this.fetch(query, signal)
    return this.call((transport, context) => transport.fetchByColumn!(query, context, onNext), signal)
  }

  canAggregate({ source }: TransportQuery): boolean {
    return this.transport[source ? 'aggregateSelected' : 'aggregate'] !== undefined
  }

  async aggregate(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    signal: AbortSignal | undefined,
  ): Promise<TypedValue[]> {
    const { source, table } = query
    if (!this.canAggregate(query))
      throw unsupported(
        source ? `aggregates over a named query, such as ${source.name}` : 'aggregates',
        table,
      )
    return this.call(
      (transport, context) =>
        transport[source ? 'aggregateSelected' : 'aggregate']!(query, aggregates, context),
      signal,
    )
  }

  async groups(
    query: TransportQuery,
    { by, totals = [] }: Grouping,
    signal: AbortSignal | undefined,
  ): Promise<readonly RowGroup[]> {
    const table = this.set.tables.require(query.table)
    if (![by, totals].every(Array.isArray)) throw table.error('Argument', 'by and totals must be arrays.')
    const grouping = { by: by.map((name) => fieldName(resolveField(table, name))), totals }
    if (!this.transport.groups) throw unsupported(`groups, so it cannot group ${table.name}`, table.name)
    return this.call((transport, context) => transport.groups!(query, grouping, context), signal)
  }

  /** Calls the transport, with retries. `onFailure` hears of each attempt that fails. */
  call<T>(
    action: (transport: Transport, context: TransportContext) => Promise<T>,
    signal: AbortSignal | undefined,
    onFailure?: (error: unknown) => void,
  ): Promise<T> {
    const attempt = async (): Promise<T> => {
      try {
        return await action(this.transport, { dataSet: this.dataSet, signal })
      } catch (error) {
        onFailure?.(error)
        throw error
      }
    }
    return withRetries(attempt, this.options.retry, signal)
  }
}
