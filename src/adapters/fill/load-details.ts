import type { BoundList, CurrencyManager } from '../../binding/contract.js'
import {
  childrenAreLoaded,
  type ColumnName,
  type DataRelation,
  type DataRow,
  rowsWith,
  type Shape,
} from '../../data/contract.js'
import type { Include, TransportQuery } from '../transport.js'
import { computedFrom, type IncludeOption, includesFrom, queriesMatching } from './queries.js'

/** How a detail list is loaded. */
export interface DetailOptions<T extends Shape = Shape> {
  /** Related rows to load along with the details. */
  readonly include?: readonly IncludeOption<T>[]
  /** The details' computed columns that the server is to work out. */
  readonly computed?: readonly ColumnName<T>[]
  /** Asks the server at each move, also for details that are loaded already. */
  readonly reload?: boolean
}

type Fill = (query: TransportQuery, signal: AbortSignal) => Promise<unknown>

/** Keeps one detail list supplied with the rows for its master's current row. */
export class DetailLoader {
  private wanted: readonly unknown[] = []
  private request: AbortController | undefined
  private readonly list: BoundList
  private readonly include: Include[]
  private readonly computed: string[] | undefined
  private readonly stops: (() => void)[]

  constructor(
    private readonly source: CurrencyManager,
    private readonly options: DetailOptions,
    private readonly fill: Fill,
    private readonly onWithdrawn: (error: unknown) => void,
  ) {
    const { master, path } = (this.list = source.bound)
    const { core } = source.table
    if (!master || !path) {
      const message = `This list of ${core.name} follows no master through a relation. Give loadDetails the detail's BindingSource.`
      throw core.error('Argument', message)
    }
    this.include = includesFrom(core, options.include ?? [])
    this.computed = computedFrom(core, options.computed)
    if (this.computed && path.down && path.up)
      throw core.error('Argument', 'A many-to-many list takes no computed. Fill its table with that option.')
    master.table.core.coverage.noteServerRows()
    this.stops = [source.tracker.retain(), master.subscribe(() => this.follow())]
    this.follow()
    core.log.touch()
  }

  readonly stop = (): void => {
    this.request?.abort()
    if (this.list.progress) this.report(undefined)
    for (const stop of this.stops) stop()
  }

  /** What it loads for each of the master's rows, as an include from there. */
  get fromMaster(): Include[] {
    const { down, up } = this.list.path!
    const { include } = this
    const onward: Include[] = up ? [{ relation: up.name, to: 'parent', include }] : include
    return down ? [{ relation: down.name, to: 'children', include: onward }] : onward
  }

  /** Tries again if the last load failed. */
  retry(): void {
    if (this.list.progress?.error === undefined) return
    this.wanted = []
    this.follow()
  }

  private follow(): void {
    const { down, up } = this.list.path!
    const row = this.list.master!.current?.row
    const key = row && (down ? savedKey(row, down) : foreignKey(row, up!))
    const wanted = [row, ...(key ?? [])]
    if (wanted.length === this.wanted.length && wanted.every((part, i) => part === this.wanted[i])) return
    this.wanted = wanted
    this.request?.abort()
    const query = key && !key.includes(null) ? this.queryFor(row, key) : undefined
    if (query) void this.load(row!, query)
    else if (this.list.progress) this.report(undefined)
  }

  private queryFor(row: DataRow, key: unknown[]): TransportQuery | undefined {
    const { down, up } = this.list.path!
    const { include, computed, options } = this
    if (down) {
      if (!options.reload && childrenAreLoaded(row, down)) return undefined
      return queriesMatching(down.childKey, [key], { include: this.fromMaster[0]!.include, computed })[0]
    }
    const { parentKey } = up!
    if (!options.reload && rowsWith(parentKey, parentKey.fromValues(key), 'current').length > 0)
      return undefined
    return queriesMatching(parentKey, [key], { include, computed })[0]
  }

  private async load(row: DataRow, query: TransportQuery): Promise<void> {
    const { signal } = (this.request = new AbortController())
    this.report({ loading: true, error: undefined })
    try {
      await this.fill(query, signal)
    } catch (error) {
      if (signal.aborted) return
      this.report({ loading: false, error, retry: () => this.retry() })
      this.source.act(() => this.source.emit('dataError', { error, errors: [] }))
      return
    }
    const { down } = this.list.path!
    const { log } = row.table.core
    log.batch(() => {
      if (down) down.childKey.table.coverage.addChildrenOf(row, down)
      log.touch()
      if (!signal.aborted) this.report(undefined)
    })
  }

  private report(progress: BoundList['progress']): void {
    const error = this.list.progress?.error
    this.source.act(() => (this.list.progress = progress))
    if (error !== undefined) this.onWithdrawn(error)
  }
}

/** The server knows a row by its original key, and an added row not at all. */
function savedKey(row: DataRow, { parentKey }: DataRelation): unknown[] | undefined {
  return row.hasVersion('original')
    ? parentKey.columns.map((column) => row.get(column, 'original'))
    : undefined
}

function foreignKey(row: DataRow, { childKey }: DataRelation): unknown[] | undefined {
  return row.hasVersion('default') ? childKey.columns.map((column) => row.get(column)) : undefined
}
