import { TransportError, unlessCancelled } from '../adapters/contract.js'
import type { SendConditions } from '../data/contract.js'

/** How many milliseconds pass between tries while offline. A server on the same machine can still be reached. */
const PROBE_INTERVAL = 15_000

const isOffline = (): boolean => globalThis.navigator?.onLine === false

/**
 * Sends a save, and waits instead of failing for as long as the browser is offline. A save that is not
 * repeatable is not even tried then, since each failed insert would leave a question for the user.
 */
export async function sendWhenOnline<T>(
  attempt: () => Promise<T>,
  { isRepeatable, onOffline, signal }: SendConditions,
): Promise<T> {
  try {
    for (;;) {
      const wasOffline = isOffline()
      onOffline(wasOffline)
      try {
        if (isRepeatable || !wasOffline) return await attempt()
      } catch (error) {
        const isCutOff = error instanceof TransportError && error.transient
        if (!isCutOff || !(wasOffline || isOffline())) throw error
      }
      if (!isOffline()) continue
      onOffline(true)
      await reconnection(signal)
    }
  } finally {
    onOffline(false)
  }
}

async function reconnection(signal: AbortSignal | undefined): Promise<void> {
  let wake!: () => void
  const woken = new Promise<void>((resolve) => (wake = () => resolve()))
  const timer = setTimeout(wake, PROBE_INTERVAL)
  globalThis.addEventListener('online', wake)
  try {
    await unlessCancelled(woken, signal)
  } finally {
    clearTimeout(timer)
    globalThis.removeEventListener('online', wake)
  }
}
