import {
  type ColumnName,
  type DataColumn,
  type DataRow,
  DataTable,
  type Shape,
  stateMask,
} from '../../data/contract.js'
import { cellIsComplete, scanRecords } from '../../data/bulk.js'
import { type ColumnType, type Format, RowbindError, toBase64, valueToJson } from '../../values/contract.js'
import { type DataRowView, DataView } from '../../views/contract.js'
import { type Lookup, lookupEntries, memberOf } from '../lookup.js'

/** A table, a view, a binding source, or any rows or row views of one table. */
export type ExportSource<T extends Shape = Shape> = DataTable<T> | Iterable<DataRowView<T> | DataRow<T>>

/** A column to export. The names are those of a grid's columns. */
export interface ExportColumn<T extends Shape = Shape> {
  /** The column of the table. */
  readonly mappingName: ColumnName<T>
  /** Replaces the column's own heading. */
  readonly headerText?: string | undefined
  /** `C`, `N`, `F`, `P` or `D` with any digits, which a workbook shows numbers by. It never changes a value. */
  readonly format?: Format | undefined
  /** Writes an item's text in place of its value. */
  readonly lookup?: Lookup | undefined
}

/** What to export. */
export interface ExportOptions<T extends Shape = Shape> {
  /** By default, all of the table's. */
  readonly columns?: readonly (ColumnName<T> | ExportColumn<T>)[] | undefined
  /** What heads a column that has no `headerText`. The default is `captions`. */
  readonly headers?: 'captions' | 'names' | undefined
}

export interface OutputColumn {
  readonly header: string
  readonly type: ColumnType
  readonly scale?: number | undefined
  readonly format?: Format | undefined
  readonly valueAt: (row: number) => unknown
}

/** What the writers see of any source. */
export interface OutputTable {
  readonly name: string
  readonly count: number
  readonly columns: readonly OutputColumn[]
}

interface Rows {
  readonly table: DataTable | undefined
  readonly count: number
  reader(column: DataColumn): (row: number) => unknown
}

/** Reads the stores directly, since making a million row objects would cost more than writing them. */
function storedRows(table: DataTable, records: ArrayLike<number>): Rows {
  return {
    table,
    count: records.length,
    reader(column) {
      const { store, isComputed } = column
      const mayBePartial = isComputed && table.core.coverage.extent !== 'local'
      return (row) =>
        mayBePartial && !cellIsComplete(records[row]!, column) ? null : store.get(records[row]!)
    },
  }
}

function rowsOf(source: ExportSource): Rows {
  if (source instanceof DataTable)
    return storedRows(source, scanRecords(source.core, stateMask('currentRows'), undefined))
  if (typeof source?.[Symbol.iterator] !== 'function') {
    throw new RowbindError(
      'Argument',
      'Expected a table, a view, a binding source or a list of rows to export.',
    )
  }
  const view = source instanceof DataView ? source : (source as { view?: unknown }).view
  if (view instanceof DataView) return storedRows(view.table, view.records())
  const isRowView = (item: DataRowView | DataRow): item is DataRowView =>
    (item as DataRowView).dataView instanceof DataView
  const items = [...source].filter((item) => isRowView(item) || item.rowState !== 'deleted')
  const [first] = items
  const table = first && (isRowView(first) ? first.dataView.table : first.table)
  if (first && !(table instanceof DataTable))
    throw new RowbindError(
      'Argument',
      'Only rows and row views can be exported. Put plain objects in a BindingSource.',
    )
  return {
    table,
    count: items.length,
    reader:
      ({ name }) =>
      (row) =>
        memberOf(items[row]!, name),
  }
}

function withLookup(
  valueAt: OutputColumn['valueAt'],
  column: DataColumn,
  lookup: Lookup,
): OutputColumn['valueAt'] {
  const keyOf = (value: unknown): unknown =>
    typeof value === 'string' && column.type === 'string' ? column.keyOf(value) : String(value)
  const texts = new Map(Array.from(lookupEntries(lookup), ([value, text]) => [keyOf(value), text]))
  return (row) => {
    const value = valueAt(row)
    return value === null ? null : (texts.get(keyOf(value)) ?? plainText(value))
  }
}

export function outputTable(
  source: ExportSource,
  { columns: chosen, headers = 'captions' }: ExportOptions,
): OutputTable {
  const { table, count, reader } = rowsOf(source)
  const columns = (chosen ?? table?.columns.map(({ name }) => name) ?? []).map((choice): OutputColumn => {
    const { mappingName, headerText, format, lookup }: ExportColumn =
      typeof choice === 'string' ? { mappingName: choice } : choice
    const column = table?.getColumn(mappingName)
    const header = headerText ?? (headers === 'captions' ? column?.caption : column?.name) ?? mappingName
    if (!column) return { header, type: 'string', scale: undefined, format, valueAt: () => null }
    const valueAt = lookup ? withLookup(reader(column), column, lookup) : reader(column)
    return { header, type: lookup ? 'string' : column.type, scale: column.scale, format, valueAt }
  })
  return { name: table?.caption ?? 'Sheet1', count, columns }
}

/** Any value but null as text. */
export function plainText(value: unknown): string {
  if (value instanceof Uint8Array) return toBase64(value)
  if (value instanceof Date) return value.toJSON() ?? ''
  return typeof value === 'object' ? JSON.stringify(valueToJson('object', value)) : String(value)
}
