import type { DataRow } from '../core/faces.js'
import { linksToParents } from '../core/links.js'
import type { SetCore } from '../core/set-core.js'
import type { RowChange, TableCore } from '../core/table-core.js'
import type { SentSave } from '../journal/sent-save.js'
import { type Cells, keyIn, recordCells } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'
import { valueIn } from './key-numbers.js'
import { StepWatcher } from './step-watcher.js'
import { type RowImage, type RowStep, type Step, touches, UNLOADED } from './step.js'
import { UndoError } from './undo-error.js'

interface Entry {
  readonly step: Step
  /** The save that was on its way when the step was made, which therefore lacks it. */
  readonly during: SentSave | undefined
}

/** Records the edits to one row and to the rows below it, so that all of them can be taken back. */
export class RowCheckpoint {
  private readonly set: SetCore
  private readonly watcher: StepWatcher
  private entries: Entry[] = []
  /** The rows whose changes have been accepted since the last step ended, and the save that did so. */
  private readonly accepted = new Map<DataRow, SentSave | undefined>()

  /** `isShown` adds rows that are edited along with it, although they are not below it. */
  constructor(
    private readonly row: DataRow,
    private readonly isShown: (row: DataRow) => boolean,
  ) {
    this.set = row.table.core.set
    this.watcher = new StepWatcher(this.set, Infinity, {
      steps: () => [this.entries.map(({ step }) => step), []],
      closed: (step) => this.closed(step),
      cleared: (table) => void (this.entries = this.entries.filter(({ step }) => !touches(step, table))),
      observer: { rowChanged: (change) => this.noteAccepted(change) },
    })
  }

  /** Takes back every step that has not been saved or sent, but for those whose rows have since been changed from elsewhere. */
  rollBack(): void {
    this.watcher.close()
    const { journal } = this.set
    for (const { step, during } of this.entries.splice(0).reverse()) {
      // The user has asked for this step to be saved, although the answer has not come yet.
      const isSent = (row: DataRow): boolean =>
        journal.awaits(row) && !(during === journal.sent && during?.has(row))
      if (step.rows.some(({ row }) => isSent(row))) continue
      try {
        this.set.log.operation(() => this.watcher.replay(step, 'undo'))
      } catch (error) {
        if (!(error instanceof UndoError)) throw error
      }
    }
  }

  stop(): void {
    this.watcher.stop()
  }

  private closed(step: Step | undefined): void {
    const { accepted } = this
    const isSaved = ({ step, during }: Entry): boolean =>
      step.rows.some(({ row }) => accepted.has(row) && !(during && during === accepted.get(row)))
    if (accepted.size > 0) this.entries = this.entries.filter((entry) => !isSaved(entry))
    accepted.clear()
    if (step?.rows.some((each) => this.concerns(each)))
      this.entries.push({ step, during: this.set.journal.sent })
  }

  private noteAccepted({ table, slot, oldOriginal, oldCurrent, original }: RowChange): void {
    const row = original !== oldOriginal && oldOriginal !== oldCurrent && table.objects.existing(slot)
    if (!row) return
    const sent = this.set.journal.sent
    if (this.set.log.undoing) this.accepted.delete(row)
    else if (this.set.origin !== 'server') this.accepted.set(row, undefined)
    else if (sent?.has(row)) this.accepted.set(row, sent)
  }

  private concerns({ row, before, after }: RowStep): boolean {
    if (row === this.row || this.isShown(row)) return true
    return [before, after].some((image) => image && isBelow(this.row, row.table.core, wholeRow(row, image)))
  }
}

/** The image of an edit has only the columns that it changed. */
function wholeRow(row: DataRow, { cells }: RowImage): Cells {
  return row.table.columns.map((column) => {
    const cell = cells[column.ordinal]
    if (cell !== undefined) return cell === UNLOADED ? null : valueIn(cell)
    return row.hasVersion('current') ? row.get(column, 'current') : null
  })
}

function isBelow(ancestor: DataRow, table: TableCore, cells: Cells): boolean {
  const seen = new Set<DataRow>()
  const queue: [TableCore, Cells][] = [[table, cells]]
  for (const [child, values] of queue) {
    for (const { parentKey, childKey } of linksToParents(child)) {
      const key = keyIn(childKey, values)
      const record = key === null ? NONE : parentKey.current.first(key)
      if (record === NONE) continue
      const { table: owner } = parentKey
      const parent = owner.objects.rowAt(owner.rows.owner[record]!)
      if (parent === ancestor) return true
      if (!seen.has(parent)) queue.push([owner, recordCells(owner, record)])
      seen.add(parent)
    }
  }
  return false
}
