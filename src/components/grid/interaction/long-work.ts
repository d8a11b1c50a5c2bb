import { shallow } from 'zustand/vanilla/shallow'
import { nextTask, runNow, type Steps } from '../../../values/contract.js'
import type { Parts } from '../grid-parts.js'
import { Refusal } from './refusals.js'

/** A browser may run two or three slices between frames. */
const SLICE_MILLISECONDS = 10
/** A job that is prepared in fewer slices than this is soon over, and does not wait for its notice to change. */
const FEW_SLICES = 5

export interface Job<Prepared> {
  /** The string that its notice shows. */
  readonly notice: 'gridCopying' | 'gridChanging' | 'gridDeleting'
  /** Changes nothing, so it can pause, and be given up at any point. */
  readonly prepare: Steps<Prepared>
  /** Never pauses, since nobody may see or save half of a change. */
  complete(prepared: Prepared): void
  /** Hears that it will not be completed. */
  abandon?(): void
}

export interface WorkState {
  readonly notice: Job<unknown>['notice']
  /** The share that is prepared. Undefined once there is only the last step left. */
  readonly done: number | undefined
}

interface Running {
  readonly job: Job<unknown>
  readonly subject: unknown[]
  step: IteratorResult<number, unknown>
}

/** Does one long job at a time under a notice, and lets the page paint for as long as that is safe. */
export class LongWork {
  /** Waits until the page is painted. The grid has it only while it is on a page. */
  screen: { isShown(): boolean; painted(): Promise<void> } | undefined
  /** Copies that the browser is still taking. Their notice stays, or the user would paste elsewhere too soon. */
  deliveries = 0
  private running: Running | undefined

  constructor(private readonly grid: Parts<'table' | 'active' | 'run' | 'update'>) {}

  get state(): WorkState | undefined {
    if (!this.running) return this.deliveries > 0 ? { notice: 'gridCopying', done: undefined } : undefined
    const { job, step } = this.running
    return { notice: job.notice, done: step.done ? undefined : step.value }
  }

  get isRunning(): boolean {
    return this.running !== undefined
  }

  /** A remote list holds few of its rows, and those come and go by themselves. */
  get canPause(): boolean {
    return Boolean(this.screen?.isShown()) && !this.grid.table.rows.isOnServer
  }

  start<Prepared>(job: Job<Prepared>): void {
    this.finish()
    this.running = { job, subject: this.subject, step: { value: 0 } }
    void this.drive(this.running, this.screen!.painted)
  }

  /** Does the rest at once, so that whatever the user does next comes after it. */
  finish(): void {
    const { running } = this
    if (!running) return
    this.attempt(running, () => {
      const { job, step } = running
      const prepared = step.done ? step.value : runNow(job.prepare)
      this.running = undefined
      job.complete(prepared)
    })
  }

  cancel(): void {
    const { running } = this
    this.running = undefined
    running?.job.abandon?.()
  }

  /** What a job is about. If a program changes any of it, the job would reach other cells than the user chose. */
  private get subject(): unknown[] {
    const { table, active } = this.grid
    const columns = table.placed.map(({ column }) => column.name)
    return [table.source.view, table.revision, active.selection, active.item, active.column, ...columns]
  }

  private async drive(running: Running, painted: () => Promise<void>): Promise<void> {
    await painted()
    for (let slices = 1; this.running === running && !running.step.done; slices++) {
      const end = performance.now() + SLICE_MILLISECONDS
      this.attempt(running, () => {
        do running.step = running.job.prepare.next()
        while (!running.step.done && performance.now() < end)
      })
      if (!running.step.done) await nextTask()
      else if (slices >= FEW_SLICES) await painted()
    }
    if (this.running === running) this.finish()
  }

  private attempt({ subject }: Running, action: () => void): void {
    this.grid.run(() => {
      try {
        if (!shallow(subject, this.subject)) throw new Refusal(this.grid.table.strings.gridInterrupted)
        action()
      } catch (error) {
        this.cancel()
        throw error
      }
    })
  }
}
