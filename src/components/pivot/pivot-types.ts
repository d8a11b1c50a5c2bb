import type { ComponentProps, ReactNode } from 'react'
import type { RestAdapter } from '../../adapters/contract.js'
import type { CurrencyManager } from '../../binding/contract.js'
import type { ColumnName, DataTable, Schema, Shape } from '../../data/contract.js'
import type { Format } from '../../values/contract.js'
import type { DataView } from '../../views/contract.js'
import type { EitherColumn, GridLookup } from '../grid/grid-styles.js'
import type { GridTotal } from '../grid/rows/total.js'

/** A column whose values head a cross-tab's rows or columns. */
export interface PivotField<T extends Shape = Shape> {
  /** The column of the table. */
  readonly mappingName: ColumnName<T>
  /** The default is the column's caption. */
  readonly headerText?: string
  /** A .NET format string, or Intl options. */
  readonly format?: Format
  /** Shows another list's text in place of the value. A foreign key shows its parent's name by default. */
  readonly lookup?: GridLookup
  /** Puts the values of a `date` or `dateTime` together. */
  readonly interval?: 'year' | 'quarter' | 'month' | 'day'
}

/** A figure in each of a cross-tab's cells. */
export interface PivotValue<T extends Shape = Shape> {
  /** `count` counts the values that are not null, or with no `column`, the rows. */
  readonly aggregate: GridTotal
  /** The column to work it out over. */
  readonly column?: ColumnName<T>
  /** The default is such as "Sum of Quantity". */
  readonly headerText?: string
  /** A .NET format string, or Intl options. */
  readonly format?: Format
}

/** The props of `PivotGrid`. `className` and `style` go to its outermost element, and any others to the grid itself. */
export interface PivotGridProps<
  T extends Shape = Shape,
  S extends Schema = Schema,
> extends ComponentProps<'table'> {
  /** The rows to sum up: a table, or those that a view or a binding source shows. */
  dataSource: DataTable<T> | DataView<T> | CurrencyManager<T>
  /** The fields that head the rows, outermost first. */
  rows?: NoInfer<readonly (ColumnName<T> | PivotField<T>)[]>
  /** The fields that head the columns, outermost first. */
  columns?: NoInfer<readonly (ColumnName<T> | PivotField<T>)[]>
  /** The figures in each cell. The default is the number of rows. */
  values?: NoInfer<readonly PivotValue<T>[]>
  /** Expression text that narrows the rows further. */
  filter?: string
  /** Has this adapter's server work out the figures, over all its rows and not only the loaded ones. */
  adapter?: RestAdapter<S>
  /** A title above the grid, which also names it. */
  caption?: ReactNode
  /** The most that the part that scrolls may take, in pixels or as a CSS length. */
  height?: number | string
  /** The columns for a cell's rows. Without any, they come from the schema. */
  detailColumns?: NoInfer<readonly EitherColumn<T>[]>
  /** Replaces the dialog that shows a cell's rows. `filter` picks them from among the data source's. */
  onDrillDown?: (cell: { readonly filter: string; readonly title: string }) => void
  /** Go to the bar above the grid, as `PivotExportButton` does. */
  children?: ReactNode
}
