import type { CurrencyManager } from '../../binding/contract.js'
import { DataRow, type TableCore } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { GridColumn } from './columns/grid-column.js'
import type { Forest } from './features/forest.js'
import type { Parts } from './grid-parts.js'

type MountedGrid = Parts<'table' | 'query' | 'focus' | 'active' | 'editing' | 'refusals' | 'features' | 'run'>

class GridEntry {
  constructor(readonly grid: MountedGrid) {}
}

/** The columns of the last grid to show a table, so that messages still speak of it that way on another screen. */
class LastColumns {
  columns: readonly GridColumn[] = []
}

function lastColumnsOf(table: TableCore): LastColumns {
  const last = [...table.viewers].find((entry) => entry instanceof LastColumns) ?? new LastColumns()
  table.viewers.add(last)
  return last
}

/** The columns that grids show of a table, or last showed. */
export function columnsShownOf(table: TableCore): readonly GridColumn[] {
  const shown = gridsOn(table).flatMap((grid) => grid.table.placed.map(({ column }) => column))
  return shown.length > 0 ? shown : lastColumnsOf(table).columns
}

/** Lists a grid among those that show a table, until the result is called. */
export function mountGrid(table: TableCore, grid: MountedGrid): () => void {
  const entry = new GridEntry(grid)
  table.viewers.add(entry)
  return () => {
    table.viewers.delete(entry)
    if (grid.table.source.table.core === table)
      lastColumnsOf(table).columns = grid.table.placed.map(({ column }) => column)
  }
}

export function gridsOn(table: TableCore): MountedGrid[] {
  return [...table.viewers].flatMap((entry) => (entry instanceof GridEntry ? entry.grid : []))
}

/** The grids on the page that show a source, in the order in which they came. */
export function gridsOf(source: CurrencyManager): MountedGrid[] {
  return gridsOn(source.table.core).filter((grid) => grid.table.source === source)
}

/** A source's rows as its grid arranges them, if that is a tree. */
export function forestOf(source: CurrencyManager): Forest | undefined {
  return gridsOf(source)[0]?.features.running.tree?.forest
}

/** Takes the focus to the current row of a source's grid, and into a field's editor if one is named. It tells whether it could. */
export function enterGrid(source: CurrencyManager, field?: string): boolean {
  return gridsOf(source).some((grid) => grid.run(() => grid.editing.enter(field)))
}

/** Takes the focus to the first cell of the current row that can be typed into, in a source's grid. */
export function enterGridForEntry(source: CurrencyManager): void {
  gridsOf(source).some((grid) => grid.run(() => grid.editing.enterForEntry()))
}

/** Has a grid show why its current row was refused, with the focus on the fault. It tells whether one could. */
export function showInGrid(error: unknown): boolean {
  if (!(error instanceof RowbindError && error.row instanceof DataRow)) return false
  // The grid may be behind the dialog.
  if (document.activeElement?.closest('dialog, [role="dialog"]')) return false
  const grid = gridsOn(error.row.table.core).find(
    ({
      table: {
        source: { edit },
        style,
      },
    }) => !style.readOnly && edit?.errors.length && edit.item.row === error.row,
  )
  grid?.run(() => grid.refusals.show(error))
  return grid !== undefined
}
