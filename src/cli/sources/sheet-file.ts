import { DataSet, DataTable } from '../../data/contract.js'
import {
  chooseSheet,
  importSheetNow,
  isZip,
  nameTest,
  openCsv,
  openWorkbook,
  messagesOf,
  planImport,
  runNow,
  type Sheet,
  sheetScore,
} from '../../sheets/contract.js'
import type { ReadOptions } from '../arguments.js'
import { type SourceFile, tableFor, tableNamed, tablesOf } from './source-file.js'

type Pair = readonly [sheet: Sheet, table: DataTable]

/** What Excel calls a new sheet, in its commonest languages. */
const UNNAMED = /^(?:Sheet|Tabelle|Feuil|Hoja|Foglio|Blad|Planilha|Arkusz|Лист|Sayfa)? ?\d*$/i

function pairsWithSchema(
  sheets: Sheet[],
  schema: DataSet,
  { stem }: SourceFile,
  options: ReadOptions,
): Pair[] {
  const named = sheets.flatMap((sheet): Pair[] => {
    const table = sheet.name === '' ? undefined : tableNamed(schema, sheet.name)
    return table ? [[sheet, table]] : []
  })
  if (named.length > 0 && options.table === undefined) return named
  const score = (table: DataTable): number => Math.max(...sheets.map((sheet) => sheetScore(sheet, table, {})))
  const table = tableFor(schema, options.table, stem, score)
  return [[chooseSheet(sheets, table, options), table]]
}

/** Every sheet that is a table and not a page of notes, unless one table is asked for. */
function pairsWithNewTables(
  sheets: Sheet[],
  dataSet: DataSet,
  { stem }: SourceFile,
  options: ReadOptions,
): Pair[] {
  const probe = new DataTable(options.table ?? stem)
  const tabular =
    sheets.length > 1 && options.table === undefined
      ? sheets.filter((sheet) => sheetScore(sheet, probe, {}) > 1)
      : []
  if (tabular.length > 1) return tabular.map((sheet) => [sheet, dataSet.addTable(sheet.name)])
  const sheet = tabular[0] ?? chooseSheet(sheets, probe, options)
  return [[sheet, dataSet.addTable(options.table ?? (UNNAMED.test(sheet.name) ? stem : sheet.name))]]
}

async function sheetsOf(
  { bytes }: SourceFile,
  schema: DataSet | undefined,
  options: ReadOptions,
): Promise<Sheet[]> {
  if (!isZip(bytes)) {
    const tests = (schema ? tablesOf(schema) : []).map((table) => nameTest(table, {}))
    return [openCsv(bytes, options, (text) => tests.some((test) => test(text)))]
  }
  const sheets = await openWorkbook(bytes, {})
  const visible = sheets.filter(({ isHidden }) => !isHidden)
  return options.sheet === undefined && visible.length > 0
    ? visible
    : [chooseSheet(sheets, new DataTable('Any'), options)]
}

/** Learns the columns without converting a cell, so that a date in an unknown order is still a date. */
function addColumns([sheet, table]: Pair, options: ReadOptions): readonly string[] {
  const { model, warnings } = runNow(planImport(sheet, table, options))
  for (const { name, definition } of model.columns) table.addColumn(name, definition)
  return messagesOf(warnings)
}

/** Reads CSV, TSV or a workbook. */
export async function readSheets(
  file: SourceFile,
  schema: DataSet | undefined,
  options: ReadOptions,
  isForTypes: boolean,
): Promise<DataSet> {
  const dataSet = schema ?? new DataSet()
  const sheets = await sheetsOf(file, schema, options)
  const pairs = (schema ? pairsWithSchema : pairsWithNewTables)(sheets, dataSet, file, options)
  for (const pair of pairs) {
    const [sheet, table] = pair
    // One file seldom holds the parents of its rows as well.
    const warnings = isForTypes
      ? addColumns(pair, options)
      : importSheetNow(table, sheet, { ...options, allowMissingParents: true }).warnings
    for (const warning of warnings) file.warn(pairs.length > 1 ? `${sheet.name}: ${warning}` : warning)
  }
  const skipped = sheets.filter(
    ({ name }) => !pairs.some(([sheet]) => sheet.name === name || sheet.warnings.length > 0),
  )
  if (skipped.length > 0)
    file.warn(`These sheets were left out: ${skipped.map(({ name }) => name).join(', ')}.`)
  return dataSet
}
