import { isTemporaryIn, sameCell, type TransportChange } from '../../data/contract.js'
import { type ErrorCode, writeExactJson } from '../../values/contract.js'
import { errorFor } from '../http/http-client.js'
import type { Reply } from '../http/reply.js'
import { type RetryOptions, withRetries } from '../retry.js'
import { TransportError } from '../transport-error.js'
import type { TransportResult, TransportRow } from '../transport.js'
import { errorsIn } from './error-bodies.js'
import { findRow } from './read-resource.js'
import type { ResourceItem } from './resource-options.js'
import { forHook, type Found, isGone, type Resource } from './resource.js'
import { confirmsWrite, formsOfTag, keyInLocation, reportsFailure } from './write-evidence.js'

/** Statuses that are about the row. Any other failure is about the server or the caller. */
const REFUSALS: Readonly<Record<number, ErrorCode>> = {
  400: 'Validation',
  403: 'Forbidden',
  404: 'NotFound',
  405: 'Forbidden',
  409: 'Constraint',
  410: 'NotFound',
  412: 'Constraint',
  413: 'LimitExceeded',
  422: 'Validation',
}

/** The most writes of one row that are tried while only its ETag stands in the way. */
const TAGS_TRIED = 4

/** Saves one row with the requests of a plain REST API, repeating none that could do harm. */
export class RowWrite {
  /** Whether a write has been sent that may have been applied. */
  uncertain = false

  constructor(
    private readonly resource: Resource,
    private readonly change: TransportChange,
  ) {}

  async run(retry: RetryOptions | undefined): Promise<TransportResult> {
    const { resource, change } = this
    if (change.op !== 'insert') return withRetries(() => this.alter([]), retry, resource.signal)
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
    if (!reply.ok || reportsFailure(resource, reply)) return this.refusal(reply)
    const told = resource.itemIn(reply)
    // A list is what a GET of the collection gives.
    const isList = !told && Array.isArray(reply.json) && reply.status !== 201 && reply.json.length !== 1
    if (!confirmsWrite(reply) || isList) return this.confirmInsert(item, told)
    const row = { ...keyInLocation(resource, reply, this.change.write), ...resource.toRow(told ?? {}, false) }
    const lacksKey = resource.table.primaryKey?.columns.some(
      (column) => isTemporaryIn(this.change, column) && (row[column.name] ?? null) === null,
    )
    if (!lacksKey) return { status: 'saved', row: await this.rowAfter(row) }
    const found = await this.findInserted(item)
    return found ? { status: 'saved', row: resource.toRow(found, true) } : { status: 'unknown' }
  }

  /** The reply is no proof, so the row counts as saved only if it can be found. `told` may be it, or anything else. */
  private async confirmInsert(item: ResourceItem, told: ResourceItem | undefined): Promise<TransportResult> {
    const { resource, change } = this
    const key = resource.table.primaryKey?.columns ?? []
    const hasKey =
      told && key.length > 0 && key.every((column) => told[resource.names.column(column)] != null)
    const named = hasKey ? await resource.get(resource.toRow(told, false)) : null
    const isMine = named && this.agree(resource.toRow(named.item, true), change.current, change.write)
    const found = isMine ? named.item : await this.findInserted(item)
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

  /** Reads the row first, to compare it, to learn its ETag, and so that a PUT keeps what the data set lacks. */
  private async alter(failedTags: readonly (string | undefined)[]): Promise<TransportResult> {
    const { resource, change } = this
    const { op, original, current, write, check } = change
    const method = op === 'delete' ? 'DELETE' : (resource.options.update ?? 'PUT')
    const found = check.length > 0 || method === 'PUT' ? await this.read(original) : undefined
    // An API may have no way to read a row, so a deletion is sent all the same.
    if (found === null && op === 'update') return { status: 'conflict', theirs: null }
    const theirs = found && resource.toRow(found.item, true)
    if (theirs && !this.agree(theirs, original, check)) {
      const isMine = this.uncertain && op === 'update' && this.agree(theirs, current, write)
      return isMine ? { status: 'saved', row: theirs } : { status: 'conflict', theirs }
    }
    const tags = found?.etag
      ? formsOfTag(found.etag).filter((each) => !failedTags.includes(each))
      : [undefined]
    if (tags.length === 0 || failedTags.length === TAGS_TRIED) {
      const message = `The server does not accept the ETag that it gave for this row of ${change.table}, which nobody has changed. A proxy may be altering it.`
      return { status: 'refused', errors: [{ code: 'BadResponse', message }] }
    }
    const whole = found?.item ?? resource.toItem(current, Object.keys(current))
    const item =
      op === 'delete' ? undefined : { ...(method === 'PUT' ? whole : {}), ...resource.toItem(current, write) }
    const reply = await this.write(method, resource.itemPath(original), item, tags[0])
    // A method with no route gets a 404 too, and so does a caller who lacks the right.
    if (isGone(reply)) {
      const isThere = reply.status === 404 && found !== null && (await this.read(original))
      return isThere ? this.refusal(reply) : { status: 'conflict', theirs: null }
    }
    if (reply.status === 412 && tags[0]) return this.alter([...failedTags, tags[0]])
    if (!reply.ok || reportsFailure(resource, reply)) return this.refusal(reply)
    if (!confirmsWrite(reply)) return this.confirmAltered()
    if (op === 'delete') return { status: 'saved' }
    return { status: 'saved', row: await this.rowAfter(resource.toRow(resource.itemIn(reply) ?? {}, false)) }
  }

  /** The reply is no proof, so the row counts as saved only if it is now as it was meant to be. */
  private async confirmAltered(): Promise<TransportResult> {
    const { op, original, current, write } = this.change
    const found = await this.read(op === 'delete' ? original : current)
    if (op === 'delete') return { status: found === null ? 'saved' : 'unknown' }
    const row = found && this.resource.toRow(found.item, true)
    return row && this.agree(row, current, write) ? { status: 'saved', row } : { status: 'unknown' }
  }

  /** A reply with no more than a key does not tell what the server made of the row, such as its defaults or version. */
  private async rowAfter(told: TransportRow): Promise<TransportRow> {
    const { resource, change } = this
    const key = resource.table.primaryKey?.columns.map(({ name }) => name)
    if (!key || Object.keys(told).some((name) => !key.includes(name))) return told
    const found = await resource.get({ ...change.current, ...told }).catch(() => null)
    return found ? { ...told, ...resource.toRow(found.item, false) } : told
  }

  /** Gives undefined where the API cannot read a single row. */
  private read(row: TransportRow): Promise<Found | null | undefined> {
    return findRow(this.resource, row).catch((error: unknown) => {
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
      item && writeExactJson(resource.options.writeItem?.(item, change.op as 'insert' | 'update') ?? item)
    this.uncertain = true
    try {
      const reply = await resource.send({ method, path, body, headers: tag ? { 'If-Match': tag } : {} })
      // A sign-in page comes with status 200 too.
      if (reply.ok && reply.json === undefined && /^\s*</.test(reply.text)) throw errorFor(reply)
      if (
        // After a redirect, the refusal may be that of a GET which followed the write.
        (reply.status >= 400 &&
          reply.status < 500 &&
          (method !== 'POST' ||
            reply.redirectedTo === undefined ||
            [400, 409, 422].includes(reply.status))) ||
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
    if (reply.redirectedTo !== undefined && this.uncertain && !reply.ok) return { status: 'unknown' }
    const code = reply.ok ? 'Validation' : REFUSALS[reply.status]
    if (!code) throw errorFor(reply)
    const { options, columns, table } = this.resource
    const told: readonly { message: string; column?: string; code?: ErrorCode }[] =
      options.readErrors?.(forHook(reply)) ?? errorsIn(reply)
    const errors = told.map((error) => ({
      code: error.code ?? code,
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
