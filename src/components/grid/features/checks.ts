import { shallow } from 'zustand/vanilla/shallow'
import type { DataRow } from '../../../data/contract.js'
import type { DataRowView } from '../../../views/contract.js'
import type { Parts } from '../grid-parts.js'
import type { Key } from '../interaction/keys.js'
import { rowsBetween, selectedIndexes } from '../interaction/row-actions.js'
import { Refusal } from '../interaction/refusals.js'
import { committedCount } from '../rows/row-model.js'
import type { Feature } from './features.js'

/** The rows whose check boxes are ticked. A tick belongs to its row, wherever a sort or a filter puts that. */
export class Checks implements Feature {
  /** Each with its key, by which it is known again if the table is loaded afresh. */
  private readonly ticked = new Map<DataRow, readonly unknown[]>()
  private missing: (readonly unknown[])[] = []
  private last: DataRow | undefined
  private version = 0
  private told = 0
  private seen: { list?: unknown[]; data?: unknown[] } = {}
  private found: { inputs: unknown[]; indexes: number[] } | undefined

  constructor(private readonly grid: Parts<'table' | 'active' | 'editing'>) {}

  /** A remote list keeps the ticked rows loaded. */
  follow(): () => void {
    const { borrowers } = this.grid.table.source.table.core.coverage
    const borrower = { needs: (row: DataRow) => this.ticked.has(row) }
    borrowers.add(borrower)
    return () => void borrowers.delete(borrower)
  }

  sync(): void {
    const { source, options } = this.grid.table
    const { table, view } = source
    const [list, data] = [
      [table.name, source.master?.current?.row],
      [table, table.core.revision],
    ]
    if (!shallow(list, this.seen.list)) {
      this.set([...this.ticked.keys()], false)
      this.missing = []
    } else if (!shallow(data, this.seen.data)) this.followRows()
    this.seen = { list, data }
    if (this.told === this.version) return
    this.told = this.version
    if (!options.onSelectionChange) return
    const hidden = [...this.ticked.keys()].filter((row) => source.indexOf(row) < 0)
    options.onSelectionChange([
      ...this.indexes.map((index) => source.at(index)!),
      ...hidden.map((row) => view.itemFor(row)),
    ])
  }

  key({ key, ctrl, shift, alt }: Key): boolean {
    const { active, editing } = this.grid
    if (alt || !(active.item || active.spot === 'group')) return false
    if (ctrl && key === 'a' && !this.lacksRows) {
      this.toggleAll()
      active.selection = undefined
      if (this.all) active.selectAll()
      return true
    }
    if (key !== ' ' || ctrl || !active.item || (!shift && editing.target)) return false
    this.toggle(selectedIndexes(this.grid))
    return true
  }

  has({ row }: DataRowView): boolean {
    return this.ticked.has(row)
  }

  /** The positions of the ticked rows that are in the list, in order. */
  get indexes(): number[] {
    const { source, revision, rows } = this.grid.table
    const inputs = [this.version, revision, rows.revision, source.view.arrangement]
    if (this.found && shallow(inputs, this.found.inputs)) return this.found.indexes
    const indexes = Array.from(this.ticked.keys(), (row) => source.indexOf(row)).filter((index) => index >= 0)
    return (this.found = { inputs, indexes: indexes.sort((a, b) => a - b) }).indexes
  }

  get all(): boolean | 'mixed' {
    const { length } = this.indexes
    return length > 0 && (length === committedCount(this.grid.table.source) || 'mixed')
  }

  /** With `extends`, also the rows between this one and the last that was toggled. */
  toggleActive(extend: boolean): void {
    const { table, active } = this.grid
    const { item, line } = active
    const last = extend && this.last ? table.source.indexOf(this.last) : -1
    const from = last < 0 ? line : table.lines.ofRow(last)
    if (item) this.toggle(rowsBetween(table, Math.min(from, line), Math.max(from, line)), !this.has(item))
  }

  /** Every row of the list, those in closed groups and branches too. */
  toggleAll(): void {
    const { source, strings } = this.grid.table
    if (this.all === true || (this.lacksRows && this.all)) return this.toggle(this.indexes, false)
    if (this.lacksRows) throw new Refusal(strings.gridRowsNotLoaded)
    this.toggle(
      Array.from({ length: source.count }, (_, index) => index),
      true,
    )
  }

  private get lacksRows(): boolean {
    const { rows } = this.grid.table
    return rows.isOnServer && rows.lacksRows
  }

  private toggle(indexes: readonly number[], wanted?: boolean): void {
    const { table, active } = this.grid
    const rows = indexes
      .map((index) => table.source.at(index)!.row)
      .filter((row) => row.hasVersion('current'))
    this.set(rows, wanted ?? !rows.every((row) => this.ticked.has(row)))
    this.last = active.item?.row
  }

  private set(rows: readonly DataRow[], isTicked: boolean): void {
    const { ticked } = this
    const { size } = ticked
    for (const row of rows) {
      if (isTicked)
        ticked.set(
          row,
          row.table.primaryKey.map((column) => row.get(column, 'current')),
        )
      else ticked.delete(row)
    }
    if (ticked.size !== size) this.version++
  }

  /** A row that the user deletes loses its tick. One that is only unloaded has it again when it comes back. */
  private followRows(): void {
    const { table } = this.grid.table.source
    for (const [row, key] of this.ticked) {
      if (row.table === table && row.hasVersion('current')) continue
      this.set([row], false)
      if (row.rowState !== 'deleted' && key.length > 0) this.missing.push(key)
    }
    this.missing = this.missing.filter((key) => {
      const row = key.length === table.primaryKey.length ? table.find(...key) : undefined
      if (row?.hasVersion('original')) this.set([row], true)
      return !row
    })
  }
}
