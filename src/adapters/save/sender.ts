import type { SentSave } from '../../data/contract.js'
import { createIdempotencyKey } from '../../protocol/contract.js'
import type { Connection } from '../connection.js'
import { KeyExpiredError, TransportError, WithdrawnError } from '../transport-error.js'
import type { Transport, TransportContext, TransportResult } from '../transport.js'

/** Gets the journal's open save to its server and the answer back, or finds out that there will be none. */
export class Sender {
  /** How far the server's clock is ahead of ours. It is learnt when the server refuses a key for its time. */
  private clockSkew = 0

  constructor(
    private readonly connection: Connection,
    private readonly onOffline: (offline: boolean) => void,
  ) {}

  newKey(): string {
    return createIdempotencyKey(Date.now() + this.clockSkew)
  }

  learnClock(error: unknown): void {
    if (error instanceof KeyExpiredError && error.serverTime !== undefined)
      this.clockSkew = error.serverTime - Date.now()
  }

  /**
   * Returns undefined if the user took the save back and it was never applied. Closes a save that surely was not
   * applied.
   */
  async send(
    sent: SentSave,
    signal: AbortSignal | undefined,
    redated = false,
  ): Promise<readonly TransportResult[] | undefined> {
    const { connection, onOffline } = this
    const { journal } = connection
    const noteFailure = (error: unknown): void => {
      const outcome = error instanceof TransportError ? error.outcome : 'unknown'
      if (outcome !== 'notTried') sent.uncertain = outcome === 'unknown'
    }
    const attempt = (): ReturnType<Sender['send']> =>
      connection.call((transport, context) => attemptSave(sent, transport, context), signal, noteFailure)
    try {
      const isRepeatable = connection.transport.repeatable ?? false
      return await (journal.keeper?.send(attempt, { isRepeatable, onOffline, signal }) ?? attempt())
    } catch (error) {
      this.learnClock(error)
      if (error instanceof WithdrawnError) return undefined
      if (sent.uncertain && willNeverTell(error)) return allUnknown(sent)
      if (error instanceof KeyExpiredError && !redated) {
        sent.batch = { ...sent.batch, key: this.newKey() }
        return this.send(sent, signal, true)
      }
      if (!sent.uncertain) journal.close()
      throw error
    }
  }
}

/** What the user has taken back is never sent again. If it may have been applied, the server is asked. */
async function attemptSave(
  sent: SentSave,
  transport: Transport,
  context: TransportContext,
): ReturnType<Sender['send']> {
  if (sent.isTakenBack) {
    if (!sent.uncertain) return undefined
    if (!transport.withdraw) return allUnknown(sent)
    if (await transport.withdraw(sent.batch, context)) return undefined
  }
  return transport.save(sent.batch, context)
}

function allUnknown({ rows }: SentSave): TransportResult[] {
  return rows.map(() => ({ status: 'unknown' }))
}

/** Whether every repeat of the save would fail in the same way, and never reveal if an earlier attempt was applied. */
export function willNeverTell(error: unknown): boolean {
  return error instanceof TransportError && ['KeyExpired', 'KeyReused', 'BadRequest'].includes(error.code)
}
