import type { RowChange, TableCore } from './table-core.js'

type Task = () => void

export interface LogEvents {
  operationEnded: void
  settled: void
}

/**
 * Makes a data set's operations all or nothing, and decides when others hear of them.
 *
 * Listeners run at three moments: `soon`, once a single change has reached every index and computed column;
 * `operationEnded`, once the outermost operation has stood or been undone; and `settled`, after the outermost
 * batch. One that throws stops nothing, and its error is thrown when the outermost batch ends.
 */
export class ChangeLog {
  /** Rises with every change, so that anything derived from the data can tell that it is still current. */
  revision = 0
  undoing = false

  private readonly entries: (RowChange | Task)[] = []
  private readonly untidy = new Set<TableCore>()
  private readonly queued: Task[] = []
  private readonly settling = new Set<Task>()
  private operations = 0
  private batches = 0
  private flushing = false
  private readonly announced = { operationEnded: 0, settled: 0 }
  private failure: { error: unknown } | undefined

  constructor(private readonly notify: (moment: keyof LogEvents) => void) {}

  get inOperation(): boolean {
    return this.operations > 0
  }

  /** Runs `action`, and undoes whatever it did if it throws. */
  operation<T>(action: () => T): T {
    return this.batch(() => {
      const savepoint = this.entries.length
      this.operations++
      try {
        return action()
      } catch (error) {
        this.undoTo(savepoint)
        throw error
      } finally {
        this.flush()
        if (--this.operations === 0) this.finishOperation()
      }
    })
  }

  batch<T>(action: () => T): T {
    let result: T
    let failure: typeof this.failure
    this.batches++
    try {
      result = action()
    } finally {
      if (--this.batches === 0) failure = this.settle()
    }
    if (failure) throw failure.error
    return result
  }

  /** Notes a change to a row's records, or how to undo any other change. */
  record(entry: RowChange | Task): void {
    this.revision++
    this.entries.push(entry)
  }

  /** Gives the changes to rows that `action` made. It must run inside an operation. */
  collect(action: Task): RowChange[] {
    const start = this.entries.length
    action()
    return this.entries.slice(start).filter((entry) => typeof entry !== 'function')
  }

  /** Old records must outlive the operation, which may yet be undone, so tables free them when it ends. */
  sweepLater(table: TableCore): void {
    this.untidy.add(table)
  }

  /** Tells subscribers of a change that there is nothing to undo for. */
  touch(): void {
    this.batch(() => this.revision++)
  }

  soon(task: Task): void {
    this.queued.push(task)
  }

  /** Runs a task once, when the outermost batch ends. */
  afterBatch(task: Task): void {
    this.batch(() => this.settling.add(task))
  }

  flush(): void {
    if (this.flushing || this.queued.length === 0) return
    this.flushing = true
    for (const task of this.queued) this.guarded(task)
    this.queued.length = 0
    this.flushing = false
  }

  readonly report = (error: unknown): void => {
    this.failure ??= { error }
  }

  private guarded(task: Task): void {
    try {
      task()
    } catch (error) {
      this.report(error)
    }
  }

  private undoTo(savepoint: number): void {
    this.undoing = true
    for (const entry of this.entries.splice(savepoint).reverse()) {
      this.revision++
      if (typeof entry === 'function') entry()
      else entry.table.undo(entry)
    }
    this.undoing = false
  }

  private finishOperation(): void {
    this.entries.length = 0
    for (const table of this.untidy) table.sweep()
    this.untidy.clear()
    this.announce('operationEnded')
  }

  private announce(moment: keyof LogEvents): boolean {
    if (this.announced[moment] === this.revision) return false
    this.announced[moment] = this.revision
    this.notify(moment)
    return true
  }

  private settle(): typeof this.failure {
    // A subscriber may make changes of its own, which are announced in a further round.
    this.batches++
    while (this.announce('settled') || this.settling.size > 0) {
      for (const task of this.settling) {
        this.settling.delete(task)
        this.guarded(task)
      }
    }
    this.batches--
    const { failure } = this
    this.failure = undefined
    return failure
  }
}
