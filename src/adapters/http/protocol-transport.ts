import {
  type ColumnValues,
  DataSet,
  type DataSetJson,
  JSON_FORMAT,
  storedColumns,
  type TableCore,
  type TransportBatch,
} from '../../data/contract.js'
import {
  DEFAULT_LIMITS,
  type Include as WireInclude,
  isProblem,
  KEY_HEADER,
  NEXT_HEADER,
  parametersToJson,
  PROTOCOL_VERSION,
  QUERY_PATH,
  type QueryRequest,
  type QueryResponse,
  type RowSet,
  RUN_PATH,
  type RunRequest,
  type RunResponse,
  SAVE_PATH,
  type SaveRequest,
  type SaveResponse,
  SCHEMA_PATH,
  SELECT_PATH,
  type WireRow,
} from '../../protocol/contract.js'
import { setOwn, type TypedValue, valueFromJson } from '../../values/contract.js'
import { endsOf } from '../fill/queries.js'
import { KeyExpiredError, WithdrawnError } from '../transport-error.js'
import type {
  Aggregate,
  Include,
  OnNext,
  Transport,
  TransportCommand,
  TransportContext,
  TransportPage,
  TransportQuery,
  TransportResult,
  TransportRow,
} from '../transport.js'
import { errorFor, type HttpClient } from './http-client.js'
import { errorAt, selectionOf } from './query-messages.js'
import { Questions } from './questions.js'
import type { Reply } from './reply.js'
import { readValue, readValues } from './read-value.js'
import { SaveMessages } from './save-messages.js'
import type { ServerNames } from './server-names.js'

/** Which of a query's keys are being asked for, and the server's own mark within their rows. */
interface Cursor {
  readonly from: number
  readonly size: number
  readonly after: string
}

/** With `onNext`, the page may come by column. */
type Query = TransportQuery & { readonly onNext?: OnNext }

/** Speaks to `createDataHandler`, or to any server that follows docs/protocol.md. */
export class ProtocolTransport implements Transport {
  readonly repeatable = true
  readonly pagesByKey = true
  readonly groups: Questions['groups']
  readonly grants: Questions['grants']
  readonly history: Questions['history']
  /** False once the server has shown that it cannot follow a change of key. */
  private canTrace = true
  /** A repeat must be the same byte for byte, even if an object in a cell has been changed in place. */
  private readonly bodies = new WeakMap<TransportBatch, string>()
  private pageSize = DEFAULT_LIMITS.maxPageSize
  /** For live updates: where the oldest rows that were read stand, and who hears of each save's key. */
  earliestPosition: number | undefined
  onSave: ((key: string) => void) | undefined

  constructor(
    readonly http: HttpClient,
    readonly names: ServerNames,
  ) {
    const questions = new Questions(http, names)
    this.groups = questions.groups.bind(questions)
    this.grants = questions.grants.bind(questions)
    this.history = questions.history.bind(questions)
  }

  async fetch(query: Query, context: TransportContext): Promise<TransportPage> {
    const { match, sort, offset, limit, count } = query
    const { from = 0, size = this.pageSize, after } = (query.after ?? {}) as Partial<Cursor>
    // More keys than a server takes at once go in turns, unless order or paging would span them.
    const inTurns = match && !sort && !offset && limit === undefined && !count
    const turn = inTurns ? { ...match, keys: match.keys.slice(from, from + size) } : match
    try {
      const onNext = query.onNext && ((next: unknown): void => query.onNext!({ from, size, after: next }))
      const part = await this.fetchPart({ ...query, match: turn, after, onNext }, context)
      const page = {
        ...part,
        previous: part.previous === undefined ? undefined : { from, size, after: part.previous },
      }
      if (page.next !== undefined) return { ...page, next: { from, size, after: page.next } }
      return inTurns && from + size < match.keys.length ? { ...page, next: { from: from + size } } : page
    } catch (error) {
      if (!inTurns || after !== undefined || this.pageSize >= size) throw error
      return this.fetch({ ...query, after: { from } }, context)
    }
  }

  fetchByColumn(query: TransportQuery, context: TransportContext, onNext: OnNext): Promise<TransportPage> {
    return this.fetch({ ...query, onNext }, context)
  }

  private async fetchPart(query: Query, context: TransportContext): Promise<TransportPage> {
    const table = context.dataSet.core.tables.require(query.table)
    const reply = await this.query(table, query, [], context)
    const body = reply.json as QueryResponse
    if (typeof body.position === 'number') {
      this.earliestPosition = Math.min(body.position, this.earliestPosition ?? Infinity)
      table.coverage.position ??= body.position
    }
    const related: { table: string; rows: TransportRow[] }[] = []
    const collect = (from: TableCore, includes: readonly Include[], sets: RowSet[] | undefined): void => {
      includes.forEach((include, i) => {
        const { table: to } = endsOf(from, include).far
        related.push({ table: to.name, rows: this.rowsOf(to, sets?.[i], reply) })
        collect(to, include.include, sets![i]!.included)
      })
    }
    const byColumn = query.onNext && body.byColumn && this.columnsOf(table, body, reply)
    // A page on another origin may not be shown the header.
    if (byColumn && body.next) query.onNext!(body.next)
    const rows = byColumn ? [] : this.rowsOf(table, body, reply)
    collect(table, query.include ?? [], body.included)
    return {
      rows,
      byColumn,
      related,
      computed: body.computed?.map(({ type, values, counts }) => ({
        values: values.map((value) => valueFromJson(type, value)),
        counts,
      })),
      total: body.count,
      next: body.next ?? undefined,
      previous: body.previous ?? undefined,
    }
  }

  select(query: TransportQuery, context: TransportContext): Promise<TransportPage> {
    return this.fetch(query, context)
  }

  aggregateSelected(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    return this.aggregate(query, aggregates, context)
  }

  async run({ key, name, parameters }: TransportCommand, context: TransportContext): Promise<unknown> {
    const definition = context.dataSet.core.settings.commands![name]!
    const request: RunRequest = {
      protocol: PROTOCOL_VERSION,
      command: name,
      parameters: parametersToJson(definition.parameters, parameters),
    }
    const batch = { key, changes: [] }
    const reply = await this.post(batch, JSON.stringify(request), context, RUN_PATH)
    const result = reply.ok ? (reply.json as RunResponse | undefined)?.result : undefined
    if (result !== undefined) return definition.returns && valueFromJson(definition.returns.type, result)
    await this.checkKey(reply, batch, context)
    throw errorAt(RUN_PATH, reply, `the command ${name}`)
  }

  async describe(tables: readonly string[] | undefined, { signal }: TransportContext): Promise<DataSet> {
    const body = JSON.stringify({ protocol: PROTOCOL_VERSION })
    const reply = await this.http.send({ method: 'POST', path: SCHEMA_PATH, body, signal })
    if (reply.ok && (reply.json as DataSetJson | undefined)?.format === JSON_FORMAT)
      return DataSet.fromJSON(reply.text)
    throw errorAt(
      SCHEMA_PATH,
      reply,
      `a data set with no schema${tables?.length ? `, to take ${tables.join(', ')}` : ''}`,
    )
  }

  async aggregate(
    query: TransportQuery,
    aggregates: readonly Aggregate[],
    context: TransportContext,
  ): Promise<TypedValue[]> {
    const table = context.dataSet.core.tables.require(query.table)
    const reply = await this.query(table, { ...query, limit: 0 }, aggregates, context)
    const values = (reply.json as QueryResponse).aggregates ?? []
    if (values.length !== aggregates.length) throw errorFor(reply)
    return values.map(({ type, value }) => ({ type, value: valueFromJson(type, value) }) as TypedValue)
  }

  async save(batch: TransportBatch, context: TransportContext): Promise<TransportResult[]> {
    const messages = new SaveMessages(context.dataSet.core, this.names, batch)
    const body = this.bodies.get(batch) ?? JSON.stringify(messages.request())
    this.bodies.set(batch, body)
    this.onSave?.(batch.key)
    const reply = await this.post(batch, body, context)
    const rows = reply.ok ? (reply.json as SaveResponse | undefined)?.rows : undefined
    if (Array.isArray(rows) && rows.length === batch.changes.length)
      return rows.map((row, i) => ({ status: 'saved', row: row && messages.row(i, row) }))
    const problem = isProblem(reply.json) ? reply.json : undefined
    await this.checkKey(reply, batch, context)
    const results = problem?.settled ? messages.refusals(problem) : []
    if (results.some(({ status }) => status !== 'skipped')) return results
    throw errorFor(reply)
  }

  /** A save with no changes takes the key, unless the real one has. Any server of this protocol can answer that. */
  async withdraw(batch: TransportBatch, context: TransportContext): Promise<boolean> {
    const request: SaveRequest = { protocol: PROTOCOL_VERSION, changes: [], exclusive: true }
    const reply = await this.post(batch, JSON.stringify(request), context)
    const problem = isProblem(reply.json) ? reply.json : undefined
    if (problem?.settled || (reply.ok && Array.isArray((reply.json as SaveResponse | undefined)?.rows)))
      return true
    if (problem?.code === 'KeyReused') return false
    throw errorFor(reply)
  }

  async trace(
    name: string,
    originals: readonly TransportRow[],
    context: TransportContext,
  ): Promise<(TransportRow | null)[] | undefined> {
    if (!this.canTrace || originals.length > this.pageSize) return undefined
    const table = context.dataSet.core.tables.require(name)
    const key = table.primaryKey!.columns.map((column) => column.name)
    const match = { columns: key, keys: originals.map((row) => key.map((column) => row[column])) }
    const columns = Object.keys(originals[0]!)
    const trace = originals.map((row) => this.names.wireRow(table, row, columns))
    const isWhole = columns.length === storedColumns(table).filter(({ lazy }) => !lazy).length
    const reply = await this.query(
      table,
      { table: name, match, columns: isWhole ? undefined : columns },
      [],
      context,
      trace,
    ).catch((error: unknown) => {
      if (originals.length <= this.pageSize) throw error
    })
    const body = reply?.json as QueryResponse | undefined
    if (!body || body.next) return undefined
    this.canTrace = body.traced?.length === originals.length
    const rows = this.rowsOf(table, body, reply!)
    return this.canTrace ? body.traced!.map((index) => rows[index ?? -1] ?? null) : undefined
  }

  /** Throws if a refusal was for the sake of its key alone. */
  private async checkKey({ json }: Reply, batch: TransportBatch, context: TransportContext): Promise<void> {
    const problem = isProblem(json) ? json : undefined
    // The key may be barred by a withdrawal whose answer was lost.
    if (problem?.code === 'KeyReused' && (await this.withdraw(batch, context))) throw new WithdrawnError()
    if (problem?.code === 'KeyExpired') throw new KeyExpiredError(problem.detail, problem.serverTime)
  }

  private post(
    { key }: TransportBatch,
    body: string,
    { signal }: TransportContext,
    path = SAVE_PATH,
  ): Promise<Reply> {
    return this.http.send({ method: 'POST', path, body, headers: { [KEY_HEADER]: key }, signal })
  }

  private async query(
    table: TableCore,
    query: Query,
    aggregates: readonly Aggregate[],
    context: TransportContext,
    trace?: WireRow[],
  ): Promise<Reply> {
    const { names } = this
    const { sort, offset, count, source } = query
    const nameOf = (name: string): string => names.column(table.column(name))
    const includeOf = ({ relation, to, include }: Include): WireInclude => ({
      relation: names.relation(relation),
      direction: to,
      include: include.map(includeOf),
    })
    const limit = query.limit === undefined ? undefined : Math.min(query.limit, this.pageSize)
    const request: QueryRequest = {
      ...selectionOf(names, table, query, aggregates),
      computed: query.computed?.map((text) => names.filter(table, text)),
      sort: sort && names.sort(table, sort),
      columns: query.columns?.map(nameOf),
      ...{ offset, limit, count: count || undefined },
      trace,
      byColumn: query.onNext && true,
      unmoved: query.unmoved,
      after: query.after as string | undefined,
      include: query.include?.length ? query.include.map(includeOf) : undefined,
    }
    const reply = await this.http.send({
      method: 'POST',
      path: source ? SELECT_PATH : QUERY_PATH,
      body: JSON.stringify(request),
      signal: context.signal,
      onHeaders: (headers) => headers.has(NEXT_HEADER) && query.onNext?.(headers.get(NEXT_HEADER)),
    })
    if (reply.ok && typeof reply.json === 'object' && reply.json !== null) return reply
    const allowed =
      isProblem(reply.json) && reply.json.limit?.name === 'maxPageSize' ? reply.json.limit.value : Infinity
    if (allowed >= 1) this.pageSize = Math.min(this.pageSize, allowed)
    if (limit === undefined || limit <= this.pageSize)
      throw source ? errorAt(SELECT_PATH, reply, `the query ${source.name}`) : errorFor(reply)
    return this.query(table, query, aggregates, context)
  }

  private columnsOf(table: TableCore, { columns, byColumn }: QueryResponse, reply: Reply): ColumnValues {
    if (!Array.isArray(columns) || !Array.isArray(byColumn) || byColumn.length !== columns.length)
      throw errorFor(reply)
    const byName = this.names.columnsOf(table)
    const count = byColumn[0]?.length ?? 0
    const lists: unknown[][] = []
    byColumn.forEach((values, i) => {
      if (!Array.isArray(values) || values.length !== count) throw errorFor(reply)
      const column = byName.get(columns[i]!)
      if (column) lists[column.ordinal] = readValues(column, values)
    })
    return { count, lists }
  }

  private rowsOf(table: TableCore, set: RowSet | undefined, reply: Reply): TransportRow[] {
    if (!Array.isArray(set?.columns) || !Array.isArray(set.rows)) throw errorFor(reply)
    const byName = this.names.columnsOf(table)
    const known = set.columns.flatMap((name, index) =>
      byName.has(name) ? { column: byName.get(name)!, index } : [],
    )
    return set.rows.map((values) => {
      if (!Array.isArray(values) || values.length !== set.columns.length) throw errorFor(reply)
      const row = {}
      for (const { column, index } of known) setOwn(row, column.name, readValue(column, values[index]))
      return row
    })
  }
}
