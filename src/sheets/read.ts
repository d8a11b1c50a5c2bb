import type { DataTable } from '../data/data-table.js'
import type { ColumnName, Shape } from '../data/shape.js'
import { type CsvFileOptions, openCsv } from './csv/open-csv.js'
import { importSheetNow } from './import/import-sheet.js'
import { nameTest } from './import/match-columns.js'
import type { ImportOptions, ImportResult } from './import/options.js'

/** How to read a CSV or TSV file. */
export interface ReadCsvOptions<T extends Shape = Shape>
  extends ImportOptions<ColumnName<T>>, CsvFileOptions {}

/**
 * Imports CSV or TSV text or bytes, all or nothing. Bad cells throw an `ImportError` that lists them. A table
 * with no columns gets those of the file.
 */
export function readCsv<T extends Shape>(
  table: DataTable<T>,
  input: string | Uint8Array | ArrayBuffer,
  options: ReadCsvOptions<NoInfer<T>> = {},
): ImportResult {
  const target = table as DataTable
  return importSheetNow(target, openCsv(input, options, nameTest(target, options)), options)
}
