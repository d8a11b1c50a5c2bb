import { sameValue } from '../../values/contract.js'
import type { Cause } from '../core/causes.js'
import type { DataRow } from '../core/faces.js'
import type { Link } from '../core/links.js'
import type { TableObserver } from '../core/observers.js'
import { SLOT } from '../core/row-objects.js'
import type { SetCore } from '../core/set-core.js'
import type { RowChange, TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { SentRow } from '../journal/sent-save.js'
import type { Cells } from '../rows/cells.js'
import { causeOf } from '../rows/family.js'
import { NONE } from '../storage/row-store.js'
import { Amendments } from './amendments.js'
import { Departures } from './departures.js'
import { type KeyNumber, KeyNumbers } from './key-numbers.js'
import { joinSteps, type LateChild } from './late-steps.js'
import { imageOf, type RowImage, type RowStep, sizeOf, type Step } from './step.js'

interface Touch {
  readonly before: RowImage | undefined
  readonly joins: boolean
  readonly isCascaded: boolean
  /** How often the row's original version has been replaced since, which makes the whole change a load. */
  loads: number
}

/**
 * Watches a data set's tables, and makes a step of the edits since it was last asked.
 * An edit is a change that leaves the row's original version alone and does not come from a server.
 */
export class Recorder implements TableObserver {
  readonly numbers = new KeyNumbers()
  readonly departures = new Departures()
  /** For each row that a step has removed or deleted, the image that would bring it back. */
  readonly absent = new WeakMap<DataRow, RowImage>()
  /** Set while a step is undone or redone. */
  replaying = false

  private readonly amendments = new Amendments()
  private readonly lateChildren: LateChild[] = []
  private readonly touched = new Map<DataRow, Touch>()
  private readonly renumbered = new Map<KeyNumber, DataRow>()
  private released: [DataColumn, unknown][] = []
  private size = 0
  private overflows = false

  constructor(
    private readonly set: SetCore,
    private readonly maxSize: number,
  ) {}

  rowChanged(change: RowChange): void {
    const { table, slot, oldOriginal, oldCurrent, original, current } = change
    const { log, origin } = this.set
    const joins = oldOriginal === NONE && oldCurrent === NONE
    const isEdit = (origin === 'user' || origin === 'undo') && original === oldOriginal
    if (joins && !isEdit) return
    if (isEdit && !log.undoing && !this.replaying) this.touch(change, joins)
    const row = table.objects.existing(slot)
    const touch = row && this.touched.get(row)
    if (touch && !isEdit) touch.loads = Math.max(0, touch.loads + (log.undoing ? -1 : 1))
    if (log.undoing) return
    if (!isEdit) this.amendments.noteRebased(change)
    if (original === NONE && current === NONE) {
      for (const column of table.columns.items) {
        const value = column.counter && column.store.get(oldCurrent === NONE ? oldOriginal : oldCurrent)
        if (column.counter && (touch || this.numbers.find(column, value))) this.released.push([column, value])
      }
      const mayReturn = row && (touch ? !touch.joins : this.replaying || this.absent.has(row))
      if (mayReturn) this.departures.note(row, change, this.isNewcomer)
    } else if (!isEdit && oldCurrent !== NONE && current !== NONE) this.followNumbers(change)
  }

  rowSaved(sent: SentRow, theirs: Cells): void {
    this.amendments.noteSaved(sent, theirs, this.absent.get(sent.row))
  }

  rowFollowed(row: DataRow, link: Link, cause: Cause, before: number): void {
    const { core } = row.table
    this.lateChildren.push({ row, link, cause, image: imageOf(core, before, before)! })
  }

  /** Brings earlier steps up to date with what a server has said since this was last called. */
  amend(done: readonly Step[], undone: readonly Step[]): void {
    this.amendments.apply(done, undone)
    for (const [step, added] of joinSteps(this.lateChildren.splice(0), done)) {
      this.numbers.share({ rows: added })
      for (const each of added) if (!each.after) this.absent.set(each.row, each.before!)
      for (const each of added) step.rows.push(each)
    }
  }

  /** Leaves a table's rows out of the step that is being made. */
  forget(table: TableCore): void {
    for (const row of this.touched.keys()) if (row.table.core === table) this.touched.delete(row)
  }

  /** Ends the step, which is undefined if nothing differs. One that is too large has no rows. */
  take(): Step | undefined {
    const moves = new Map<KeyNumber, unknown>()
    for (const [number, row] of this.renumbered)
      if (row.hasVersion('current')) moves.set(number, row.get(number.column, 'current'))
    this.numbers.renumber(moves)
    const step = this.overflows ? { rows: [], size: Infinity } : this.compare()
    if (step) this.numbers.share(step)
    for (const [column, value] of this.released) this.numbers.release(column, value)
    this.touched.clear()
    this.renumbered.clear()
    this.released = []
    this.size = 0
    this.overflows = false
    return step
  }

  private readonly isNewcomer = (row: DataRow): boolean => this.touched.get(row)?.joins ?? false

  private touch({ table, slot, oldOriginal, oldCurrent }: RowChange, joins: boolean): void {
    if (this.overflows) return
    const row = table.objects.rowAt(slot)
    if (this.touched.has(row)) return
    if (this.size > this.maxSize) {
      this.overflows = true
      return this.set.log.record(() => (this.overflows = false))
    }
    const before = imageOf(table, oldOriginal, oldCurrent)
    const isCascaded = this.set.tables.items.some(({ cascading }) => cascading.size > 0)
    this.touched.set(row, { before, joins, isCascaded, loads: 0 })
    this.size += table.columns.items.length
  }

  private compare(): Step | undefined {
    const direct: RowStep[] = []
    const cascaded: RowStep[] = []
    let size = 0
    for (const [row, { before, isCascaded, loads }] of this.touched) {
      const table = row.table.core
      const { original, current } = table.rows
      const slot = row[SLOT]
      const after = slot === NONE ? undefined : imageOf(table, original[slot]!, current[slot]!)
      if (loads > 0 || (before && after ? !keepDifferences(before, after) : before === after)) continue
      if (!after) this.absent.set(row, before!)
      ;(isCascaded ? cascaded : direct).push({
        row,
        before,
        after,
        cause: isCascaded ? causeOf(row) : undefined,
      })
      size += sizeOf(before) + sizeOf(after)
    }
    if (size === 0) return undefined
    return { rows: direct.concat(cascaded), size }
  }

  private followNumbers({ table, slot, oldCurrent, current }: RowChange): void {
    for (const column of table.columns.items) {
      const number = column.counter && this.numbers.find(column, column.store.get(oldCurrent))
      if (number && number.value !== column.store.get(current) && !this.renumbered.has(number))
        this.renumbered.set(number, table.objects.rowAt(slot))
    }
  }
}

/** Blanks the columns in which two images agree, and tells whether they differ at all. */
function keepDifferences(before: RowImage, after: RowImage): boolean {
  let differs = before.isTouched !== after.isTouched
  after.cells.forEach((value, i) => {
    if (before.cells[i] === undefined || sameValue(before.cells[i], value))
      before.cells[i] = after.cells[i] = undefined
    else differs = true
  })
  return differs
}
