// What the layers above may use of sheets/.
export { csvLines } from './csv/csv-lines.js'
export { openCsv } from './csv/open-csv.js'
export { type OutputColumn, outputTable, type OutputTable } from './export/export-table.js'
export { isZip } from './file-kind.js'
export { applyRows, checkUnchanged } from './import/apply-rows.js'
export {
  type CellChange,
  compareRows,
  type Comparison,
  type Outcome,
  refuseRow,
} from './import/compare-rows.js'
export { convertRows, type StagedRows } from './import/convert-rows.js'
export { dataRows, surveyRows, type SuspectRow } from './import/data-rows.js'
export { dayIn, numericDateIn, OrderTally } from './import/date-spelling.js'
export type { Field, ImportPlan } from './import/fields.js'
export { foreseeRefusals } from './import/foresee-refusals.js'
export { ImportError, type ImportIssue, IssueList } from './import/import-error.js'
export { importSheetNow } from './import/import-sheet.js'
export {
  type ColumnMatch,
  foldName,
  matchColumns,
  nameTest,
  requiredColumns,
} from './import/match-columns.js'
export { markIn, MarkTally, numberSpelling } from './import/number-spelling.js'
export { chooseSheet, openFile, openWorkbook, sheetScore } from './import/open-file.js'
export type {
  CellOptions,
  DateOrder,
  DecimalMark,
  ImportOptions,
  ImportResult,
  RowOptions,
  SpellingOptions,
} from './import/options.js'
export { planImport } from './import/plan-import.js'
export { revisionOf } from './import/table-probe.js'
export { readItems } from './json/read-items.js'
export {
  type Cell,
  cellText,
  checkSize,
  columnLetters,
  limitError,
  MAX_CELLS,
  MAX_NEW_COLUMNS,
  type Sheet,
} from './sheet.js'
export { pacer, type ProgressOptions, runInSlices, runNow, type Steps, within } from './steps.js'
export { writeXlsx } from './write.js'
export { loadWorkbookWriter } from './xlsx/load-writer.js'
export { FileError, type FileStrings, messagesOf, type Note, type Phrase } from './phrases.js'
