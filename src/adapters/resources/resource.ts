import type { DataColumn, TableCore } from '../../data/contract.js'
import { fromExactJson, type JsonValue, valueToJson } from '../../values/contract.js'
import { errorFor, type HttpClient, type HttpRequest } from '../http/http-client.js'
import { isItem, type Reply } from '../http/reply.js'
import type { ServerNames } from '../http/server-names.js'
import type { TransportRow } from '../transport.js'
import type { ResourceItem, ResourceOptions, ResourceReply } from './resource-options.js'

export interface Found {
  readonly item: ResourceItem
  readonly etag: string | null
}

/** One table's place in an existing API, and its rows' form there. */
export class Resource {
  readonly columns: ReadonlyMap<string, DataColumn>
  /** Whether a row's address has been seen to work, so that a 404 there means that the row is gone. */
  hasItemRoute = false
  /** The whole list, once a request for one key has brought that. */
  wholeList: Promise<readonly ResourceItem[] | undefined> = Promise.resolve(undefined)

  constructor(
    readonly table: TableCore,
    readonly options: ResourceOptions,
    readonly names: ServerNames,
    readonly http: HttpClient,
    readonly signal: AbortSignal | undefined,
  ) {
    this.columns = names.columnsOf(table)
  }

  get path(): string {
    return this.options.path ?? encodeURIComponent(this.names.table(this.table))
  }

  itemPath(row: TransportRow): string {
    const columns = this.table.primaryKey!.columns
    if (this.options.itemPath) return this.options.itemPath(this.toItem(row, columns))
    const parts = columns.map(({ name, type }) => encodeURIComponent(String(valueToJson(type, row[name]))))
    // A URL reads these as the collection or as its parent, however they are escaped.
    const unsafe = parts.find((part) => /^\.{0,2}$/.test(part))
    if (unsafe !== undefined)
      throw this.table.error(
        'Argument',
        `The key '${unsafe}' of ${this.table.name} cannot be part of a path. Give the resource an itemPath.`,
      )
    return [this.path.replace(/\/+$/, ''), ...parts].join('/')
  }

  send(request: Omit<HttpRequest, 'signal'>): Promise<Reply> {
    return this.http.send({ ...request, signal: this.signal })
  }

  /** Gives null if the row's address answers that there is nothing. */
  async get(row: TransportRow): Promise<Found | null> {
    const reply = await this.send({ method: 'GET', path: this.itemPath(row) })
    this.hasItemRoute ||= reply.ok || reply.status === 410
    if (isGone(reply)) return null
    const item = reply.ok ? this.itemIn(reply) : undefined
    if (!item) throw errorFor(reply)
    return { item, etag: reply.headers.get('ETag') }
  }

  itemIn(reply: Reply): ResourceItem | undefined {
    if (reply.json === undefined) return undefined
    const item = this.options.readItem ? this.options.readItem(forHook(reply)) : reply.json
    return isItem(item) ? item : undefined
  }

  toItem(row: TransportRow, columns: readonly (string | DataColumn)[]): ResourceItem {
    return Object.fromEntries(
      columns
        .map((each) => this.table.column(each))
        .map((column) => [this.names.column(column), toPlainJson(column, row[column.name])]),
    )
  }

  /** In a `whole` item, a property that is missing is null, since many APIs leave nulls out. */
  toRow(item: ResourceItem, whole: boolean): TransportRow {
    const present = [...this.columns].filter(([name]) => whole || Object.hasOwn(item, name))
    return Object.fromEntries(
      present.map(([name, column]) => [
        column.name,
        column.convert(Object.hasOwn(item, name) ? fromExactJson(column.type, item[name]) : null),
      ]),
    )
  }
}

/** Most APIs expect a number for a decimal or a long, so one is sent wherever it is exact. */
function toPlainJson({ type }: DataColumn, value: unknown): JsonValue {
  if (type === 'object') return value as JsonValue
  const json = valueToJson(type, value)
  const isNumeric = type === 'decimal' || type === 'int64' || type === 'uint64'
  return isNumeric && json !== null && String(Number(json)) === json ? Number(json) : json
}

export function isGone({ status }: Reply): boolean {
  return status === 404 || status === 410
}

export function forHook({ status, headers, json }: Reply): ResourceReply {
  return { status, headers, body: json }
}
