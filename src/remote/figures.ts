import type { Aggregate, Connection } from '../adapters/contract.js'
import type { RemoteGroup, ServerFigure } from '../binding/contract.js'
import type { Journal } from '../data/contract.js'
import { entryOf } from '../values/contract.js'
import type { ListRequest } from './request.js'

const keyOf = ({ aggregate, column }: Aggregate): string => `${aggregate} ${column}`

/** The server's aggregates for one filter. Those that are asked for together go in one request. */
class Figures {
  /** Why some are missing. */
  error: unknown
  private readonly known = new Map<string, ServerFigure>()
  private waiting: Aggregate[] = []
  private readonly requests = new AbortController()

  constructor(
    private readonly journal: Journal,
    /** Undefined where no server can give the figures. */
    private readonly read:
      ((aggregates: readonly Aggregate[], signal: AbortSignal) => Promise<unknown[]>) | undefined,
    private readonly onChange: () => void,
  ) {}

  get(wanted: Aggregate): ServerFigure {
    const known = this.known.get(keyOf(wanted))
    if (known) return known
    // Nobody can tell whether a save that has no answer yet would be in the figure.
    if (!this.read || this.journal.sent) return 'missing'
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
    const { waiting: asked } = this
    const { signal } = this.requests
    this.waiting = []
    try {
      const values = await this.read!(asked, signal)
      asked.forEach((each, i) => this.known.set(keyOf(each), { value: values[i] }))
    } catch (error) {
      for (const each of asked) this.known.set(keyOf(each), 'missing')
      this.error = error
    }
    if (!signal.aborted) this.onChange()
  }
}

/** The figures of one request: over all its rows, and for the groups at each depth. */
export class ListFigures {
  private readonly byDepth = new Map<number, Figures>()

  constructor(
    private readonly connection: Connection,
    private readonly request: ListRequest,
    private readonly onChange: () => void,
  ) {}

  get error(): unknown {
    return [...this.byDepth.values()].find(({ error }) => error !== undefined)?.error
  }

  get(wanted: Aggregate, group: RemoteGroup | undefined): ServerFigure {
    const figure = entryOf(this.byDepth, group ? group.level + 1 : 0, (depth) => this.figuresAt(depth)).get(
      wanted,
    )
    if (!group || typeof figure === 'string') return figure
    const byPath = figure.value as ReadonlyMap<string, unknown>
    return byPath.has(group.path) ? { value: byPath.get(group.path) } : 'missing'
  }

  retry(): void {
    for (const figures of this.byDepth.values()) figures.retry()
  }

  stop(): void {
    for (const figures of this.byDepth.values()) figures.stop()
  }

  private figuresAt(depth: number): Figures {
    const { connection } = this
    const { query, grouping } = this.request
    const read = async (totals: readonly Aggregate[], signal: AbortSignal): Promise<unknown[]> => {
      if (depth === 0) return (await connection.aggregate(query!, totals, signal)).map(({ value }) => value)
      const groups = await connection.groups(query!, { by: grouping.fieldsTo(depth), totals }, signal)
      return totals.map(
        (_, i) => new Map(groups.map((group) => [grouping.pathOf(group, depth), group.totals[i]])),
      )
    }
    const canAsk = query && (depth > 0 || connection.canAggregate(query))
    return new Figures(connection.journal, canAsk ? read : undefined, this.onChange)
  }
}
