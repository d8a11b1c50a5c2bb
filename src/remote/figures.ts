import type { Aggregate, Connection, TransportQuery } from '../adapters/contract.js'
import type { ServerFigure } from '../binding/contract.js'

const keyOf = ({ aggregate, column }: Aggregate): string => `${aggregate} ${column}`

/** The server's aggregates for one filter. Those that are asked for together go in one request. */
export class Figures {
  /** Why some are missing. */
  error: unknown
  private readonly known = new Map<string, ServerFigure>()
  private waiting: Aggregate[] = []
  private readonly requests = new AbortController()

  constructor(
    private readonly connection: Connection,
    private readonly query: TransportQuery | undefined,
    private readonly onChange: () => void,
  ) {}

  get(wanted: Aggregate): ServerFigure {
    const { connection } = this
    const known = this.known.get(keyOf(wanted))
    if (known) return known
    // Nobody can tell whether a save that has no answer yet would be in the figure.
    if (!this.query || !connection.canAggregate(this.query) || connection.journal.sent) return 'missing'
    this.known.set(keyOf(wanted), 'loading')
    if (this.waiting.push(wanted) === 1) queueMicrotask(() => void this.ask())
    return 'loading'
  }

  retry(): void {
    this.error = undefined
    for (const [key, figure] of this.known) if (figure === 'missing') this.known.delete(key)
  }

  stop(): void {
    this.requests.abort()
  }

  private async ask(): Promise<void> {
    const { waiting: asked, query } = this
    const { signal } = this.requests
    this.waiting = []
    try {
      const values = await this.connection.aggregate(query!, asked, signal)
      asked.forEach((each, i) => this.known.set(keyOf(each), { value: values[i]!.value }))
    } catch (error) {
      for (const each of asked) this.known.set(keyOf(each), 'missing')
      this.error = error
    }
    if (!signal.aborted) this.onChange()
  }
}
