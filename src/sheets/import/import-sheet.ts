import type { DataTable } from '../../data/contract.js'
import type { Sheet } from '../sheet.js'
import { type ProgressOptions, runInSlices, runNow, type Steps, within } from '../steps.js'
import { applyRows } from './apply-rows.js'
import { convertRows, type StagedRows } from './convert-rows.js'
import type { ImportOptions, ImportResult } from './options.js'
import { planImport } from './plan-import.js'

function* stageRows(table: DataTable, sheet: Sheet, options: ImportOptions): Steps<StagedRows> {
  const plan = yield* within(0, 0.3, planImport(sheet, table, options))
  return yield* within(0.3, 0.9, convertRows(plan))
}

export function importSheetNow(table: DataTable, sheet: Sheet, options: ImportOptions): ImportResult {
  return applyRows(table, runNow(stageRows(table, sheet, options)), options)
}

/** Reads and converts in slices, and then changes the table in one step. */
export async function importSheet(
  table: DataTable,
  sheet: Sheet,
  options: ImportOptions & ProgressOptions,
): Promise<ImportResult> {
  const staged = await runInSlices(stageRows(table, sheet, options), options)
  options.signal?.throwIfAborted()
  const result = applyRows(table, staged, options)
  options.onProgress?.(1)
  return result
}
