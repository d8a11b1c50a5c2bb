import type { DataTable } from '../../data/contract.js'
import type { Sheet } from '../sheet.js'
import { type ProgressOptions, runInSlices, runNow, type Steps, within } from '../steps.js'
import { applyRows } from './apply-rows.js'
import { type CompareOptions, compareRows, type Comparison } from './compare-rows.js'
import { convertRows } from './convert-rows.js'
import { IssueList } from './import-error.js'
import type { ImportOptions, ImportResult } from './options.js'
import { keyColumnsFor, planImport } from './plan-import.js'
import { revisionOf } from './table-probe.js'

function compareOptions(table: DataTable, options: ImportOptions): CompareOptions {
  const matchBy = keyColumnsFor(table, options)
  if (options.mode !== 'updateOnly') return { matchBy }
  const message = `No row has this ${matchBy.map(({ name }) => name).join(', ')}.`
  return { matchBy, whyNotNew: () => message }
}

function* compareSheet(table: DataTable, sheet: Sheet, options: ImportOptions): Steps<Comparison> {
  const plan = yield* within(0, 0.3, planImport(sheet, table, options))
  const staged = yield* within(0.3, 0.8, convertRows(plan))
  return yield* within(0.8, 0.9, compareRows(table, staged, compareOptions(table, options)))
}

/** Bad cells are listed alone, since a row that lacks them would break rules that it keeps once they are mended. */
function applyAll(table: DataTable, comparison: Comparison, options: ImportOptions): ImportResult {
  const issues = new IssueList(table.name, comparison.staged.plan.sheet)
  for (const found of comparison.issues.values()) for (const issue of found) issues.add(issue)
  if (comparison.hasBadCells) issues.throwIfAny()
  return applyRows(table, comparison, options, issues)
}

export function importSheetNow(table: DataTable, sheet: Sheet, options: ImportOptions): ImportResult {
  return applyAll(table, runNow(compareSheet(table, sheet, options)), options)
}

/** Reads and compares in slices, and then changes the table in one step. */
export async function importSheet(
  table: DataTable,
  sheet: Sheet,
  options: ImportOptions & ProgressOptions,
): Promise<ImportResult> {
  let comparison = await runInSlices(compareSheet(table, sheet, options), options)
  options.signal?.throwIfAborted()
  if (comparison.revision !== revisionOf(table))
    comparison = runNow(compareRows(table, comparison.staged, compareOptions(table, options)))
  const result = applyAll(table, comparison, options)
  options.onProgress?.(1)
  return result
}
