import { RowbindError } from '../../values/contract.js'
import { AppendedRows } from './appended-rows.js'
import type { RowChange, TableCore } from './table-core.js'

type Task = () => void

/** How deep changes may nest, through listeners that make changes, which is well short of the stack's end. */
const MAX_DEPTH = 250
/** The limit once that one is passed. A listener that makes two changes would otherwise branch at each level. */
const RUNAWAY_DEPTH = 10
/** How many times in a row listeners may answer a change with another. */
const MAX_ROUNDS = 1000
/** Answers that multiply are stopped sooner: once a round as late as this has so many events. */
const BRANCHING = { rounds: 4, events: 20_000 }

function runawayError(): RowbindError {
  return new RowbindError(
    'InvalidOperation',
    'A listener keeps making changes that call it again. Every assignment counts as a change, so have it assign only values that differ.',
  )
}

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

  private readonly entries: (RowChange | AppendedRows | Task)[] = []
  /** The last entry, while further rows may join it. It never spans the start of an operation. */
  private appending: AppendedRows | undefined
  private readonly untidy = new Set<TableCore>()
  private readonly queued: Task[] = []
  private readonly settling = new Set<Task>()
  private operations = 0
  private batches = 0
  private depthLimit = MAX_DEPTH
  private flushing = false
  private readonly announced = { operationEnded: 0, settled: 0 }
  private failure: { error: unknown } | undefined

  constructor(private readonly notify: (moment: keyof LogEvents) => void) {}

  get inOperation(): boolean {
    return this.operations > 0
  }

  /** Runs `action`, and undoes whatever it did if it throws. */
  operation<T>(action: () => T): T {
    this.refuseRunaway()
    return this.batch(() => {
      const savepoint = this.savepoint()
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

  /** Stops listeners that set each other off without end. */
  refuseRunaway(): void {
    if (this.batches <= this.depthLimit) return
    this.depthLimit = Math.min(this.depthLimit, RUNAWAY_DEPTH)
    throw runawayError()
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
    const isChange = typeof entry !== 'function'
    if (isChange && this.appending?.extend(entry)) return
    this.appending = isChange ? AppendedRows.startedBy(entry) : undefined
    this.entries.push(this.appending ?? entry)
  }

  recordRun(run: AppendedRows): void {
    this.revision++
    this.entries.push((this.appending = run))
  }

  /** Runs `action`, and then shows `visit` the changes to rows that it made. It must run inside an operation. */
  review(action: Task, visit: (change: RowChange | AppendedRows) => void): void {
    const start = this.savepoint()
    action()
    for (const entry of this.entries.slice(start)) if (typeof entry !== 'function') visit(entry)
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
    for (let round = 0; this.queued.length > 0; round++) {
      // The queue also keeps views right, so it must run dry: it is the listeners' changes that are refused.
      const multiplies = round >= BRANCHING.rounds && this.queued.length > BRANCHING.events
      if (round === MAX_ROUNDS || multiplies) this.depthLimit = 0
      for (const task of this.queued.splice(0)) this.guarded(task)
    }
    this.depthLimit ||= RUNAWAY_DEPTH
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

  private savepoint(): number {
    this.appending = undefined
    return this.entries.length
  }

  private undoTo(savepoint: number): void {
    const undo = (change: RowChange): void => {
      this.revision++
      change.table.undo(change)
    }
    this.appending = undefined
    this.undoing = true
    for (const entry of this.entries.splice(savepoint).reverse()) {
      if (typeof entry === 'function') {
        this.revision++
        entry()
      } else if (entry instanceof AppendedRows) {
        for (let i = entry.count - 1; i >= 0; i--) undo(entry.at(i))
      } else undo(entry)
    }
    this.undoing = false
  }

  private finishOperation(): void {
    this.entries.length = 0
    this.appending = undefined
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
    for (let round = 1; this.announce('settled') || this.settling.size > 0; round++) {
      for (const task of [...this.settling]) {
        this.settling.delete(task)
        this.guarded(task)
      }
      if (round < MAX_ROUNDS) continue
      this.settling.clear()
      this.report(runawayError())
      break
    }
    this.depthLimit = MAX_DEPTH
    this.batches--
    const { failure } = this
    this.failure = undefined
    return failure
  }
}
