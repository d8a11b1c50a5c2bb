import type { Parts } from './format.js'
import type { DraftStorage, DraftWrite } from './storage.js'

/** Writes one page's draft: at once, one transaction at a time, and again with the next change after a failure. */
export class Writer {
  private parts: Parts = new Map()
  private others: { write: DraftWrite; release: () => void }[] = []
  private lock: (() => void) | undefined
  private last: Promise<void> = Promise.resolve()
  private isQueued = false

  /** With `replace`, storage may hold an earlier state of this same draft. */
  constructor(
    private readonly storage: DraftStorage,
    readonly id: string,
    private replace: boolean,
    private readonly onOutcome: (error: unknown) => void,
  ) {}

  /** Changes another draft in the same transaction as the next write, and holds it until that has succeeded. */
  alsoWrite(write: DraftWrite, release: () => void): void {
    this.others.push({ write, release })
  }

  /** It settles when all that was given so far is stored or has failed, and never rejects. */
  write(parts: Parts): Promise<void> {
    for (const [name, value] of parts) this.parts.set(name, value)
    if (this.isQueued || (this.parts.size + this.others.length === 0 && !this.replace)) return this.last
    this.isQueued = true
    return (this.last = this.last.then(() => this.drain()))
  }

  /** The page is going, and may not live to see the write under way end. Storage keeps the two in order. */
  hurry(): void {
    if (this.isQueued && this.lock && !this.replace) void this.drain()
  }

  async close(): Promise<void> {
    await this.last
    this.lock?.()
    for (const { release } of this.others) release()
  }

  private async drain(): Promise<void> {
    const { parts, others, id, replace } = this
    Object.assign(this, { parts: new Map(), others: [], isQueued: false })
    try {
      this.lock ??= await this.storage.take(id, true)
      await this.storage.write([{ id, replace, parts }, ...others.map(({ write }) => write)])
      this.replace = false
      for (const { release } of others) release()
      this.onOutcome(undefined)
    } catch (error) {
      this.parts = new Map([...parts, ...this.parts])
      this.others.unshift(...others)
      this.onOutcome(error ?? new Error('The write was aborted.'))
    }
  }
}
