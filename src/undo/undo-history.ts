import { commitPendingEdits, type CurrencyManager, sourcesOn } from '../binding/contract.js'
import {
  checkOptions,
  type DataRow,
  DataSet,
  type Direction,
  Emitter,
  type SetCore,
  type Step,
  StepWatcher,
  touches,
  UndoError,
} from '../data/contract.js'
import { RowbindError } from '../values/contract.js'
import { warnOnce } from './warnings.js'

/** The bounds of an `UndoHistory`. Past either, the oldest steps are forgotten. */
export interface UndoHistoryOptions {
  /** The default is 100. */
  readonly maxSteps?: number
  /** How many values all steps may hold together. The default is 2,000,000. */
  readonly maxValues?: number
}

/** A screen's part in a step. Each is given the row that the user acted on. */
interface Guide {
  /** It throws to refuse the step, which is kept. */
  readonly allow?: (row: DataRow, staysIn: boolean) => void
  /** Called before the step and after it, whenever the row is there. */
  readonly visit?: (row: DataRow) => void
  /** Called along with `visit`, with every row that the user changed in the step. */
  readonly survey?: (rows: readonly DataRow[]) => void
}

/** Undo and redo for a whole data set, with one step for each thing that the user did. */
export class UndoHistory {
  /** @internal The binding sources that show the user a step's row. */
  readonly screens = new Set<{ readonly source: CurrencyManager }>()
  /** @internal Rises with each new step, and each that is undone or redone. */
  version = 0
  /** @internal */
  readonly set: SetCore
  /** @internal */
  private readonly stacks: Record<Direction, Step[]> = { undo: [], redo: [] }
  /** @internal */
  private readonly limits: Required<UndoHistoryOptions>
  /** @internal */
  private readonly watcher: StepWatcher
  /** @internal */
  private readonly events = new Emitter<{ changed: void }>()

  /** Starts recording. */
  constructor(dataSet: Pick<DataSet, 'batch' | 'transaction'>, options: UndoHistoryOptions = {}) {
    if (!(dataSet instanceof DataSet)) throw new RowbindError('Argument', 'An UndoHistory needs a DataSet.')
    checkOptions(options, ['maxSteps', 'maxValues'], 'An UndoHistory')
    const { maxSteps = 100, maxValues = 2_000_000 } = options
    this.limits = { maxSteps, maxValues }
    for (const [name, limit] of Object.entries(this.limits)) {
      if (typeof limit === 'number' && limit >= 1) continue
      throw new RowbindError('Argument', `An UndoHistory's ${name} must be 1 or more, not ${limit}.`)
    }
    this.set = dataSet.core
    this.watcher = new StepWatcher(this.set, maxValues, {
      steps: () => [this.stacks.undo, this.stacks.redo],
      closed: (step) => this.closed(step),
      cleared: (table) => this.keepOnly((step) => !touches(step, table)),
    })
  }

  /** Whether there is a step, or an open edit, to undo. */
  get canUndo(): boolean {
    return this.stacks.undo.length > 0 || this.isEditing
  }

  /** False while an edit is open, since committing that would end what there is to redo. */
  get canRedo(): boolean {
    return this.stacks.redo.length > 0 && !this.isEditing
  }

  /** @internal */
  get isEditing(): boolean {
    return this.editedSources().length > 0
  }

  /**
   * Takes back the last step, and tells whether there was one. An open edit is committed first and is that step.
   * A step that no longer applies throws an `UndoError`, changes nothing and is forgotten.
   */
  undo(): boolean {
    return this.travel('undo')
  }

  /** Makes the last undone step again, and tells whether there was one. It throws as `undo` does. */
  redo(): boolean {
    return this.travel('redo')
  }

  /** Forgets every step. */
  clear(): void {
    this.watcher.recorder.take()
    this.keepOnly(() => false)
    this.set.log.afterBatch(this.watcher.close)
  }

  /** Calls `listener` when `canUndo` or `canRedo` may have changed. Call the result to stop. */
  subscribe(listener: () => void): () => void {
    return this.events.on('changed', listener)
  }

  /** Forgets every step and stops recording. */
  dispose(): void {
    this.watcher.stop()
    this.clear()
  }

  /** @internal */
  travel(direction: Direction, { allow, visit, survey }: Guide = {}): boolean {
    const { set, watcher, stacks } = this
    if (set.log.inOperation)
      throw new RowbindError(
        'InvalidOperation',
        `${direction} cannot run in a transaction or a table's event.`,
      )
    if (direction === 'undo' && this.settleEdits()) return true
    watcher.close()
    const step = stacks[direction].at(-1)
    if (!step) return false
    if (direction === 'redo' && !this.canRedo) throw new UndoError('editing')
    const { row, before, after } = step.rows[0]!
    allow?.(row, Boolean(direction === 'undo' ? before : after))
    if (direction === 'undo') warnOnce(step)
    const show = (): void => {
      if (!row.hasVersion('current')) return
      visit?.(row)
      survey?.(step.rows.flatMap((each) => (each.row === row || !each.cause ? each.row : [])))
    }
    show()
    // A listener may have answered the visit with a change of its own.
    if (!stacks[direction].includes(step)) return false
    set.log.batch(() => {
      watcher.closeSoon()
      const drop = (): unknown => stacks[direction].splice(stacks[direction].indexOf(step), 1)
      set.log.operation(() => {
        try {
          watcher.replay(step, direction)
        } catch (error) {
          if (error instanceof UndoError && error.reason !== 'editing') drop()
          throw error
        }
        drop()
        this.version++
        stacks[direction === 'undo' ? 'redo' : 'undo'].push(step)
      })
    })
    show()
    return true
  }

  /**
   * @internal Commits open edits. If an untouched new row cannot be committed, it is discarded, and that counts as the
   * undo.
   */
  private settleEdits(): boolean {
    try {
      commitPendingEdits(this.set)
      return false
    } catch (cause) {
      const blank = this.editedSources().filter(
        ({ edit, tracker }) =>
          edit!.item.isNew &&
          edit!.written.size + edit!.texts.size === 0 &&
          ![...tracker.details].some(({ hasEdit }) => hasEdit),
      )
      if (blank.length === 0) throw new UndoError('editing', undefined, { cause })
      for (const source of blank) source.cancelEdit()
      return true
    }
  }

  /** @internal */
  private editedSources(): CurrencyManager[] {
    return this.set.tables.items.flatMap((table) => sourcesOn(table).filter(({ edit }) => edit?.isDirty))
  }

  /** @internal */
  private closed(step: Step | undefined): void {
    const { stacks, limits, watcher } = this
    if (step) {
      const { undo } = stacks
      this.version++
      stacks.redo = []
      undo.push(step)
      let kept = 0
      for (let size = 0; kept < undo.length && kept < limits.maxSteps; kept++)
        if ((size += undo.at(-1 - kept)!.size) > limits.maxValues) break
      undo.splice(0, undo.length - kept)
      watcher.recorder.numbers.prune(undo)
    }
    this.events.emit('changed', undefined, this.set.log.report)
  }

  /** @internal */
  private keepOnly(isKept: (step: Step) => boolean): void {
    const { stacks } = this
    stacks.undo = stacks.undo.filter(isKept)
    stacks.redo = stacks.redo.filter(isKept)
    this.watcher.recorder.numbers.prune([...stacks.undo, ...stacks.redo])
  }
}
