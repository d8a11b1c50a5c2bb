import type { DataRow } from '../core/faces.js'
import type { TableCore } from '../core/table-core.js'
import type { Cells } from '../rows/cells.js'
import { deleteRulesOf } from '../rows/completeness.js'
import { HeldNews } from './held-news.js'
import { OpenReads } from './open-reads.js'
import type { SentRow, SentSave } from './sent-save.js'

/** A command whose caller has had no answer. */
export interface SentCommand {
  key: string
  /** The same for two calls exactly when their names and parameters are. */
  readonly print: string
  /** With `ran`, the server has said that it has an answer, which the same call will get. */
  outcome: 'sending' | 'unknown' | 'ran'
}

/** How drafts take part in a save. */
export interface Keeper {
  /** Hears that the journal has changed, or that someone has moved or typed. */
  changed(): void
  /** Stores the save before the first attempt, and holds it while offline. */
  send<T>(attempt: () => Promise<T>, conditions: SendConditions): Promise<T>
}

export interface SendConditions {
  readonly isRepeatable: boolean
  readonly onOffline: (offline: boolean) => void
  readonly signal: AbortSignal | undefined
}

/**
 * Where each of a data set's writes stands, whatever adapter and transport carry it. A changed row that is in none of
 * these is unsent. It belongs to the data set, so that a new adapter cannot save a row again.
 */
export class Journal {
  /** The save that has no answer yet. Nothing newer is sent until it has. */
  sent: SentSave | undefined
  /** Writes that may have been saved, by a server that cannot be asked. They outlast an undo of their row. */
  readonly doubts = new Map<DataRow, SentRow>()
  /** Inserts that were saved by a server that did not tell their keys. */
  readonly unnamed = new Map<DataRow, SentRow>()
  /** For a delete that has been sent, the tables in which it may have taken children that were never here. */
  readonly lostChildren = new WeakMap<DataRow, readonly TableCore[]>()
  /** Rows that have been given a child by someone else while they were deleted here. */
  readonly contested = new WeakSet<DataRow>()
  readonly commands = new Set<SentCommand>()
  /** Unsaved rows whose keys a first load has found to be taken. */
  readonly onOldKeys = new WeakSet<DataRow>()
  readonly reads = new OpenReads()
  readonly held = new HeldNews()
  keeper: Keeper | undefined
  /** By key, the draft that this data set's changes are kept in, so that it is never offered its own. */
  readonly draftIds = new Map<string, string>()
  private saves = 0
  private lastSave: Promise<unknown> | undefined

  /** The rows whose outcome is not known. */
  get rows(): DataRow[] {
    return [...(this.sent?.rows ?? []), ...this.openDoubts()].map(({ row }) => row)
  }

  /** Whether the server may have a change that no row shows as unsaved, which the next save finds out first. */
  get isUnsettled(): boolean {
    return Boolean(this.sent?.uncertain) || this.openDoubts().some(({ change }) => change.op !== 'insert')
  }

  get unknownCommands(): SentCommand[] {
    return [...this.commands].filter(({ outcome }) => outcome === 'unknown')
  }

  /** Whether a row has been sent, and nobody here knows what became of it. */
  awaits(row: DataRow | undefined): boolean {
    return row !== undefined && (Boolean(this.sent?.has(row)) || this.doubts.has(row))
  }

  /**
   * The writes of unknown outcome whose rows a save would send. An undone insert is left out, but kept in case of a
   * redo.
   */
  openDoubts(): SentRow[] {
    for (const [row, { change }] of this.doubts) {
      const isAccepted = change.op === 'insert' ? row.hasVersion('original') : !row.hasVersion('original')
      if (isAccepted) this.doubts.delete(row)
    }
    return [...this.doubts.values()].filter(({ row }) => row.rowState !== 'detached')
  }

  /** Ends or replaces a row's doubt, as part of the operation that is under way. */
  replaceDoubt(row: DataRow, next: SentRow | undefined): void {
    const doubt = this.doubts.get(row)
    if (!doubt) return
    if (next) this.doubts.set(row, next)
    else this.doubts.delete(row)
    doubt.table.log.record(() => this.doubts.set(row, doubt))
  }

  /** Leaves these cells out of a row's update of unknown outcome, so that the server keeps whatever it has there. */
  stopDoubting(row: DataRow, cells: Cells): void {
    const doubt = this.doubts.get(row)
    if (doubt?.change.op !== 'update') return
    const { table, change } = doubt
    const write = change.write.filter((name) => cells[table.column(name).ordinal] === undefined)
    const current = doubt.current.map((value, i) => (cells[i] === undefined ? value : cells[i]))
    this.replaceDoubt(row, write.length > 0 ? { ...doubt, current, change: { ...change, write } } : undefined)
  }

  /** Notes the save that is about to be sent, or that a draft says was. */
  open(save: SentSave): SentSave {
    for (const { row, change, table } of save.rows) {
      if (change.op !== 'delete' || table.coverage.extent === 'local') continue
      const unloaded = deleteRulesOf(row).filter(({ isLoaded }) => !isLoaded)
      this.lostChildren.set(
        row,
        unloaded.map(({ link }) => link.childKey.table),
      )
    }
    return (this.sent = save)
  }

  /** Ends the open save, of which `doubts` may or may not have been saved. */
  close(doubts: readonly SentRow[] = []): void {
    const { afterwards } = this.sent!
    this.sent = undefined
    for (const doubt of doubts) this.doubts.set(doubt.row, doubt)
    this.keeper?.changed()
    for (const task of afterwards) task()
  }

  noteCleared(table: TableCore): void {
    this.sent?.cleared.add(table)
  }

  /** Settles when the saves that are running or waiting now have ended. */
  async whenIdle(): Promise<void> {
    await this.lastSave
  }

  /** Joins the queue of saves. `turn` is undefined when there is nothing to wait for. */
  queueSave(): { turn: Promise<unknown> | undefined; leave: () => void } {
    const turn = this.saves++ > 0 ? this.lastSave : undefined
    let finish!: () => void
    this.lastSave = Promise.all([turn, new Promise<void>((resolve) => (finish = resolve))]).then(() => {})
    return { turn, leave: () => (this.saves--, finish()) }
  }
}
