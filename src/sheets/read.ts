import type { ColumnName, DataTable, Shape } from '../data/contract.js'
import { type CsvFileOptions, openCsv } from './csv/open-csv.js'
import { importSheet, importSheetNow } from './import/import-sheet.js'
import { nameTest } from './import/match-columns.js'
import { chooseSheet, fileBytes, openFile, openWorkbook } from './import/open-file.js'
import type { ImportOptions, ImportResult } from './import/options.js'
import type { ProgressOptions } from './steps.js'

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

/** How to read a workbook. */
export interface ReadXlsxOptions<T extends Shape = Shape>
  extends ImportOptions<ColumnName<T>>, ProgressOptions {
  /** A name, or an index from 0. By default it is the visible sheet whose headers suit the table best. */
  readonly sheet?: string | number | undefined
  /** False keeps the spaces around text. */
  readonly trim?: boolean | undefined
}

/** How to read a file of either kind. */
export interface ImportFileOptions<T extends Shape = Shape> extends ReadCsvOptions<T>, ReadXlsxOptions<T> {}

/** Imports one sheet of an xlsx workbook, as `readCsv` imports text. */
export async function readXlsx<T extends Shape>(
  table: DataTable<T>,
  input: Blob | Uint8Array | ArrayBuffer,
  options: ReadXlsxOptions<NoInfer<T>> = {},
): Promise<ImportResult> {
  const target = table as DataTable
  const sheets = await openWorkbook(await fileBytes(input), options)
  return importSheet(target, chooseSheet(sheets, target, options), options)
}

/** Imports CSV, TSV or xlsx, whichever the file holds, with progress and without holding up the page. */
export async function importFile<T extends Shape>(
  table: DataTable<T>,
  input: Blob | Uint8Array | ArrayBuffer | string,
  options: ImportFileOptions<NoInfer<T>> = {},
): Promise<ImportResult> {
  const target = table as DataTable
  return importSheet(target, chooseSheet(await openFile(input, target, options), target, options), options)
}
