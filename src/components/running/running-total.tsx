'use client'
import { type ReactElement, useMemo } from 'react'
import type { CurrencyManager } from '../../binding/contract.js'
import { useFromSource, useSettings } from '../../react/contract.js'
import type { Format } from '../../values/contract.js'
import type { DataRowView } from '../../views/contract.js'
import { GridColumn } from '../grid/columns/grid-column.js'
import type { ColumnExport, GridUnboundColumn } from '../grid/grid-styles.js'
import { totalType } from '../grid/rows/total.js'
import { NotLoaded } from '../parts/not-loaded.js'
import { RunningSums } from './running-sums.js'

/** A running total's column. It also takes a column's `headerText`, `width` and the like. */
export interface RunningTotalOptions<Name extends string = string> extends Partial<
  Omit<GridUnboundColumn, 'cell' | 'className' | 'mappingName' | 'basedOn'>
> {
  /** The column of numbers to add up. */
  readonly column: Name
  /** The order in which they are added, such as `'Day, ID'`, however the grid is sorted. */
  readonly sort: string
  /** What the total is before the first row, such as an opening balance. */
  readonly start?: number | string | bigint
  /** A .NET format string, or Intl options. */
  readonly format?: Format
}

type CellProps = Pick<RunningTotalOptions, 'column' | 'sort' | 'start' | 'format'> & {
  readonly source: CurrencyManager
  readonly item: DataRowView
}

function Sum({ source, item, column, sort, start, format }: CellProps): ReactElement {
  const { locale, currency, strings } = useSettings()
  const sums = RunningSums.of(source, { column, sort })
  const value = useFromSource(source, () => (sums.isComplete ? sums.at(item.row, start) : undefined))
  const look = useMemo(
    () =>
      new GridColumn({ mappingName: column, total: 'sum', format }, sums.column, {
        locale,
        currency,
        strings,
      }),
    [column, format, sums, locale, currency, strings],
  )
  return value === undefined ? <NotLoaded /> : <span>{look.totalTextOf(value)}</span>
}

/** Makes a grid's column that shows, in each row, the sum of another column up to that row. */
export function runningTotal<const Name extends string>(
  options: RunningTotalOptions<Name>,
): Omit<GridUnboundColumn, 'basedOn'> & { readonly basedOn: NoInfer<Name> }
export function runningTotal({
  column,
  sort,
  start,
  format,
  ...style
}: RunningTotalOptions): GridUnboundColumn {
  const exported: ColumnExport = (source, rows) => {
    const sums = RunningSums.of(source, { column, sort })
    const { isComplete } = sums
    return {
      type: totalType('sum', sums.column),
      format,
      isComplete,
      values: rows.map((row) => (isComplete ? sums.at(row, start) : null)),
    }
  }
  return {
    ...{ id: `running ${column}`, headerText: `Σ ${column}`, alignment: 'right' as const, width: 130 },
    ...style,
    basedOn: column,
    cell: ({ source, rowView }) => <Sum {...{ source, column, sort, start, format }} item={rowView} />,
    exported,
  }
}
