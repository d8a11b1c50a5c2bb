import {
  computedFrom,
  type IncludeOption,
  includesFrom,
  type RestAdapter,
  sourceFrom,
} from '../adapters/contract.js'
import type { CurrencyManager } from '../binding/contract.js'
import {
  checkOptions,
  type ColumnName,
  type NamedQueryOptions,
  type Schema,
  type Shape,
} from '../data/contract.js'
import { RemoteList } from './remote-list.js'
import { checkSettings } from './request.js'

/** How a remote list reads its rows. */
export interface RemoteOptions<T extends Shape = Shape> {
  /** The rows in one request: 200 by default. */
  readonly pageSize?: number
  /** How many rows to keep before the farthest pages are let go: 2,000 by default. */
  readonly maxRows?: number
  /** The milliseconds for which a filter must stay the same before it is sent: 250 by default. */
  readonly filterDelay?: number
  /** Computed columns for the server to work out with each page. */
  readonly computed?: readonly ColumnName<T>[]
  /** Related rows to load along with each page. */
  readonly include?: readonly IncludeOption<T>[]
}

function open(
  source: CurrencyManager,
  adapter: RestAdapter,
  options: RemoteOptions & NamedQueryOptions,
): RemoteList {
  const { core } = source.table
  const { view, path, master } = source.bound
  const refuse = (reason: string): never => {
    throw core.error('Argument', `This list of ${core.name} cannot be remote: ${reason}.`)
  }
  checkOptions(
    options,
    ['pageSize', 'maxRows', 'filterDelay', 'include', 'computed', 'query', 'parameters'],
    'bindRemote',
  )
  const { pageSize = 200, maxRows = 2000, filterDelay = 250, include = [] } = options
  for (const [name, value] of Object.entries({ pageSize, maxRows, filterDelay })) {
    const least = name === 'filterDelay' ? 0 : 1
    if (!Number.isSafeInteger(value) || value < least)
      refuse(`${name} must be a whole number from ${least} up, not ${value}`)
  }
  if (source.table.dataSet !== adapter.dataSet) refuse("it is not on the adapter's own data set")
  if (!core.primaryKey) refuse('its table has no primary key')
  if (view.settings.ranking) refuse('it is remote already')
  if (path?.up || ((master || view.settings.link) && !path?.down))
    refuse("only a table, or the children of a master's current row, can be")
  checkSettings(core, view.settings)
  const settings = {
    pageSize,
    maxRows,
    filterDelay,
    include: includesFrom(core, include),
    computed: computedFrom(core, options.computed),
    source: sourceFrom(core, options),
  }
  for (const table of master ? [core, master.table.core] : [core]) table.coverage.noteServerRows()
  return new RemoteList(source, adapter, settings)
}

/**
 * Has a source stand for a server's table that is too large to load. Its filter and sort go to the server, its count
 * and positions are the server's, and rows are loaded as they are wanted. Call the result to stop.
 */
export function bindRemote<T extends Shape, S extends Schema>(
  source: CurrencyManager<T>,
  adapter: RestAdapter<S>,
  options: NoInfer<RemoteOptions<T> & NamedQueryOptions<T>> = {},
): () => void {
  const start = (): RemoteList => open(source.untyped, adapter.untyped, options as object)
  let list = start()
  const off = source.on('dataSourceChanged', () => {
    list.stop()
    list = start()
  })
  return () => {
    off()
    list.stop()
  }
}
