import type { StoreApi } from 'zustand/vanilla'
import {
  asRowbindError,
  type LiveState,
  type ProtocolTransport,
  type RestAdapter,
  TransportError,
  unlessCancelled,
} from '../adapters/contract.js'
import type { Journal } from '../data/contract.js'
import { type Notice, tagOf } from '../protocol/contract.js'
import { nextTask, type RowbindError, valueFromJson } from '../values/contract.js'
import { Backlog } from './backlog.js'
import { readBacklog } from './read-backlog.js'
import { readEvents } from './read-events.js'

/** How many of our own saves to recognise in the stream. Forgetting one costs only a needless read. */
const REMEMBERED_SAVES = 200

const isHidden = (): boolean => globalThis.document?.visibilityState === 'hidden'

/** Listens for notices, and works through them. Either half goes on by itself after a failure. */
export class LiveSession {
  private readonly stopping = new AbortController()
  private readonly ownSaves = new Set<string>()
  private readonly journal: Journal
  private readonly stops: (() => void)[]
  /** Those who wait to try again. */
  private readonly sleepers = new Set<() => void>()
  private stream: AbortController | undefined
  private backlog = new Backlog()
  /** News that came while a save was out, and may be of rows that only its answer will bring. */
  private afterSave = new Backlog()
  private isWorking = false
  private position: number | undefined
  private status: LiveState['status'] = 'connecting'
  private readonly errors: { stream?: RowbindError; read?: RowbindError } = {}

  constructor(
    private readonly adapter: RestAdapter,
    private readonly transport: ProtocolTransport,
    private readonly store: StoreApi<LiveState>,
  ) {
    this.journal = adapter.connection.journal
    this.journal.held.isShown = true
    const review = (): void => {
      this.backlog.addReleased(this.journal.held.release(adapter.connection.set))
      if (!this.journal.sent && !this.afterSave.isEmpty) {
        this.backlog.addAll(this.afterSave)
        this.afterSave = new Backlog()
      }
      void this.work()
    }
    this.stops = [
      adapter.dataSet.subscribe(review),
      adapter.store.subscribe(review),
      this.watch(globalThis.document, 'visibilitychange'),
      this.watch(globalThis.window, 'online'),
    ]
    transport.onSave = (key) => {
      if (this.journal.sent?.tellsAll === false) return
      this.ownSaves.add(tagOf(key))
      if (this.ownSaves.size > REMEMBERED_SAVES) this.ownSaves.delete(this.ownSaves.values().next().value!)
    }
    this.publish('connecting')
    void this.listen()
    review()
  }

  stop(): void {
    for (const stop of this.stops) stop()
    this.transport.onSave = undefined
    this.stopping.abort()
    this.stream?.abort()
    this.sleepers.forEach((wake) => wake())
    // A later start need not go back to the first fill.
    if (
      !this.isWorking &&
      this.journal.held.isEmpty &&
      this.afterSave.isEmpty &&
      this.position !== undefined &&
      !this.adapter.store.getState().loading
    )
      this.transport.earliestPosition = this.position
    this.journal.held.isShown = false
    this.adapter.connection.set.log.touch()
    this.store.setState({ status: 'stopped', error: undefined })
  }

  /** A browser has six connections to a host for all its tabs, so a hidden one gives its own up. */
  private watch(target: EventTarget | undefined, name: string): () => void {
    const listener = (): void => {
      if (isHidden()) this.stream?.abort()
      this.sleepers.forEach((wake) => wake())
    }
    target?.addEventListener(name, listener)
    return () => target?.removeEventListener(name, listener)
  }

  private async listen(): Promise<void> {
    for (let failures = 0; !this.stopping.signal.aborted;) {
      if (isHidden()) {
        this.publish('paused')
        await this.sleep(undefined)
        continue
      }
      const { signal } = (this.stream = new AbortController())
      try {
        this.publish('connecting')
        if (await this.follow(signal, () => (failures = 0))) continue
      } catch (error) {
        if (!signal.aborted) this.errors.stream = asRowbindError(error)
      }
      if (signal.aborted) continue
      this.publish('connecting')
      await this.sleep(failures++, this.errors.stream)
    }
  }

  /** Follows one connection to its end. True asks for another at once, from an earlier position. */
  private async follow(signal: AbortSignal, onHealthy: () => void): Promise<boolean> {
    this.position ??= await this.earliestFill(signal)
    let count = 0
    for await (const { position, notices } of readEvents(this.transport.http, this.position, signal)) {
      if (this.position === undefined) {
        // A fill may have begun while the stream was opening.
        this.position = Math.min(position, (await this.earliestFill(signal)) ?? position)
        if (this.position < position) return true
      }
      for (const notice of notices) this.note(notice)
      this.position = position
      // A stream that always fails after its greeting must not be opened ever again at full speed.
      if (++count > 1) onHealthy()
      this.errors.stream = undefined
      this.publish('live')
      void this.work()
    }
    return false
  }

  private async earliestFill(signal: AbortSignal): Promise<number | undefined> {
    await this.idle(signal)
    const { transport } = this
    for (const { coverage } of this.adapter.connection.set.tables.items) {
      if (coverage.isHandedOver && coverage.position !== undefined)
        transport.earliestPosition = Math.min(coverage.position, transport.earliestPosition ?? Infinity)
      coverage.isHandedOver = false
    }
    return transport.earliestPosition
  }

  private note({ table: name, columns, keys, save, rekeyed }: Notice): void {
    const { names } = this.transport
    const { sent } = this.journal
    const isAwaited = sent !== undefined && save === tagOf(sent.batch.key)
    const isOwn = save !== undefined && this.ownSaves.has(save)
    if (isOwn && !isAwaited) return
    for (const table of this.adapter.connection.set.tables.items) {
      if (names.table(table) !== name) continue
      const own = table.primaryKey?.columns ?? []
      const places = own.map((column) => columns?.indexOf(names.column(column)) ?? -1)
      const valuesOf = (key: readonly unknown[]): unknown[] =>
        own.map((column, i) =>
          column.convert(
            column.type === 'binary' ? valueFromJson('binary', key[places[i]!]) : key[places[i]!],
          ),
        )
      const values = places.includes(-1) ? undefined : keys?.map(valuesOf)
      if (values && (isAwaited || rekeyed)) sent?.noteAnnounced(table, values, isAwaited)
      if (isOwn) continue
      this.backlog.add(table, values)
      if (rekeyed) this.backlog.rekeyed.add(table)
    }
  }

  private async work(): Promise<void> {
    if (this.isWorking) return
    this.isWorking = true
    const { signal } = this.stopping
    for (let failures = 0; !this.backlog.isEmpty && !signal.aborted;) {
      let taken: Backlog | undefined
      try {
        await this.idle(signal)
        taken = this.backlog
        this.backlog = new Backlog()
        const written = new Set(this.journal.sent?.rows.map(({ table }) => table))
        this.afterSave.addAll(taken, (table) => written.has(table))
        this.errors.read = await readBacklog(this.adapter, taken, signal)
        failures = 0
        this.publish()
      } catch (error) {
        if (taken) this.backlog.addAll(taken)
        this.errors.read = asRowbindError(error)
        this.publish()
        await this.sleep(failures++)
      }
    }
    this.isWorking = false
  }

  /** A fill that is under way may bring rows from before a notice, and is not remembered until it ends. */
  private async idle(signal: AbortSignal): Promise<void> {
    const { store } = this.adapter
    for (;;) {
      await nextTask()
      signal.throwIfAborted()
      if (!store.getState().loading) return
      let stop!: () => void
      const change = new Promise((resolve) => (stop = store.subscribe(resolve)))
      await unlessCancelled(change, signal).finally(stop)
    }
  }

  /**
   * Waits longer the more `failures` there are, or with none given, for ever. It wakes when the page or the network
   * returns.
   */
  private async sleep(failures: number | undefined, error?: unknown): Promise<void> {
    const asked = Math.min(error instanceof TransportError ? (error.retryAfter ?? 0) : 0, 2 ** 31 - 1)
    if (this.stopping.signal.aborted) return
    const { delay = 250, maxDelay = 30_000 } = this.adapter.connection.retry ?? {}
    await new Promise<void>((resolve) => {
      const wake = (): void => (clearTimeout(timer), this.sleepers.delete(wake), resolve())
      const timer =
        failures === undefined
          ? undefined
          : setTimeout(
              wake,
              Math.max(
                asked,
                Math.min(maxDelay, Math.max(1, delay) * 2 ** failures) * (0.5 + Math.random() / 2),
              ),
            )
      this.sleepers.add(wake)
    })
  }

  private publish(status = this.status): void {
    if (this.stopping.signal.aborted) return
    this.status = status
    const error = this.errors.stream ?? this.errors.read
    const before = this.store.getState()
    if (before.status !== status || before.error !== error) this.store.setState({ status, error })
  }
}
