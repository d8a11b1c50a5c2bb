import { HEARTBEAT } from '../../protocol/contract.js'
import type { Signals, Subscriber } from '../database/signals.js'
import type { Journal } from './journal.js'

export interface Member {
  wake(): void
  /** With an error, the journal could not be read. */
  close(error?: unknown): void
}

/** Watches the journal's head for a handler's streams. A signal only hastens a look, so losing one loses nothing. */
export class Hub implements Subscriber {
  /** The newest position seen. */
  latest = 0
  private readonly members = new Set<Member>()
  private stop: (() => void) | undefined
  private lookedAt = 0
  private looking = false
  private mustLook = false

  constructor(
    private readonly journal: Journal,
    private readonly signals: Signals | undefined,
    private readonly pollInterval: number,
  ) {}

  get size(): number {
    return this.members.size
  }

  join(member: Member): () => void {
    this.members.add(member)
    this.stop ??= this.start()
    this.wake()
    return () => {
      if (!this.members.delete(member) || this.members.size > 0) return
      this.stop!()
      this.stop = undefined
      this.latest = 0
    }
  }

  wake(): void {
    this.mustLook = true
    if (!this.looking) void this.look()
  }

  close(error?: unknown): void {
    // One report of the error will do.
    ;[...this.members].forEach((member, i) => member.close(i === 0 ? error : undefined))
  }

  private start(): () => void {
    const { signals } = this
    const unsubscribe = signals?.subscribe(this)
    const timer = setInterval(() => {
      // A LISTEN can also die without a word, as behind a pooler.
      if (!signals?.isListening || Math.abs(Date.now() - this.lookedAt) >= HEARTBEAT) this.wake()
      signals?.connect()
    }, this.pollInterval).unref()
    return () => {
      clearInterval(timer)
      unsubscribe?.()
    }
  }

  private async look(): Promise<void> {
    this.looking = true
    try {
      while (this.mustLook && this.members.size > 0) {
        this.mustLook = false
        this.lookedAt = Date.now()
        const position = await this.journal.catchUp()
        // The database has been restored. Each client finds that out when it connects again.
        if (position < this.latest) this.close()
        if (position === this.latest || this.members.size === 0) continue
        this.latest = position
        for (const member of this.members) member.wake()
      }
    } catch (error) {
      this.close(error)
    } finally {
      this.looking = false
    }
  }
}
