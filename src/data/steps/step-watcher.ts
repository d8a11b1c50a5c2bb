import type { TableObserver } from '../core/observers.js'
import type { SetCore } from '../core/set-core.js'
import type { TableCore } from '../core/table-core.js'
import { Recorder } from './recorder.js'
import { replay } from './replay.js'
import type { Direction, Step } from './step.js'

/** Whatever keeps the steps. */
export interface StepKeeper {
  /** The steps that must go on following a server's values. */
  steps(): readonly [done: readonly Step[], undone: readonly Step[]]
  /** Called whenever the data set has come to rest, with the step that this ends, if there is one. */
  closed(step: Step | undefined): void
  /** The table's rows have left without being deleted, so bringing one back would insert it twice. */
  cleared(table: TableCore): void
  readonly observer?: TableObserver
}

/** Has a recorder watch every table of a data set, and decides where one step ends and the next begins. */
export class StepWatcher {
  readonly recorder: Recorder
  private readonly stops = new Map<object, (() => void)[]>()
  private quietAt = -1

  constructor(
    private readonly set: SetCore,
    maxValues: number,
    private readonly keeper: StepKeeper,
  ) {
    this.recorder = new Recorder(set, maxValues)
    this.stops.set(set, [
      set.subscribers.on('operationEnded', () => this.watchTables()),
      set.subscribers.on('settled', () => this.closeSoon()),
    ])
    this.watchTables()
  }

  readonly close = (): void => {
    this.recorder.amend(...this.keeper.steps())
    this.keeper.closed(this.recorder.take())
  }

  closeSoon(): void {
    this.set.log.afterBatch(this.closeWhenQuiet)
  }

  /** Undoes or redoes a step without recording that. It must run inside an operation. */
  replay(step: Step, direction: Direction): void {
    const { recorder } = this
    recorder.replaying = true
    try {
      this.set.withOrigin('undo', () => replay(this.set, step, direction, recorder))
    } finally {
      recorder.replaying = false
    }
  }

  stop(): void {
    for (const stop of [...this.stops.values()].flat()) stop()
  }

  private watchTables(): void {
    for (const table of this.set.tables.items) if (!this.stops.has(table)) this.watch(table)
  }

  private watch(table: TableCore): void {
    const { recorder, keeper } = this
    const observers = keeper.observer ? [recorder, keeper.observer] : [recorder]
    for (const observer of observers) table.observers.add(observer)
    this.stops.set(table, [
      () => observers.forEach((observer) => table.observers.remove(observer)),
      table.events.on('tableCleared', () => {
        recorder.forget(table)
        keeper.cleared(table)
      }),
    ])
  }

  /** What subscribers do in answer to a change belongs to its step, so that ends after a round without any. */
  private readonly closeWhenQuiet = (): void => {
    const { log } = this.set
    if (this.quietAt === log.revision) return this.close()
    this.quietAt = log.revision
    this.closeSoon()
  }
}
