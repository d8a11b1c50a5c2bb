import {
  endsOf,
  type Include,
  own,
  type TransportContext,
  TransportError,
  type TransportPage,
  type TransportQuery,
  type TransportRow,
} from '../../adapters/contract.js'
import type { DataRow, DataSet, DataTable } from '../../data/contract.js'
import type { DiffGramTransportOptions, FillOperation } from './options.js'
import { dataSetIn, rowReader, scratchCopy } from './reply.js'
import type { Service } from './service.js'

export function fillOperation({ fill }: DiffGramTransportOptions, table: string): FillOperation | undefined {
  const given = typeof fill === 'string' ? fill : own(fill, table)
  return typeof given === 'string' ? { operation: given } : given
}

/** One look at the service. It calls each operation at most once, and answers queries from what came. */
export class Reading {
  /** The namespace of the service's data set, once a reply has told it. */
  namespace: string | undefined
  private readonly scratch: DataSet
  private readonly readers = new Map<string, (row: DataRow) => TransportRow>()

  constructor(
    private readonly service: Service,
    private readonly options: DiffGramTransportOptions,
    private readonly context: TransportContext,
  ) {
    this.scratch = scratchCopy(context.dataSet)
  }

  /** The service's rows for a query, unfiltered. */
  async table(query: TransportQuery): Promise<DataTable> {
    if (!this.readers.has(query.table)) await this.load(query)
    return this.scratch.getTable(query.table)
  }

  /** The service's row with the same primary key. */
  async row(name: string, values: TransportRow): Promise<TransportRow | null> {
    const table = await this.table({ table: name })
    const row = table.find(...table.primaryKey.map((column) => values[column.name]))
    return row ? this.readers.get(name)!(row) : null
  }

  async page(query: TransportQuery): Promise<TransportPage> {
    const { filter, sort, match, offset = 0, limit = Infinity } = query
    const table = await this.table(query)
    // With no filter at all, the rows would be in key order and not in the service's.
    let rows = table.select(filter ?? 'true', sort)
    if (match) {
      const key = table.core.key(match.columns.map((name) => table.getColumn(name)))
      const wanted = new Set(match.keys.map((values) => key.fromValues(values)))
      rows = rows.filter((row) => wanted.has(key.fromValues(key.columns.map((column) => row.get(column)))))
    }
    const chosen = rows.slice(offset, offset + limit)
    const related = await this.related(table, chosen, query.include ?? [])
    // Every column is kept, whatever the query asks for: a DiffGram would save a missing one as null.
    return { rows: chosen.map(this.readers.get(table.name)!), related, total: rows.length }
  }

  private async related(
    table: DataTable,
    rows: DataRow[],
    includes: readonly Include[],
  ): Promise<NonNullable<TransportPage['related']>> {
    const pages = []
    for (const include of rows.length > 0 ? includes : []) {
      const { near, far } = endsOf(table.core, include)
      const keys = rows
        .map((row) => near.columns.map((column) => row.get(column)))
        .filter((key) => !key.includes(null))
      const match = { columns: far.columns.map(({ name }) => name), keys }
      const page = await this.page({ table: far.table.name, match, include: include.include })
      pages.push({ table: far.table.name, rows: page.rows }, ...page.related!)
    }
    return pages
  }

  private async load(query: TransportQuery): Promise<void> {
    const { service, options, scratch } = this
    const fill = fillOperation(options, query.table)
    if (!fill)
      throw new TransportError(
        'Argument',
        `The transport has no operation that fills ${query.table}. Add one to fill.`,
      )
    const reply = await service.call(
      service.fillRequest(fill.operation, fill.parameters?.(query) ?? {}),
      this.context.signal,
    )
    const theirs = dataSetIn(reply, scratch, options.timeZone)
    this.namespace = theirs.xml.namespace
    const name = fill.table ?? query.table
    if (!theirs.hasTable(name)) {
      const names = Object.keys(theirs.tables).join(', ') || 'no tables'
      throw new TransportError(
        'BadResponse',
        `${fill.operation} returned ${names}, and not ${name}. Give its table option.`,
      )
    }
    this.take(query.table, theirs.getTable(name))
    for (const { name: other } of scratch.core.tables.items) {
      // A typed DataSet sends all its tables, filled or not, so one with its own operation is asked for there.
      const operation = fillOperation(options, other)
      const isOwn = operation ? operation.operation === fill.operation && !operation.parameters : true
      const source = operation?.table ?? other
      if (isOwn && !this.readers.has(other) && theirs.hasTable(source))
        this.take(other, theirs.getTable(source))
    }
  }

  private take(name: string, theirs: DataTable): void {
    const ours = this.scratch.getTable(name)
    const read = rowReader(ours, theirs)
    ours.load(theirs.select('true').map(read))
    this.readers.set(name, read)
  }
}
