import { isProblem } from '../../protocol/contract.js'
import type { ErrorCode } from '../../values/contract.js'
import { unlessCancelled } from '../retry.js'
import { cancelled, HttpError, TransportError } from '../transport-error.js'
import { isItem, type Reply, replyOf } from './reply.js'

/** How requests are made. */
export interface HttpOptions {
  /** The API's base, such as `/api`. */
  readonly url?: string
  /** Replaces the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>
  /** Sent with each request. A function is asked at each attempt, so it can renew a token. */
  readonly headers?: RequestInit['headers'] | (() => RequestInit['headers'] | Promise<RequestInit['headers']>)
  /** As for `fetch`. */
  readonly credentials?: RequestInit['credentials']
  /** The milliseconds that a request may take, with its reply. Defaults to 60,000. */
  readonly timeout?: number
}

export interface HttpRequest {
  readonly method: string
  /** From the base, or a whole URL. */
  readonly path: string
  /** Set if `path` is an address already, although it may lack a host. */
  readonly isResolved?: boolean
  readonly body?: string
  readonly headers?: Readonly<Record<string, string>>
  readonly signal?: AbortSignal
  /** Hears of a successful answer before its body has come. */
  readonly onHeaders?: (headers: Headers) => void
}

const CODES: Readonly<Record<number, readonly [ErrorCode, string]>> = {
  401: ['Unauthorized', 'You are not signed in, or your session has ended. Sign in and try again.'],
  403: ['Forbidden', 'The server does not allow this.'],
  404: ['NotFound', "The server has nothing at this address. Check the adapter's url."],
  408: ['Timeout', 'The request took too long to reach the server.'],
  413: ['LimitExceeded', 'The request is too large for the server.'],
  429: ['Unavailable', 'The server has had too many requests. Try again shortly.'],
  502: ['Unavailable', 'The server cannot be reached. Try again shortly.'],
  503: ['Unavailable', 'The server is not available. Try again shortly.'],
  504: ['Timeout', 'The server took too long to answer.'],
}

export class HttpClient {
  /** `isForeign` is for a server that does not speak rowbind's protocol. */
  constructor(
    private readonly options: HttpOptions,
    private readonly isForeign = false,
  ) {}

  urlOf(path: string): string {
    if (/^https?:\/\//i.test(path)) return path
    return `${(this.options.url ?? '').replace(/\/+$/, '')}/${path.replace(/^\/+/, '')}`
  }

  /** Gives any reply, whatever its status, and throws if there is none. */
  async send(request: HttpRequest): Promise<Reply> {
    const { signal } = request
    const { timeout = 60_000 } = this.options
    const url = this.addressOf(request)
    const controller = new AbortController()
    const abort = (): void => controller.abort()
    const timer = setTimeout(abort, Math.min(timeout, 2 ** 31 - 1))
    const stage: { reached: 'headers' | 'request' | 'body' } = { reached: 'headers' }
    if (signal?.aborted) abort()
    signal?.addEventListener('abort', abort)
    try {
      return await unlessCancelled(this.exchange(url, request, controller.signal, stage), controller.signal)
    } catch (cause) {
      if (signal?.aborted) throw cancelled(signal)
      const failure = {
        cause,
        transient: true,
        outcome: stage.reached === 'headers' ? ('notTried' as const) : undefined,
      }
      if (controller.signal.aborted)
        throw new HttpError(
          'Timeout',
          `The server did not answer within ${timeout / 1000} s (${url}).`,
          failure,
        )
      if (stage.reached === 'body')
        throw new HttpError('BadResponse', `The server's reply was cut off (${url}).`, failure)
      if (isInvalidUrl(cause)) {
        const message = `'${url}' is not a whole URL. Outside a browser, the adapter's url needs its host.`
        throw new TransportError('Argument', message, { cause, outcome: 'notTried' })
      }
      if (stage.reached === 'request')
        throw new HttpError(
          'Network',
          `The server cannot be reached (${url}). Check the connection.`,
          failure,
        )
      const why = cause instanceof Error ? cause.message : String(cause)
      throw new TransportError('Argument', `The request's headers could not be made: ${why}`, {
        ...failure,
        transient: false,
      })
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', abort)
    }
  }

  private addressOf({ path, isResolved }: HttpRequest): string {
    return isResolved ? path : this.urlOf(path)
  }

  private async exchange(
    url: string,
    request: HttpRequest,
    signal: AbortSignal,
    stage: { reached: string },
  ): Promise<Reply> {
    const response = await this.open(request, signal, stage)
    stage.reached = 'body'
    if (response.ok) request.onHeaders?.(response.headers)
    return replyOf(url, response, this.isForeign)
  }

  /** Gives the response with its body unread, and sets no time limit. */
  async open(request: HttpRequest, signal: AbortSignal, stage = { reached: '' }): Promise<Response> {
    const { fetch = globalThis.fetch, headers: given, credentials } = this.options
    const { method, body } = request
    const headers = new Headers(typeof given === 'function' ? await given() : given)
    if (!headers.has('Accept')) headers.set('Accept', 'application/json, application/problem+json')
    // An API may ask for a JSON type of its own. One for patches is no type for a whole row.
    const type = headers.get('Content-Type') ?? ''
    const keepsType = this.isForeign && /json/i.test(type) && (method === 'PATCH' || !/patch/i.test(type))
    if (body !== undefined && !keepsType) headers.set('Content-Type', 'application/json')
    for (const [name, value] of Object.entries(request.headers ?? {})) headers.set(name, value)
    signal.throwIfAborted()
    stage.reached = 'request'
    const cache = method === 'GET' ? 'no-cache' : undefined
    return fetch(this.addressOf(request), {
      method,
      headers: Object.fromEntries(headers),
      body,
      credentials,
      cache,
      signal,
    })
  }
}

/** How Node's `fetch` refuses a relative address. */
function isInvalidUrl(error: unknown): boolean {
  return error instanceof Error && (error.cause as { code?: unknown } | undefined)?.code === 'ERR_INVALID_URL'
}

/** The error for a reply that is a failure, or that is not what was asked for. */
export function errorFor(reply: Reply): TransportError {
  const { status, json, url } = reply
  // Half a refusal does not say whether it is final, nor what the conflicts were.
  if (
    status !== 401 &&
    reply.text !== '' &&
    json === undefined &&
    /json/i.test(reply.headers.get('Content-Type') ?? '') &&
    !isHtml(reply)
  )
    return new HttpError('BadResponse', `The server's reply was cut off (HTTP ${status} from ${url}).`, {
      status,
      transient: true,
    })
  const problem = !reply.isForeign && isProblem(json) ? json : undefined
  const failure = {
    status,
    table: problem?.table,
    column: problem?.column,
    transient:
      !problem?.settled && (reply.ok ? !isHtml(reply) : status === 408 || status === 429 || status >= 500),
    retryAfter: retryAfterOf(reply.headers),
    // A body that is too large was too large at each earlier attempt.
    outcome:
      problem?.settled || status === 413
        ? 'notSaved'
        : status >= 400 && status < 500
          ? 'notTried'
          : 'unknown',
  } as const
  if (problem) {
    const id =
      problem.errorId && !problem.detail.includes(problem.errorId) ? ` (error ${problem.errorId})` : ''
    return new TransportError(problem.code, problem.detail + id, failure)
  }
  const known = CODES[status]
  if (known) return new HttpError(known[0], `${known[1]} (HTTP ${status} from ${url})`, failure)
  const code = reply.ok || isHtml(reply) ? 'BadResponse' : status >= 500 ? 'Internal' : 'BadRequest'
  return new HttpError(code, `${describeBody(reply)} (HTTP ${status} from ${url})`, failure)
}

function isHtml({ json, text }: Reply): boolean {
  return json === undefined && /^\s*</.test(text)
}

function describeBody(reply: Reply): string {
  if (isHtml(reply))
    return 'The server sent an HTML page where data was expected. It may be an error or sign-in page, or the url may be wrong.'
  const detail = isItem(reply.json) ? reply.json.detail : undefined
  if (!reply.ok)
    return typeof detail === 'string' && detail ? detail : 'The server could not handle the request.'
  if (reply.text.trim() === '') return 'The server sent an empty reply.'
  return reply.json === undefined
    ? "The server's reply was cut off, or is not JSON."
    : "The server's reply is not in the expected form."
}

/** The header holds seconds or a date. */
function retryAfterOf(headers: Headers): number | undefined {
  const text = headers.get('Retry-After')?.trim()
  if (!text) return undefined
  const wait = /^\d+(\.\d+)?$/.test(text)
    ? Number(text) * 1000
    : Date.parse(text) - (Date.parse(headers.get('Date') ?? '') || Date.now())
  return Number.isNaN(wait) ? undefined : Math.max(0, wait)
}
