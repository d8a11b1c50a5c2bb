import { DataSet, type Schema, type Shape } from '../data/contract.js'
import { createFormatter, RowbindError } from '../values/contract.js'
import { type CsvDialect, csvLines } from './csv/csv-lines.js'
import {
  type ExportOptions,
  type ExportSource,
  type OutputTable,
  outputTable,
} from './export/export-table.js'
import { type ProgressOptions, runInSlices } from './steps.js'
import type { CurrencyOptions } from './xlsx/cell-styles.js'
import { loadWorkbookWriter } from './xlsx/load-writer.js'

/** How to write a CSV or TSV file. */
export interface WriteCsvOptions<T extends Shape = Shape> extends ExportOptions<T>, CsvDialect {}

/** How to write a workbook. */
export interface WriteXlsxOptions<T extends Shape = Shape>
  extends ExportOptions<T>, CurrencyOptions, ProgressOptions {
  /** The sheet's name. The default is the table's caption. */
  readonly sheet?: string | undefined
}

/** The rows as CSV, or as TSV with `delimiter: '\t'`. Text that a spreadsheet would run is escaped. */
export function writeCsv<T extends Shape>(
  source: ExportSource<T>,
  options: WriteCsvOptions<NoInfer<T>> = {},
): string {
  return [...csvLines(outputTable(source as ExportSource, options as ExportOptions), options)].join('')
}

/** The rows may change while the file is being written in slices, so their values are taken at the start. */
function snapshotOf(table: OutputTable): OutputTable {
  const columns = table.columns.map((column) => {
    const values = Array.from({ length: table.count }, (_, row) => column.valueAt(row))
    return { ...column, valueAt: (row: number) => values[row] }
  })
  return { ...table, columns }
}

/** The rows as an xlsx workbook, in which text is text and numbers and dates are real ones. */
export function writeXlsx<T extends Shape>(
  source: ExportSource<T>,
  options?: WriteXlsxOptions<NoInfer<T>>,
): Promise<Uint8Array<ArrayBuffer>>
/** A workbook with a sheet for each table. */
export function writeXlsx<S extends Schema>(
  source: DataSet<S>,
  options?: Omit<WriteXlsxOptions, 'columns' | 'sheet'>,
): Promise<Uint8Array<ArrayBuffer>>
export async function writeXlsx(
  source: ExportSource | DataSet,
  options: WriteXlsxOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { headers, sheet, locale, currency } = options
  createFormatter({ type: 'string', locale, currency })
  const tables =
    source instanceof DataSet
      ? source.core.tables.items.map(({ face }) => ({
          ...outputTable(face, { headers }),
          name: headers === 'names' ? face.name : face.caption,
        }))
      : [outputTable(source, options)].map((table) => ({ ...table, name: sheet ?? table.name }))
  if (tables.length === 0)
    throw new RowbindError('Argument', 'A workbook needs a sheet, and the data set has no tables.')
  const snapshots = tables.map(snapshotOf)
  const { writeWorkbook } = await loadWorkbookWriter()
  const bytes = await runInSlices(writeWorkbook(snapshots, options), options)
  options.onProgress?.(1)
  return bytes
}
