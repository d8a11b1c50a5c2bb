import type { PostgresPool } from 'kysely'

export const CHANNEL = 'rowbind'

/** Starts a LISTEN on the channel, and gives the way to end it. */
export type Listen = (onSignal: () => void, onLost: () => void) => Promise<() => void>

export interface ListeningPool extends PostgresPool {
  readonly listen: Listen
  /** See `Driver`. */
  readonly interrupt: (statement: string) => Promise<void>
}

export interface Subscriber {
  /** There may be news. */
  wake(): void
  /** The database is being closed. */
  close(): void
}

/** Shares one LISTEN among a database's handlers, for as long as any of them has a stream. */
export class Signals {
  private readonly subscribers = new Set<Subscriber>()
  private attempt: { stop?: () => void } | undefined

  constructor(private readonly listen: Listen) {}

  get isListening(): boolean {
    return this.attempt?.stop !== undefined
  }

  subscribe(subscriber: Subscriber): () => void {
    this.subscribers.add(subscriber)
    this.connect()
    return () => {
      this.subscribers.delete(subscriber)
      if (this.subscribers.size === 0) this.disconnect()
    }
  }

  /** A failure needs no report: subscribers poll while nothing listens, and call this again. */
  connect(): void {
    if (this.attempt || this.subscribers.size === 0) return
    const attempt: { stop?: () => void } = (this.attempt = {})
    const wake = (): void => this.subscribers.forEach((subscriber) => subscriber.wake())
    const lose = (): void => void (this.attempt === attempt && this.disconnect())
    this.listen(wake, lose).then((stop) => {
      if (this.attempt !== attempt) return stop()
      attempt.stop = stop
      wake()
    }, lose)
  }

  close(): void {
    for (const subscriber of [...this.subscribers]) subscriber.close()
  }

  private disconnect(): void {
    const { attempt } = this
    this.attempt = undefined
    attempt?.stop?.()
  }
}
