import type { DataColumn, DataRow, DataSet, SetCore, TableCore } from '../data/contract.js'
import { OpenReads } from './fill/open-reads.js'
import { type Concurrency, own, type RestAdapterOptions } from './options.js'
import { withRetries } from './retry.js'
import type { SentSave } from './save/sent-save.js'
import type { Transport, TransportContext } from './transport.js'

/** How drafts take part in a save. */
interface Keeper {
  changed(): void
  /** Stores the save before the first attempt, and holds it while offline. */
  send<T>(
    attempt: () => Promise<T>,
    onOffline: (offline: boolean) => void,
    signal: AbortSignal | undefined,
  ): Promise<T>
}

/** What is on its way to or from a server. It belongs to the data set, so a new adapter cannot save a row again. */
class Traffic {
  readonly reads = new OpenReads()
  /** The save whose outcome is not known yet. Nothing newer is sent until it is. */
  sent: SentSave | undefined
  /** Inserts that may have been saved. They are not sent again unless the user says so. */
  readonly unconfirmed = new Set<DataRow>()
  /** Tables with saved rows that can be read back by key, whether or not they were ever filled. */
  readonly savedTables = new Set<TableCore>()
  keeper: Keeper | undefined
  /** By key, the draft that this data set's changes are kept in, so that it is never offered its own. */
  readonly draftIds = new Map<string, string>()
  private saves = 0
  private lastSave: Promise<unknown> | undefined

  /** Joins the queue of saves. `turn` is undefined when there is nothing to wait for. */
  queueSave(): { turn: Promise<unknown> | undefined; leave: () => void } {
    const turn = this.saves++ > 0 ? this.lastSave : undefined
    let finish!: () => void
    this.lastSave = Promise.all([turn, new Promise<void>((resolve) => (finish = resolve))]).then(() => {})
    return { turn, leave: () => (this.saves--, finish()) }
  }
}

/** What an adapter's reads and saves share: the way to the server, and what is on its way there. */
export class Connection {
  /** Its live updates, made on first use. */
  live: object | undefined

  constructor(
    readonly dataSet: DataSet,
    readonly transport: Transport,
    private readonly options: RestAdapterOptions,
  ) {}

  get set(): SetCore {
    return this.dataSet.core
  }

  get traffic(): Traffic {
    return (this.set.traffic ??= new Traffic()) as Traffic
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
