import type { BoundList } from '../binding/contract.js'
import { compileRowFilter, NONE, SLOT } from '../data/bulk.js'
import {
  CURRENT_ROWS,
  type DataRow,
  RecordFilter,
  resolveField,
  stateMask,
  type TableCore,
} from '../data/contract.js'
import { formatSort, parseSort, where } from '../expression/contract.js'
import type { ViewSettings } from '../views/contract.js'
import type { TransportQuery } from '../adapters/contract.js'
import { Grouping } from './grouping.js'

function filterText(table: TableCore, { rowFilter, extraFilters }: ViewSettings): string {
  const parts = [rowFilter, ...extraFilters]
    .map((filter) => (filter instanceof RecordFilter ? filter.expression : filter))
    .map((filter) => {
      if (typeof filter === 'string') return filter.trim()
      const message = `A filter on the remote list of ${table.name} must be expression text. A function cannot be sent to a server.`
      throw table.error('Argument', message)
    })
    .filter(Boolean)
  return parts.length === 1 ? parts[0]! : parts.map((part) => `(${part})`).join(' AND ')
}

/** A list's filters and its tie to its master, as one expression. Undefined where a server can have none of its rows. */
export function listFilter(list: BoundList): string | undefined {
  const { view, path } = list
  if (path?.up || (view.settings.link && !path?.down))
    throw view.table.core.error(
      'Argument',
      `A server cannot be asked for this list of ${view.table.name}. Only a table, or the children of a master's current row, can be.`,
    )
  if (list.remote?.isOfQuery)
    throw view.table.core.error(
      'Argument',
      `This list of ${view.table.name} is a query's, which no filter can stand for.`,
    )
  const { query } = new ListRequest(list, undefined)
  if (!query) return undefined
  const { filter = '', match } = query
  const ties =
    match?.columns.map((name, i) => where`${where.column(name)} = ${match.keys[0]![i] as string}`) ?? []
  return [...(filter ? [ties.length > 0 ? `(${filter})` : filter] : []), ...ties].join(' AND ')
}

function sortText({ sort, comparers }: ViewSettings, grouping: Grouping): string {
  if (grouping.depth + comparers.size === 0) return sort.trim()
  const own = parseSort(sort).map((term) => ({
    ...term,
    column: comparers.get(term.column)?.field ?? term.column,
  }))
  const { terms } = grouping
  return formatSort([...terms, ...own.filter(({ column }) => !terms.some((term) => term.column === column))])
}

/** Throws for settings that cannot be sent, or that any view would refuse. */
export function checkSettings(table: TableCore, settings: ViewSettings): void {
  filterText(table, settings)
  compileRowFilter(table, settings.rowFilter).scope.dispose()
  for (const { column } of parseSort(settings.sort)) resolveField(table, column)
  if (stateMask(settings.rowStateFilter) !== CURRENT_ROWS)
    throw table.error('Argument', `The remote list of ${table.name} cannot have a rowStateFilter.`)
}

/** A sort without its parents' columns, which only a server sorts by. */
export function localSort(table: TableCore, sort: string): string {
  const terms = parseSort(sort)
  const own = terms.filter(({ column }) => table.columns.find(column))
  return own.length < terms.length ? formatSort(own) : sort
}

/** Which of a server's rows a list stood for at one moment, and in what order. */
export class ListRequest {
  readonly filter: string
  readonly sort: string
  readonly grouping: Grouping
  readonly masterRow: DataRow | undefined
  private test: ((record: number) => boolean) | undefined

  constructor(
    private readonly list: BoundList,
    readonly source: TransportQuery['source'],
    extraFilters = list.view.settings.extraFilters,
  ) {
    const { settings, table } = list.view
    this.filter = filterText(table.core, { ...settings, extraFilters })
    this.grouping = new Grouping(table.core, settings.groupBy)
    this.sort = sortText(settings, this.grouping)
    this.masterRow = list.master?.current?.row
  }

  equals(other: ListRequest): boolean {
    return (
      this.filter === other.filter &&
      this.sort === other.sort &&
      this.grouping.depth === other.grouping.depth &&
      this.masterRow === other.masterRow
    )
  }

  /** Undefined for the details of a row that the server does not have. */
  get query(): TransportQuery | undefined {
    const { view, path } = this.list
    const query = { table: view.table.name, source: this.source, filter: this.filter || undefined }
    if (!path?.down) return query
    const { parentKey, childKey } = path.down
    const key = this.savedMaster === NONE ? [null] : parentKey.values(this.savedMaster)
    if (key.includes(null)) return undefined
    return { ...query, match: { columns: childKey.columns.map(({ name }) => name), keys: [key] } }
  }

  /** Whether the server counts a row with these saved values. */
  selects(original: number): boolean {
    if (original === NONE) return false
    const down = this.list.path?.down
    const isChild =
      !down ||
      (this.savedMaster !== NONE && down.childKey.of(original) === down.parentKey.of(this.savedMaster))
    return isChild && this.passes(original)
  }

  passes(record: number): boolean {
    if (!this.test) {
      const { test, scope } = compileRowFilter(this.list.view.table.core, this.filter)
      scope.dispose()
      this.test = test ?? (() => true)
    }
    try {
      return this.test(record)
    } catch {
      // As in any view, a row on which the filter fails is left out.
      return false
    }
  }

  private get savedMaster(): number {
    const row = this.masterRow
    return row?.hasVersion('original') ? row.table.core.rows.original[row[SLOT]]! : NONE
  }
}
