import { sameCell, type TransportChange } from '../../data/contract.js'
import type { ErrorCode } from '../../values/contract.js'
import { errorFor, type Reply } from '../http/http-client.js'
import { type RetryOptions, withRetries } from '../retry.js'
import { TransportError } from '../transport-error.js'
import type { TransportResult, TransportRow } from '../transport.js'
import { errorsIn } from './error-bodies.js'
import type { ResourceItem } from './resource-options.js'
import { forHook, isGone, type Resource } from './resource.js'

/** Statuses that are about the row. Any other failure is about the server or the caller. */
const REFUSALS: Readonly<Record<number, ErrorCode>> = {
  400: 'Validation',
  403: 'Forbidden',
  404: 'NotFound',
  405: 'Forbidden',
  409: 'Constraint',
  413: 'LimitExceeded',
  422: 'Validation',
}

/** Saves one row with the requests of a plain REST API, repeating none that could do harm. */
export class RowWrite {
  /** Whether a write has been sent that may have been applied. */
  uncertain = false
  private ignoredTag: string | undefined

  constructor(
    private readonly resource: Resource,
    private readonly change: TransportChange,
  ) {}

  async run(retry: RetryOptions | undefined): Promise<TransportResult> {
    const { resource, change } = this
    if (change.op !== 'insert') return withRetries(() => this.alter(), retry, resource.signal)
    const item = resource.toItem(change.current, change.write)
    try {
      return await withRetries(() => this.insert(item), retry, resource.signal)
    } catch (error) {
      // The last attempt may have made the row, like any other.
      const asks = this.uncertain && !resource.signal?.aborted
      const result = asks ? await this.settleInsert(item).catch(() => undefined) : undefined
      if (result?.status === 'saved') return result
      throw error
    }
  }

  private async insert(item: ResourceItem): Promise<TransportResult> {
    const { resource } = this
    const earlier = this.uncertain ? await this.settleInsert(item) : undefined
    if (earlier) return earlier
    const reply = await this.write('POST', resource.path, item)
    if (reply.status === 500) {
      const errors = [{ code: 'Internal' as const, message: errorFor(reply).message }]
      return (await this.settleInsert(item)) ?? { status: 'refused', errors }
    }
    if (!reply.ok) return this.refusal(reply)
    const row = { ...this.keyInLocation(reply), ...resource.toRow(resource.itemIn(reply) ?? {}, false) }
    const lacksKey = resource.table.primaryKey?.columns.some(
      ({ name, counter }) => counter && (row[name] ?? null) === null,
    )
    if (!lacksKey) return { status: 'saved', row }
    const found = await this.findInserted(item)
    return found ? { status: 'saved', row: resource.toRow(found, true) } : { status: 'unknown' }
  }

  /** What became of a POST with no clear answer, or undefined if it made no row. */
  private async settleInsert(item: ResourceItem): Promise<TransportResult | undefined> {
    const found = await this.findInserted(item)
    if (found === undefined) return { status: 'unknown' }
    if (found) return { status: 'saved', row: this.resource.toRow(found, true) }
    this.uncertain = false
    return undefined
  }

  /** The row that an unanswered POST made, null if it is safe to post again, or undefined if nobody can tell. */
  private async findInserted(item: ResourceItem): Promise<ResourceItem | null | undefined> {
    const { resource, change } = this
    if (resource.options.findInserted) return resource.options.findInserted(item)
    const key = resource.table.primaryKey?.columns
    // A search by the other values would prove nothing, since a server may alter those.
    if (!key?.every(({ name }) => change.write.includes(name))) return undefined
    const found = await resource.get(change.current)
    // Finding nothing proves nothing: the server may have altered the key, or be at work on the request still.
    return found && this.agree(resource.toRow(found.item, true), change.current, change.write)
      ? found.item
      : undefined
  }

  private keyInLocation(reply: Reply): TransportRow {
    const [column, ...others] = this.resource.table.primaryKey?.columns ?? []
    const id = /\/(-?\d+)\/?$/.exec(reply.headers.get('Location') ?? '')?.[1]
    return column?.counter && others.length === 0 && id ? { [column.name]: id } : {}
  }

  /** Reads the row first, to compare it, to learn its ETag, and so that a PUT keeps what the data set lacks. */
  private async alter(failedTag?: string): Promise<TransportResult> {
    const { resource, change } = this
    const { op, original, current, write, check } = change
    const method = op === 'delete' ? 'DELETE' : (resource.options.update ?? 'PUT')
    const found = check.length > 0 || method === 'PUT' ? await this.read() : undefined
    // An API with no route for reading a row says 404 too, so a deletion is sent all the same.
    if (found === null && op === 'update') return { status: 'conflict', theirs: null }
    const theirs = found && resource.toRow(found.item, true)
    if (theirs && !this.agree(theirs, original, check)) {
      const isMine = this.uncertain && op === 'update' && this.agree(theirs, current, write)
      return isMine ? { status: 'saved', row: theirs } : { status: 'conflict', theirs }
    }
    // By the standard a weak tag never matches, although many servers let it.
    if (found?.etag?.startsWith('W/') && found.etag === failedTag) this.ignoredTag = failedTag
    const tag = found?.etag && found.etag !== this.ignoredTag ? found.etag : undefined
    const whole = found?.item ?? resource.toItem(current, Object.keys(current))
    const item =
      op === 'delete' ? undefined : { ...(method === 'PUT' ? whole : {}), ...resource.toItem(current, write) }
    const reply = await this.write(method, resource.itemPath(original), item, tag)
    if (isGone(reply)) return { status: 'conflict', theirs: null }
    if (reply.status === 412 && tag && !failedTag) return this.alter(tag)
    if (reply.status === 412 && theirs) return { status: 'conflict', theirs }
    if (!reply.ok) return this.refusal(reply)
    return { status: 'saved', row: op === 'delete' ? undefined : await this.rowAfter(reply) }
  }

  /** A reply with no body does not tell what the server made of the row, such as its new version. */
  private async rowAfter(reply: Reply): Promise<TransportRow | undefined> {
    const { resource, change } = this
    const item = resource.itemIn(reply) ?? (await resource.get(change.current).catch(() => null))?.item
    return item && resource.toRow(item, false)
  }

  /** Gives undefined where the API cannot read a single row. */
  private read(): Promise<Awaited<ReturnType<Resource['get']>> | undefined> {
    return this.resource.get(this.change.original).catch((error: unknown) => {
      if (error instanceof TransportError && error.status === 405) return undefined
      throw error
    })
  }

  private async write(
    method: string,
    path: string,
    item: ResourceItem | undefined,
    tag?: string,
  ): Promise<Reply> {
    const { resource, change, uncertain } = this
    const body =
      item && JSON.stringify(resource.options.writeItem?.(item, change.op as 'insert' | 'update') ?? item)
    this.uncertain = true
    try {
      const reply = await resource.send({ method, path, body, headers: tag ? { 'If-Match': tag } : {} })
      // A sign-in page comes with status 200 too.
      if (reply.ok && reply.json === undefined && /^\s*</.test(reply.text)) throw errorFor(reply)
      if (
        (reply.status >= 400 && reply.status < 500) ||
        (reply.status === 503 && reply.headers.has('Retry-After'))
      )
        this.uncertain = uncertain
      return reply
    } catch (error) {
      if (error instanceof TransportError && error.outcome === 'notTried') this.uncertain = uncertain
      throw error
    }
  }

  private refusal(reply: Reply): TransportResult {
    const code = REFUSALS[reply.status]
    if (!code) throw errorFor(reply)
    const { options, columns, table } = this.resource
    const told = options.readErrors?.(forHook(reply)) ?? errorsIn(reply.json)
    const errors = told.map((error) => ({
      code: ('code' in error && error.code) || code,
      message: error.message,
      column:
        error.column === undefined
          ? undefined
          : (columns.get(error.column) ?? table.columns.find(error.column))?.name,
    }))
    const message = `The server refused to ${this.change.op} this row of ${table.name} (HTTP ${reply.status} from ${reply.url}).`
    return { status: 'refused', errors: errors.length > 0 ? errors : [{ code, message }] }
  }

  private agree(a: TransportRow, b: TransportRow, names: readonly string[]): boolean {
    return names.every((name) => sameCell(this.resource.table.column(name), a[name], b[name]))
  }
}
