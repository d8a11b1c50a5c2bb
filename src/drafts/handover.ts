import { type RestAdapter, TransportError } from '../adapters/contract.js'
import type { Keeper, SentSave } from '../data/contract.js'
import type { Head } from './format.js'
import type { Recorder } from './recorder.js'
import type { DraftStorage } from './storage.js'

/**
 * Takes a stopped run's place in the journal. Saves may go on after the stop, and a draft that did not follow them
 * would be saved a second time by whoever restores it. The draft is free for other pages in between.
 */
export class Handover implements Keeper {
  private last: Promise<unknown>
  private stored: SentSave | undefined
  /** Whether another page has restored or discarded the draft. */
  private isTaken = false
  /** Whether the saves that were under way at the stop are still going. */
  private isDraining = true

  constructor(
    private readonly adapter: RestAdapter,
    private readonly storage: DraftStorage,
    private readonly id: string,
    readonly recorder: Recorder,
    closed: Promise<void>,
  ) {
    const { journal } = adapter.connection
    this.last = closed
    this.stored = journal.sent
    void journal.whenIdle().then(() => (this.isDraining = false))
  }

  changed(): void {
    if (this.adapter.connection.journal.sent !== this.stored) void this.update()
  }

  async send<T>(attempt: () => Promise<T>): Promise<T> {
    await withinPatience(this.update())
    if (this.isTaken && this.isDraining) {
      const message = 'Another page has taken over these changes, so they are not saved from here.'
      throw new TransportError('Cancelled', message, { outcome: 'notTried' })
    }
    return attempt()
  }

  private update(): Promise<unknown> {
    this.stored = this.adapter.connection.journal.sent
    // Storage that fails must not stop a save.
    return (this.last = this.last.then(() => this.write()).catch(() => {}))
  }

  private async write(): Promise<void> {
    const { storage, id, recorder } = this
    if (this.isTaken || recorder.isEmpty || this.adapter.connection.journal.keeper !== this) return
    const release = await storage.take(id, false)
    try {
      const head = release && ((await storage.heads()).get(id) as Head | undefined)
      if (head && !head.problems)
        await storage.write([{ id, replace: false, parts: recorder.changes('revise') }])
      else this.isTaken = true
    } finally {
      release?.()
    }
  }
}

/** How many milliseconds a save waits for storage that does not answer. */
const PATIENCE = 3000

export async function withinPatience(work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE)))])
  clearTimeout(timer)
}
