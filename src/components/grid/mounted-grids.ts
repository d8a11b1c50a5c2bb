import type { CurrencyManager } from '../../binding/contract.js'
import { DataRow, type TableCore } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { GridModel } from './grid-model.js'

/** The grids on the page that show a table. */
export function gridsOn(table: TableCore): Set<GridModel> {
  return table.attachment(gridsOn, () => new Set())
}

/** The grids on the page that show a source, in the order in which they came. */
export function gridsOf(source: CurrencyManager): GridModel[] {
  return [...gridsOn(source.table.core)].filter((grid) => grid.source === source)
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
  const grid = [...gridsOn(error.row.table.core)].find(
    ({ source: { edit }, style }) => !style.readOnly && edit?.errors.length && edit.item.row === error.row,
  )
  grid?.run(() => grid.refusals.show(error))
  return grid !== undefined
}
