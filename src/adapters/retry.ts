import { cancelled, throwIfCancelled, TransportError } from './transport-error.js'

/** How a request that may work in a moment is tried again. Times are in milliseconds. */
export interface RetryOptions {
  /** How many times to try in all. Defaults to 4. */
  readonly attempts?: number
  /** The first wait, which doubles each time. Defaults to 250. */
  readonly delay?: number
  /** The longest wait. If the server asks for more, the call fails at once. Defaults to 30,000. */
  readonly maxDelay?: number
}

export async function withRetries<T>(
  attempt: () => Promise<T>,
  { attempts = 4, delay = 250, maxDelay = 30_000 }: RetryOptions = {},
  signal?: AbortSignal,
): Promise<T> {
  for (let tried = 1; ; tried++) {
    throwIfCancelled(signal)
    try {
      return await attempt()
    } catch (error) {
      if (!(error instanceof TransportError && error.transient) || tried >= attempts) throw error
      const { retryAfter = 0 } = error
      if (retryAfter > maxDelay) throw error
      // Clients that failed together should not come back together.
      const backoff = Math.min(maxDelay, delay * 2 ** (tried - 1)) * (0.5 + Math.random() / 2)
      await pause(Math.max(retryAfter, backoff), signal)
    }
  }
}

async function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    await unlessCancelled(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), signal)
  } finally {
    clearTimeout(timer)
  }
}

/** Stops waiting for work that may itself ignore the signal. */
export function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelled(signal))
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort))
  })
}
