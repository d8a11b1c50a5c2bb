import { HEARTBEAT, type LiveEvent, type Notice } from '../../protocol/contract.js'
import type { Access } from '../access.js'
import type { RequestContext, Visit } from '../request-context.js'
import type { CatalogCache } from '../sql/catalog-cache.js'
import type { Hub, Member } from './hub.js'
import type { Journal } from './journal.js'
import { noticesFor, readableTables } from './notices.js'

export interface StreamParts {
  readonly catalogs: CatalogCache
  readonly journal: Journal
  readonly hub: Hub
  readonly authorizeInterval: number
}

export interface Caller {
  readonly visit: Visit
  /** Asks for their grants again. Undefined means that they are no longer signed in. */
  authorize(): Promise<Access | undefined>
  report(error: unknown): void
}

/**
 * One client's events. Each is made from the journal when the client is ready for it, so nothing queues up for a slow
 * one: it only falls behind.
 */
export class LiveStream implements Member {
  readonly body: ReadableStream<Uint8Array>
  private controller!: ReadableStreamDefaultController<Uint8Array>
  private readonly leave: () => void
  private resume: (() => void) | undefined
  private isClosed = false
  private authorizedAt = performance.now()

  constructor(
    private readonly parts: StreamParts,
    private readonly caller: Caller,
    private context: RequestContext,
    private position: number,
    first: Notice[],
  ) {
    this.body = new ReadableStream(
      {
        start: (controller) => void (this.controller = controller),
        pull: () => this.pull().catch((error: unknown) => this.close(error)),
        cancel: () => this.release(),
      },
      { highWaterMark: 0 },
    )
    this.send(first)
    this.leave = parts.hub.join(this)
    const { signal } = caller.visit.request
    signal.addEventListener('abort', () => this.close(), { once: true })
    if (signal.aborted) this.close()
  }

  wake(): void {
    this.resume?.()
  }

  close(error?: unknown): void {
    if (this.isClosed) return
    this.release()
    this.controller.close()
    if (error !== undefined) this.caller.report(error)
  }

  private release(): void {
    this.isClosed = true
    this.leave()
    this.wake()
  }

  private async pull(): Promise<void> {
    const { hub, authorizeInterval } = this.parts
    const due = performance.now() + Math.min(HEARTBEAT, authorizeInterval)
    while (!this.isClosed) {
      if (hub.latest <= this.position) await this.sleep(due - performance.now())
      const notices = this.isClosed ? [] : await this.renewGrants()
      if (!this.isClosed && hub.latest > this.position) notices.push(...(await this.advance()))
      if (notices.length > 0 || performance.now() >= due) return this.send(notices)
    }
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(1, milliseconds)).unref()
      this.resume = () => (clearTimeout(timer), resolve())
    })
  }

  /** Names the tables in which the caller may now read other rows. */
  private async renewGrants(): Promise<Notice[]> {
    if (performance.now() - this.authorizedAt < this.parts.authorizeInterval) return []
    this.authorizedAt = performance.now()
    const { access: old } = this.context
    const access = await this.caller.authorize()
    if (!access) return (this.close(), [])
    this.context = { ...this.context, access }
    return readableTables(this.context)
      .filter((table) => access.rows(table, 'read') !== old.rows(table, 'read'))
      .map((table) => ({ table }))
  }

  private async advance(): Promise<Notice[]> {
    const { catalogs, journal, hub } = this.parts
    const { latest } = hub
    const entries = await journal.read(this.position, latest)
    this.position = entries ? this.position + entries.length : latest
    this.context = { ...this.context, catalog: await catalogs.get() }
    return entries ? noticesFor(this.caller.visit, this.context, entries) : everything(this.context)
  }

  private send(notices: Notice[]): void {
    const event: LiveEvent = { position: this.position, notices }
    if (!this.isClosed) this.controller.enqueue(Buffer.from(`data: ${JSON.stringify(event)}\n\n`))
  }
}

export function everything(context: RequestContext): Notice[] {
  return readableTables(context).map((table) => ({ table }))
}
