import type { DataColumn, DataRow } from '../data/contract.js'
import { type Cells, sameCell, type SentRow } from '../adapters/contract.js'
import { KeyNumber } from './key-numbers.js'
import type { RowImage, Step } from './step.js'

interface Amendment {
  readonly column: DataColumn
  readonly from: unknown
  readonly to: unknown
  readonly wasWritten: boolean
}

/** What a server made of the user's own values: defaults, rounding, versions. Steps must not take it for a stranger's change. */
export class ServerValues {
  private readonly amendments = new Map<DataRow, Amendment[]>()

  /** `absent` is the row's image, if it has been removed since it was sent. */
  note({ row, table, current, change }: SentRow, theirs: Cells, absent: RowImage | undefined): void {
    const found = table.columns.items.flatMap((column) => {
      const [from, to] = [current[column.ordinal], theirs[column.ordinal]]
      if (from === undefined || to === undefined || sameCell(column, from, to)) return []
      const cell = absent?.cells[column.ordinal]
      if (column.counter && cell instanceof KeyNumber && row.rowState === 'detached') cell.value = to
      return { column, from, to, wasWritten: change.op === 'insert' || change.write.includes(column.name) }
    })
    if (found.length > 0) this.amendments.set(row, found)
  }

  amend(...stacks: readonly (readonly Step[])[]): void {
    if (this.amendments.size === 0) return
    for (const { row, before, after } of stacks.flat().flatMap(({ rows }) => rows)) {
      for (const { column, from, to, wasWritten } of this.amendments.get(row) ?? []) {
        // In a column that this save did not write, an earlier edit has been overwritten by someone else.
        if (!wasWritten && before && after) continue
        for (const image of [before, after]) {
          const cell = image?.cells[column.ordinal]
          const isPlain = cell !== undefined && typeof cell !== 'symbol' && !(cell instanceof KeyNumber)
          if (isPlain && sameCell(column, cell, from)) image!.cells[column.ordinal] = to
        }
      }
    }
    this.amendments.clear()
  }
}
