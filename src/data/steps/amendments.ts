import { entryOf } from '../../values/contract.js'
import type { DataRow } from '../core/faces.js'
import type { RowChange } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import type { SentRow } from '../journal/sent-save.js'
import { type Cells, sameCell, storedColumns } from '../rows/cells.js'
import { NONE } from '../storage/row-store.js'
import { KeyNumber, valueIn } from './key-numbers.js'
import { imageOf, type RowImage, type RowStep, type Step } from './step.js'

interface Amendment {
  readonly column: DataColumn
  readonly from: unknown
  readonly to: unknown
  /**
   * `written`: what the server made of the user's own value, such as a default or a rounding. `unwritten`: another
   * value that came with a save's reply. `theirs`: someone else's value, under an unsaved change of the user's.
   */
  readonly kind: 'written' | 'unwritten' | 'theirs'
}

/** Updates recorded steps with the server's values, so that undo neither fails on them nor restores older ones. */
export class Amendments {
  private readonly byRow = new Map<DataRow, Amendment[]>()
  private readonly saved = new Set<DataRow>()
  /** New rows that have turned out to be on the server already, with the values that it has. */
  private readonly adopted = new Map<DataRow, RowImage>()

  /** `absent` is the row's image, if it has been removed since it was sent. */
  noteSaved({ row, table, current, change }: SentRow, theirs: Cells, absent: RowImage | undefined): void {
    this.saved.add(row)
    for (const column of table.columns.items) {
      const [from, to] = [current[column.ordinal], theirs[column.ordinal]]
      if (from === undefined || to === undefined || sameCell(column, from, to)) continue
      const cell = absent?.cells[column.ordinal]
      if (column.counter && cell instanceof KeyNumber && row.rowState === 'detached') cell.value = to
      const wasWritten = change.op === 'insert' || change.write.includes(column.name)
      this.add(row, { column, from, to, kind: wasWritten ? 'written' : 'unwritten' })
    }
  }

  noteRebased({ table, slot, oldOriginal, oldCurrent, original }: RowChange): void {
    const row = table.objects.existing(slot)
    if (!row || oldOriginal === oldCurrent || original === NONE || this.saved.has(row)) return
    if (oldOriginal === NONE) {
      if (table.set.origin === 'server') this.adopted.set(row, imageOf(table, original, original)!)
      return
    }
    // `acceptChanges` alters the original version too, but that is not a change by another user.
    if (original === oldCurrent && table.set.origin !== 'server') return
    for (const column of storedColumns(table)) {
      const [from, to] = [column.store.get(oldOriginal), column.store.get(original)]
      const isUnderChange = oldCurrent === NONE || !sameCell(column, from, column.store.get(oldCurrent))
      if (isUnderChange && !sameCell(column, from, to)) this.add(row, { column, from, to, kind: 'theirs' })
    }
  }

  apply(done: readonly Step[], undone: readonly Step[]): void {
    if (this.byRow.size + this.adopted.size > 0) {
      for (const { rows } of done) for (const step of rows) this.amend(step, step.before)
      for (const { rows } of undone) for (const step of rows) this.amend(step, step.after)
      for (const { rows } of done) for (const step of rows) step.before ??= this.adopted.get(step.row)
    }
    for (const noted of [this.byRow, this.saved, this.adopted]) noted.clear()
  }

  private add(row: DataRow, amendment: Amendment): void {
    entryOf(this.byRow, row, () => []).push(amendment)
  }

  /** `target` is the side that taking this step leads to. */
  private amend({ row, before, after }: RowStep, target: RowImage | undefined): void {
    for (const { column, from, to, kind } of this.byRow.get(row) ?? []) {
      // In a column that the save did not write, an earlier edit has been overwritten by someone else.
      if (kind === 'unwritten' && before && after) continue
      for (const image of kind === 'theirs' ? [target] : [before, after]) {
        const cell = image?.cells[column.ordinal]
        const value = kind === 'theirs' ? valueIn(cell) : cell
        const isPlain = value !== undefined && typeof value !== 'symbol' && !(value instanceof KeyNumber)
        if (isPlain && sameCell(column, value, from)) image!.cells[column.ordinal] = to
      }
    }
  }
}
