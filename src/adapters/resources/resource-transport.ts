import {
  DataSet,
  GeneratedKeys,
  isTemporaryIn,
  type TableCore,
  type TransportBatch,
  type TransportChange,
} from '../../data/contract.js'
import type { TypedValue } from '../../values/contract.js'
import { endsOf, queriesMatching } from '../fill/queries.js'
import { aggregateHere } from '../fill/work-here.js'
import type { HttpClient } from '../http/http-client.js'
import type { ServerNames } from '../http/server-names.js'
import { own, type RestAdapterOptions } from '../options.js'
import { asRowbindError, TransportError } from '../transport-error.js'
import type {
  Aggregate,
  Include,
  Transport,
  TransportContext,
  TransportPage,
  TransportQuery,
  TransportResult,
  TransportRow,
} from '../transport.js'
import { inferTable } from './infer-table.js'
import { readResource } from './read-resource.js'
import { Resource } from './resource.js'
import { RowWrite } from './write-resource.js'

/** Speaks to an existing REST API, with a request for each row. */
export class ResourceTransport implements Transport {
  constructor(
    private readonly http: HttpClient,
    private readonly names: ServerNames,
    private readonly options: RestAdapterOptions,
  ) {}

  async fetch(query: TransportQuery, context: TransportContext): Promise<TransportPage> {
    const resource = this.resourceFor(query.table, context)
    const { rows, total, next } = await readResource(resource, query)
    const related = await this.relatedRows(resource.table, rows, query.include ?? [], context)
    const { columns } = query
    const chosen = columns && rows.map((row) => Object.fromEntries(columns.map((name) => [name, row[name]])))
    return { rows: chosen ?? rows, related, total, next }
  }

  async aggregate(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    const table = context.dataSet.core.tables.require(query.table)
    return aggregateHere(table, aggregates, (after) => this.fetch({ ...query, after }, context))
  }

  async describe(tables: readonly string[] | undefined, { signal }: TransportContext): Promise<DataSet> {
    const [blank, described] = [new DataSet(), new DataSet()]
    for (const name of tables ?? Object.keys(this.options.resources ?? {})) {
      blank.addTable(name)
      described.addTable(name, await inferTable(this.resourceFor(name, { dataSet: blank, signal })))
    }
    return described
  }

  /** It never throws, because the rows that were saved before a failure must be accepted. */
  async save(batch: TransportBatch, context: TransportContext): Promise<TransportResult[]> {
    const results = batch.changes.map((): TransportResult => ({ status: 'skipped' }))
    const keys = new GeneratedKeys()
    for (const [index, change] of batch.changes.entries()) {
      if (change.needs.some((need) => need > index)) {
        const message = `This row of ${change.table} and another each need the other to be saved first, and this API saves one row at a time. Save them in two steps.`
        results[index] = { status: 'refused', errors: [{ code: 'InvalidConstraint', message }] }
      } else if (change.needs.every((need) => isDone(batch.changes[need]!, results[need]!))) {
        const { result, isFatal } = await this.saveRow(change, keys, context)
        results[index] = result
        if (isFatal) break
      }
    }
    return results
  }

  private async saveRow(
    change: TransportChange,
    keys: GeneratedKeys,
    context: TransportContext,
  ): Promise<{ result: TransportResult; isFatal?: boolean }> {
    let write: RowWrite | undefined
    try {
      const resource = this.resourceFor(change.table, context)
      const { table } = resource
      const current = Object.entries(change.current).map(([name, value]) => [
        name,
        keys.realFor(table.column(name), value) ?? value,
      ])
      write = new RowWrite(resource, { ...change, current: Object.fromEntries(current) })
      const result = await write.run(this.options.retry)
      if (change.op === 'insert' && result.status === 'saved') {
        for (const column of table.columns.items.filter((each) => isTemporaryIn(change, each)))
          keys.learn(column, change.current[column.name], column.convert(result.row?.[column.name]))
      }
      return { result }
    } catch (cause) {
      const { code, message } = asRowbindError(cause)
      // With the server out of reach or the user signed out, each further row would only fail in its turn.
      const isFatal = cause instanceof TransportError && cause.status !== 500
      return {
        result: write?.uncertain ? { status: 'unknown' } : { status: 'refused', errors: [{ code, message }] },
        isFatal,
      }
    }
  }

  private async relatedRows(
    table: TableCore,
    rows: readonly TransportRow[],
    includes: readonly Include[],
    context: TransportContext,
  ): Promise<NonNullable<TransportPage['related']>> {
    const related: NonNullable<TransportPage['related']>[number][] = []
    for (const include of includes) {
      const { near, far } = endsOf(table, include)
      const tuples = rows
        .map((row) => near.columns.map(({ name }) => row[name]))
        .filter((values) => !values.includes(null))
      const keys = [...new Map(tuples.map((values) => [near.fromValues(values), values])).values()]
      for (const query of queriesMatching(far, keys, { include: include.include })) {
        const page = await this.fetch(query, context)
        related.push({ table: far.table.name, rows: page.rows }, ...(page.related ?? []))
      }
    }
    return related
  }

  private resourceFor(name: string, { dataSet, signal }: TransportContext): Resource {
    const table = dataSet.core.tables.require(name)
    const given = own(this.options.resources, name)
    if (given === undefined)
      throw table.error('Argument', `${name} is not among the adapter's resources. Add it, with its path.`)
    return new Resource(
      table,
      typeof given === 'string' ? { path: given } : given,
      this.names,
      this.http,
      signal,
    )
  }
}

function isDone({ op }: TransportChange, result: TransportResult): boolean {
  return (
    result.status === 'saved' || (op === 'delete' && result.status === 'conflict' && result.theirs === null)
  )
}
