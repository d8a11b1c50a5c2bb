import { createStore } from 'zustand/vanilla'
import type { Connection, RestAdapter } from '../adapters/contract.js'
import type { StateStore } from '../binding/contract.js'
import { type Schema, unsavedRows } from '../data/contract.js'
import { createIdempotencyKey } from '../protocol/contract.js'
import { RowbindError } from '../values/contract.js'
import { CellReader } from './cell-reader.js'
import { DRAFT_VERSION, type DraftProblem, type Head, type Parts } from './format.js'
import { Handover, withinPatience } from './handover.js'
import { sendWhenOnline } from './offline.js'
import { type PlaceRule, Recorder } from './recorder.js'
import { type RestoredPlace, restorePlaces } from './restore-places.js'
import { restoreDraft } from './restore.js'
import { browserStorage, type DraftStorage } from './storage.js'
import type { WaitingEntry } from './waiting.js'
import { Writer } from './writer.js'

/** Unsaved work that a page has left behind. */
export interface Draft {
  /** Tells this draft from the others under its key. */
  readonly id: string
  /** When it was last written, as `Date.now()` gives it. */
  readonly savedAt: number
  /** How many rows had unsaved changes. */
  readonly rowCount: number
  /** Empty until it is restored. After that, what could not be, which is kept until it is discarded. */
  readonly problems: readonly DraftProblem[]
}

/** What `Drafts` publishes. */
export interface DraftsState {
  /** The drafts that no open page has, newest first. */
  readonly found: readonly Draft[]
  /** @internal The unfinished entries of restored drafts that wait for their own page. */
  readonly waiting?: readonly WaitingEntry[] | undefined
  /** Why changes are not being kept: the code is `StorageFull` or `StorageUnavailable`. */
  readonly error: RowbindError | undefined
}

interface Run {
  readonly recorder: Recorder
  readonly writer: Writer
  readonly stopped: AbortSignal
  /** The drafts whose release is being waited for. */
  readonly watched: Set<string>
}

/** Keeps an adapter's unsaved work in IndexedDB, finds what earlier pages left, and lets saves wait while offline. */
export class Drafts<S extends Schema = Schema> {
  /** @internal */
  storage: DraftStorage
  /** @internal Where the last restore has taken the user. */
  places: readonly RestoredPlace[] = []
  /** @internal */
  private readonly state = createStore<DraftsState>(() => ({ found: [], error: undefined }))
  /** @internal */
  private readonly connection: Connection
  /** @internal */
  private run: Run | undefined
  /** @internal Drafts of which nothing could be restored. They stay as they are, for a page that can read them. */
  private readonly unreadable = new Map<string, readonly DraftProblem[]>()
  /** @internal */
  private scans = 0

  /** `key` names the user, and the screen if there are several. Nothing happens until `start`. */
  constructor(
    readonly adapter: RestAdapter<S>,
    readonly key: string,
  ) {
    if (typeof key !== 'string' || key === '')
      throw new RowbindError('Argument', "Drafts need a key that names the user, such as 'orders/ann'.")
    this.connection = adapter.connection
    this.storage = browserStorage(key)
  }

  /** The drafts on offer and any failure of storage, as a zustand store. */
  get store(): StateStore<DraftsState> {
    return this.state
  }

  /** Starts keeping changes and looking for drafts. Call the result to stop, which leaves the draft in storage. */
  start(): () => void {
    const { set, journal } = this.connection
    const inherited = journal.keeper instanceof Handover ? journal.keeper.recorder.waiting : []
    if (journal.keeper instanceof Handover) journal.keeper.recorder.stop()
    else if (journal.keeper)
      throw new RowbindError('InvalidOperation', 'This data set has drafts already. Stop those first.')
    const earlier = journal.draftIds.get(this.key)
    const id = earlier ?? createIdempotencyKey(Date.now())
    journal.draftIds.set(this.key, id)
    const stopper = new AbortController()
    const { signal } = stopper
    const run: Run = (this.run = {
      recorder: new Recorder(set, earlier === undefined ? [] : [...inherited]),
      writer: new Writer(this.storage, id, earlier !== undefined, (error) => this.noteStorage(error)),
      stopped: signal,
      watched: new Set(),
    })
    let isDue = false
    const changed = (): void => {
      if (isDue) return
      isDue = true
      queueMicrotask(() => {
        isDue = false
        if (signal.aborted) return
        this.reopen(run)
        void this.write(run)
      })
    }
    journal.keeper = {
      changed,
      send: async (attempt, conditions) => {
        await withinPatience(this.write(run))
        return sendWhenOnline(attempt, conditions)
      },
    }
    const stops = [this.adapter.dataSet.subscribe(changed), this.adapter.store.subscribe(changed)]
    globalThis.addEventListener?.('focus', () => void this.scan(run), { signal })
    globalThis.addEventListener?.('pagehide', () => run.writer.hurry(), { signal })
    this.publishWaiting(run)
    void this.write(run)
    void this.scan(run)
    return () => {
      if (signal.aborted) return
      stopper.abort()
      for (const stop of stops) stop()
      this.run = undefined
      void this.write(run, 'keep')
      journal.keeper = new Handover(this.adapter.untyped, this.storage, id, run.recorder, run.writer.close())
    }
  }

  /** Settles once every change so far is stored, or has failed to be. */
  async flush(): Promise<void> {
    if (this.run) await this.write(this.run)
  }

  /** Brings a draft's work back, and gives what could not be. If it rejects, the draft is still there. */
  restore({ id }: Draft): Promise<readonly DraftProblem[]> {
    return this.withDraft(id, async (run, handOver) => {
      const parts = await this.storage.read(id)
      const head = parts.get('head') as Head | undefined
      if (!parts.has('head')) throw takenError()
      if (Array.isArray(head?.problems)) return head.problems
      if (run.stopped.aborted) throw notStartedError()
      const { sent } = this.connection.journal
      const { problems, losses, places, isUntouched } = restoreDraft(
        this.connection,
        parts,
        run.recorder.waiting,
      )
      this.publishWaiting(run)
      this.places = places
      if (isUntouched && problems.length > 0) this.unreadable.set(id, problems)
      else {
        // Its parts stay beside the report, but are never restored again: that would save them twice.
        const report = { version: DRAFT_VERSION, savedAt: head?.savedAt, rows: head?.rows, problems: losses }
        const kept = Object.entries({ head: report, 'restored head': head })
        await handOver(new Map(losses.length > 0 ? kept : []))
      }
      const { journal } = this.connection
      // The next save makes up for a failure.
      this.catchUp(journal.sent !== sent || journal.unknownCommands.length > 0).catch(() => {})
      return problems
    })
  }

  /** @internal A row that someone has given another key since the draft may have been loaded under that one too. */
  private async catchUp(isUnsettled: boolean): Promise<void> {
    const { set, journal } = this.connection
    // The adapter's store has any failure, and a conflict is no reason to leave the other rows twice.
    if (isUnsettled) await this.adapter.settle().catch(() => {})
    const rows = [...unsavedRows(set)].filter((row) => !journal.awaits(row))
    await this.adapter.finder.trace(rows, { signal: undefined })
  }

  /** Deletes a draft for good. */
  discard({ id }: Draft): Promise<void> {
    return this.withDraft(id, () => this.storage.write([{ id, replace: true, parts: new Map() }]))
  }

  /** @internal */
  dropWaiting(entry: WaitingEntry): void {
    const { run } = this
    const waiting = run?.recorder.waiting ?? []
    if (!run || !waiting.includes(entry)) return
    waiting.splice(waiting.indexOf(entry), 1)
    this.publishWaiting(run)
    void this.write(run)
  }

  /** @internal Opens each waiting entry whose page has come. One that still cannot be opened goes on waiting. */
  private reopen(run: Run): void {
    const { set } = this.connection
    const { waiting } = run.recorder
    for (const entry of waiting.filter((each) => each.hasNewPage())) {
      const [reader, again] = [new CellReader(), [] as WaitingEntry[]]
      this.places = set.log.batch(() => restorePlaces(set, entry.stops, reader, again))
      const isLost = reader.problems.length > reader.waits.size
      waiting.splice(waiting.indexOf(entry), 1, ...(isLost ? [entry] : again))
      this.publishWaiting(run)
    }
  }

  /** @internal */
  private publishWaiting({ recorder: { waiting } }: Run): void {
    if (waiting.length > 0 || this.state.getState().waiting)
      this.state.setState({ waiting: waiting.length > 0 ? [...waiting] : undefined })
  }

  /** @internal `handOver` replaces the draft, or with no parts deletes it, in one step with writing this page's own. */
  private async withDraft<Result>(
    id: string,
    action: (run: Run, handOver: (parts: Parts) => Promise<void>) => Promise<Result>,
  ): Promise<Result> {
    const { run } = this
    if (!run) throw notStartedError()
    let release = await this.storage.take(id, false)
    try {
      if (!release) throw takenError()
      return await action(run, (parts) => {
        run.writer.alsoWrite({ id, replace: parts.size === 0, parts }, release!)
        release = undefined
        return this.write(run)
      })
    } finally {
      release?.()
      await this.scan(run)
    }
  }

  /** @internal */
  private async write({ recorder, writer }: Run, placeRule: PlaceRule = 'ask'): Promise<void> {
    try {
      await writer.write(recorder.changes(placeRule))
    } catch (error) {
      this.noteStorage(error)
    }
  }

  /** @internal */
  private async scan(run: Run): Promise<void> {
    const { storage } = this
    const turn = ++this.scans
    const found: Draft[] = []
    try {
      for (const [id, stored] of await storage.heads()) {
        if (id === run.writer.id) continue
        const head = stored as Partial<Head> | undefined
        const isReport = Array.isArray(head?.problems)
        if (!isReport && (await storage.isTaken(id))) this.watch(run, id)
        else {
          const problems = isReport ? head!.problems! : (this.unreadable.get(id) ?? [])
          found.push({ id, savedAt: Number(head?.savedAt) || 0, rowCount: Number(head?.rows) || 0, problems })
        }
      }
    } catch (error) {
      return this.noteStorage(error)
    }
    if (turn === this.scans) this.state.setState({ found: found.sort((a, b) => b.savedAt - a.savedAt) })
  }

  /** @internal After a reload, the page before may hold its draft for a moment longer. */
  private watch(run: Run, id: string): void {
    if (run.watched.has(id)) return
    run.watched.add(id)
    this.storage.whenFree(id, run.stopped).then(
      () => {
        run.watched.delete(id)
        return this.scan(run)
      },
      () => {},
    )
  }

  /** @internal */
  private noteStorage(cause: unknown): void {
    const { name, message } = (cause ?? {}) as Partial<Error>
    const code = name === 'QuotaExceededError' ? 'StorageFull' : 'StorageUnavailable'
    const error = cause
      ? new RowbindError(code, `The draft cannot be kept. ${message}`, { cause })
      : undefined
    if (error?.code !== this.state.getState().error?.code) this.state.setState({ error })
  }
}

function takenError(): RowbindError {
  return new RowbindError('NotFound', 'This draft has been restored or discarded in another tab.')
}

function notStartedError(): RowbindError {
  return new RowbindError('InvalidOperation', 'These drafts are not running. Call start() first.')
}
