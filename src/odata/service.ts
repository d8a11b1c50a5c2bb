// The requests to one service: its metadata, its CSRF token and its errors.
import {
  asRowbindError,
  errorFor,
  HttpClient,
  type HttpRequest,
  isItem,
  type JsonObject,
  type Reply,
  TransportError,
  type TransportFailure,
  unlessCancelled,
} from '../adapters/contract.js'
import { timeOfKey } from '../protocol/contract.js'
import { RowbindError } from '../values/contract.js'
import { isMetadata } from './metadata/csdl.js'
import { Model } from './metadata/model.js'
import type { ODataTransportOptions } from './options.js'

export const JSON_TYPE = 'application/json;IEEE754Compatible=true'
const CSRF = 'X-CSRF-Token'

/** Control information, such as `etag`. OData 4.01 may leave out its prefix. */
export function controlOf(item: JsonObject, name: string, property = ''): unknown {
  return item[`${property}@odata.${name}`] ?? item[`${property}@${name}`]
}

export function errorIn({ json }: Reply): JsonObject | undefined {
  return isItem(json) && isItem(json.error) ? json.error : undefined
}

export function messageOf({ message }: JsonObject): string {
  const text = isItem(message) ? message.value : message
  return typeof text === 'string' ? text : ''
}

/** The error for a reply that failed, in the service's own words where it has some. */
export function failureOf(reply: Reply): TransportError {
  const error = errorFor(reply)
  const told = messageOf(errorIn(reply) ?? {})
  // A 503 that names a time to come back was turned away at the door.
  const outcome = reply.status === 503 && reply.headers.has('Retry-After') ? 'notTried' : error.outcome
  const message = told ? `${told} (HTTP ${reply.status} from ${reply.url})` : error.message
  const { code, status, retryAfter } = error
  return new TransportError(code, message, {
    status,
    retryAfter,
    outcome,
    transient: error.transient && status !== 501,
  })
}

export function repeatabilityHeaders(key: string): Record<string, string> {
  return {
    'Repeatability-Request-ID': key,
    'Repeatability-First-Sent': new Date(timeOfKey(key) ?? Date.now()).toUTCString(),
  }
}

/** The service no longer knows whether it has seen a repeatable request. */
export function throwIfRejected(reply: Reply): void {
  if (reply.headers.get('Repeatability-Result')?.trim().toLowerCase() !== 'rejected') return
  const message = `The service rejected this as a repeatable request. Check this computer's clock. ${failureOf(reply).message}`
  throw new TransportError('KeyReused', message, { status: reply.status, outcome: 'notTried' })
}

/** Passes on the failure of a read that goes with a write, with what is known of that write. */
export function withOutcome(outcome: 'notTried' | 'notSaved'): (error: unknown) => never {
  return (cause) => {
    const { code, message, table, column } = asRowbindError(cause)
    const { status, transient, retryAfter } =
      cause instanceof TransportError ? cause : ({} as TransportFailure)
    throw new TransportError(code, message, { status, transient, retryAfter, table, column, cause, outcome })
  }
}

export class Service {
  /** The root's address, with a slash at its end. */
  readonly root: string
  private readonly query: string
  private readonly http: HttpClient
  private loading: Promise<Model> | undefined
  private token: string | undefined

  constructor(readonly options: ODataTransportOptions) {
    if (typeof options?.url !== 'string')
      throw new RowbindError('Argument', "An ODataTransport needs a url, as in { url: '/odata/v4/shop' }.")
    if (![undefined, 'multipart', 'json'].includes(options.batch))
      throw new RowbindError('Argument', `batch is 'multipart' or 'json', not '${options.batch}'.`)
    const [path, ...query] = options.url.split('?')
    this.root = `${path!.replace(/\/\$metadata$/, '').replace(/\/+$/, '')}/`
    this.query = query.join('?')
    this.http = new HttpClient(options, true)
  }

  /** Callers share one request, so one that is cancelled only stops waiting. */
  model(signal: AbortSignal | undefined): Promise<Model> {
    this.loading ??= this.readMetadata()
      .then((text) => new Model(text))
      .catch((error: unknown) => {
        this.loading = undefined
        throw error
      })
    return unlessCancelled(this.loading, signal)
  }

  async readMetadata(): Promise<string> {
    if (this.options.metadata !== undefined) return this.options.metadata
    const reply = await this.get(this.address('$metadata'), undefined, { Accept: 'application/xml' })
    if (!reply.ok) throw failureOf(reply)
    if (isMetadata(reply.text)) return reply.text
    const message = `${reply.url} gave no OData metadata. It may be a sign-in page, or the url may be wrong.`
    throw new TransportError('BadResponse', message, { status: reply.status })
  }

  /** `options` are escaped already. */
  address(path: string, options: readonly string[] = []): string {
    const query = [...options, this.query].filter(Boolean).join('&')
    return `${this.root}${path}${query && `?${query}`}`
  }

  get(address: string, signal: AbortSignal | undefined, headers?: Record<string, string>): Promise<Reply> {
    return this.send({ method: 'GET', path: address, headers, signal })
  }

  async post(
    path: string,
    body: string,
    headers: Record<string, string>,
    signal: AbortSignal | undefined,
  ): Promise<Reply> {
    const send = (): Promise<Reply> =>
      this.send({
        method: 'POST',
        path: this.address(path),
        body,
        headers: { 'OData-Version': this.version, ...headers, ...(this.token && { [CSRF]: this.token }) },
        signal,
      })
    if (this.options.csrf && !this.token) await this.fetchToken(signal).catch(withOutcome('notTried'))
    const reply = await send()
    if (reply.status !== 403 || reply.headers.get(CSRF)?.toLowerCase() !== 'required') return reply
    await this.fetchToken(signal).catch(withOutcome('notTried'))
    return send()
  }

  /** Only OData 4.01 has batches in JSON. */
  private get version(): string {
    return this.options.batch === 'json' ? '4.01' : '4.0'
  }

  private async fetchToken(signal: AbortSignal | undefined): Promise<void> {
    const reply = await this.get(this.address(''), signal, { [CSRF]: 'Fetch' })
    this.token = reply.headers.get(CSRF) ?? undefined
    if (this.token) return
    if (!reply.ok) throw failureOf(reply)
    const message = `${reply.url} gave no CSRF token. A service on another origin must expose the header ${CSRF}.`
    throw new TransportError('Forbidden', message)
  }

  private send(request: HttpRequest): Promise<Reply> {
    const headers = { Accept: JSON_TYPE, 'OData-MaxVersion': this.version, ...request.headers }
    return this.http.send({ ...request, headers, isResolved: true })
  }
}
