import { NONE, type RowChange, SLOT, type TableObserver } from '../data/bulk.js'
import type { DataColumn, DataRow, SetCore, TableCore } from '../data/contract.js'
import { sameValue } from '../values/contract.js'
import { sameCell } from '../adapters/contract.js'
import { Departures } from './departures.js'
import { type KeyNumber, KeyNumbers, valueIn } from './key-numbers.js'
import { partlyLoadedIn } from './lost-children.js'
import { imageOf, type RowImage, type RowStep, saveInFlight, sizeOf, type Step, UNLOADED } from './step.js'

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
    const { log, reconciling } = this.set
    const joins = oldOriginal === NONE && oldCurrent === NONE
    const isEdit = !reconciling && original === oldOriginal
    if (joins && !isEdit) return
    if (isEdit && !log.undoing && !this.replaying) this.touch(change, joins)
    const row = table.objects.existing(slot)
    const touch = row && this.touched.get(row)
    if (touch && !isEdit) touch.loads = Math.max(0, touch.loads + (log.undoing ? -1 : 1))
    if (log.undoing) return
    if (original === NONE && current === NONE) {
      for (const column of table.columns.items) {
        const value = column.counter && column.store.get(oldCurrent === NONE ? oldOriginal : oldCurrent)
        if (column.counter && (touch || this.numbers.find(column, value))) this.released.push([column, value])
      }
      const mayReturn = row && (touch ? !touch.joins : this.replaying || this.absent.has(row))
      if (mayReturn) this.departures.note(row, change, this.isNewcomer)
    } else if (!isEdit && oldCurrent !== NONE && current !== NONE) this.followNumbers(change)
    else if (!isEdit && row && oldCurrent === NONE && current === NONE) this.followOriginal(row, change)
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
      ;(isCascaded ? cascaded : direct).push({ row, before, after })
      size += sizeOf(before) + sizeOf(after)
    }
    if (size === 0) return undefined
    const rows = direct.concat(cascaded)
    return { rows, size, partlyLoaded: partlyLoadedIn(rows) }
  }

  private followNumbers({ table, slot, oldCurrent, current }: RowChange): void {
    for (const column of table.columns.items) {
      const number = column.counter && this.numbers.find(column, column.store.get(oldCurrent))
      if (number && number.value !== column.store.get(current) && !this.renumbered.has(number))
        this.renumbered.set(number, table.objects.rowAt(slot))
    }
  }

  /** A deleted row comes back with what others have changed meanwhile, in the columns that the user had not. */
  private followOriginal(row: DataRow, { table, oldOriginal, original }: RowChange): void {
    const cells = this.absent.get(row)?.cells
    // While the row's own save is out, its original moves to what the user sent, which is nobody else's change.
    if (!cells || saveInFlight(this.set)?.has(row)) return
    for (const column of table.columns.items) {
      const { ordinal, store } = column
      const cell = valueIn(cells[ordinal])
      if (cell === undefined || cell === UNLOADED || sameCell(column, cell, store.get(original))) continue
      if (sameCell(column, cell, store.get(oldOriginal))) cells[ordinal] = store.get(original)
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
