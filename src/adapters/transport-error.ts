import { type ErrorCode, type ErrorPlace, RowbindError } from '../values/contract.js'

/** What a transport knows of a failure. */
export interface TransportFailure extends ErrorPlace {
  /** The HTTP status. */
  status?: number
  /** Whether the same call may work in a moment. */
  transient?: boolean
  /** How many milliseconds the server asked to be left alone. */
  retryAfter?: number
  /**
   * For a save. `unknown`, the default: this attempt may have been saved. `notTried`: it was not, but that says
   * nothing of earlier attempts. `notSaved`: no attempt with this key was.
   */
  outcome?: 'unknown' | 'notTried' | 'notSaved'
}

/** A request failed as a whole. */
export class TransportError extends RowbindError {
  override readonly name: string = 'TransportError'
  /** The HTTP status, if there was a reply. */
  readonly status: number | undefined
  /** Whether the same call may work in a moment. */
  readonly transient: boolean
  /** How many milliseconds the server asked to be left alone. */
  readonly retryAfter: number | undefined
  /** For a save: whether it may have been committed all the same. */
  readonly outcome: 'unknown' | 'notTried' | 'notSaved'

  constructor(code: ErrorCode, message: string, failure: TransportFailure = {}) {
    super(code, message, failure)
    this.status = failure.status
    this.transient = failure.transient ?? false
    this.retryAfter = failure.retryAfter
    this.outcome = failure.outcome ?? 'unknown'
  }
}

/** A failure that only its address and its status explain, which is no help to the person at the screen. */
export class HttpError extends TransportError {
  readonly isTechnical = true
}

/** The server cannot check this save's key, because its date is too far from the server's own. */
export class KeyExpiredError extends TransportError {
  constructor(
    message: string,
    readonly serverTime: number | undefined,
  ) {
    super('KeyExpired', message, { status: 410, outcome: 'notTried' })
  }
}

/** An earlier call has withdrawn this save, although its answer did not arrive. */
export class WithdrawnError extends TransportError {
  constructor() {
    super('KeyReused', 'This save was withdrawn.', { outcome: 'notSaved' })
  }
}

export function cancelled(signal: AbortSignal): TransportError {
  return new TransportError('Cancelled', 'The request was cancelled.', { cause: signal.reason })
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled(signal)
}

/** Whether a request that failed with this may work later, or was only given up. */
export function mayPass(error: unknown): boolean {
  return (
    error instanceof TransportError && (error.transient || ['Unauthorized', 'Cancelled'].includes(error.code))
  )
}

export function asRowbindError(error: unknown): RowbindError {
  if (error instanceof RowbindError) return error
  return new RowbindError('Data', error instanceof Error ? error.message : String(error), { cause: error })
}

export function unsupported(what: string, table?: string): RowbindError {
  return new RowbindError('InvalidOperation', `This transport has no ${what}.`, { table })
}
