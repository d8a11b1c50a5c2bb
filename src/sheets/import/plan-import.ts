import { checkedChoices, type DataColumn, type DataTable } from '../../data/contract.js'
import {
  createFormatter,
  describeValue,
  isIntegerType,
  isNumericType,
  RowbindError,
} from '../../values/contract.js'
import { type Sheet } from '../sheet.js'
import { type Steps, within } from '../steps.js'
import { surveyRows, suspectWarnings } from './data-rows.js'
import { isDateType } from './date-cells.js'
import { evidenceFor, fieldFor, guarded, type ImportPlan, lookupFor } from './fields.js'
import { planByInference } from './infer-columns.js'
import { checkMatch, type ColumnMatch, findHeader, matchColumns, requiredColumns } from './match-columns.js'
import { withMergedCells } from './merged-cells.js'
import { numberSpelling } from './number-spelling.js'
import type { ImportOptions } from './options.js'

function checkOptions(
  table: DataTable,
  {
    mode,
    dateOrder,
    decimalMark,
    locale,
    lookups,
    mergedCells,
    shortenedNumbers,
    keepRows,
    skipRows,
  }: ImportOptions,
): void {
  if (mode !== undefined) checkedChoices(mode, ['add', 'update', 'updateOnly', 'load'], 'import mode')
  if (dateOrder !== undefined) checkedChoices(dateOrder, ['dmy', 'mdy', 'ymd'], 'date order')
  if (decimalMark !== undefined) checkedChoices(decimalMark, ['.', ','], 'decimal mark')
  if (mergedCells !== undefined) checkedChoices(mergedCells, ['repeat', 'first'], 'way to read merged cells')
  if (shortenedNumbers !== undefined)
    checkedChoices(shortenedNumbers, ['refuse', 'keep'], 'way to read shortened numbers')
  for (const rows of [keepRows ?? [], skipRows ?? []]) {
    if (Array.isArray(rows) && rows.every(Number.isInteger)) continue
    throw new RowbindError(
      'Argument',
      `keepRows and skipRows are lists of row numbers, not ${describeValue(rows)}.`,
    )
  }
  createFormatter({ type: 'string', locale })
  for (const name of Object.keys(lookups ?? {})) table.getColumn(name)
}

/** The columns by which the file's rows are matched to the table's. Only an update has any. */
export function keyColumnsFor(table: DataTable, { mode, matchBy }: ImportOptions): readonly DataColumn[] {
  const isUpdate = mode === 'update' || mode === 'updateOnly'
  if (matchBy === undefined) {
    if (!isUpdate || table.primaryKey.length > 0) return isUpdate ? table.primaryKey : []
    throw table.core.error(
      'MissingPrimaryKey',
      `${table.name} has no primary key to update rows by. Name the columns in matchBy.`,
    )
  }
  if (isUpdate && Array.isArray(matchBy) && matchBy.length > 0)
    return matchBy.map((name) => table.getColumn(name))
  throw new RowbindError(
    'Argument',
    "matchBy is a list of one column or more, for the modes 'update' and 'updateOnly'.",
  )
}

function* planForColumns(
  sheet: Sheet,
  header: ColumnMatch,
  table: DataTable,
  options: ImportOptions,
): Steps<ImportPlan> {
  const key = keyColumnsFor(table, options)
  const needed = key.length > 0 ? key : requiredColumns(table)
  const warnings = checkMatch(sheet, table, header, needed, options)
  const matched = header.columns.flatMap((name, index) =>
    name === null ? [] : [{ column: table.getColumn(name), ...evidenceFor(index) }],
  )
  const spelt = matched.filter(({ column }) => !lookupFor(column, options))
  const numbers = spelt.filter(({ column }) => isNumericType(column.type))
  const dates = spelt.filter(({ column }) => isDateType(column.type))
  const extent = yield* surveyRows(sheet, header, options, ({ cells, number }) => {
    for (const { index, damage } of spelt) damage.add(cells[index] ?? '', number)
    for (const { index, marks } of numbers) if (typeof cells[index] === 'string') marks.add(cells[index])
    for (const { index, orders } of dates) if (typeof cells[index] === 'string') orders.add(cells[index])
  })
  const allMarks = numbers.map(({ marks }) => marks)
  const fields = matched.map((evidence) => {
    const context = { isWhole: isIntegerType(evidence.column.type), delimiter: sheet.delimiter }
    const spelling = numberSpelling(evidence.marks, allMarks, context, options)
    const field = fieldFor(evidence.column, evidence, spelling, options, warnings)
    return guarded(field, evidence, sheet, options.shortenedNumbers, warnings)
  })
  return { sheet, header, extent, model: table, fields, warnings }
}

/** Reads the whole sheet once, to learn how it spells numbers and dates. A table with no columns gets the file's. */
export function* planImport(whole: Sheet, table: DataTable, options: ImportOptions): Steps<ImportPlan> {
  checkOptions(table, options)
  keyColumnsFor(table, options)
  const match = table.columns.length > 0 ? matchColumns(whole, table, options) : undefined
  const header = match ?? findHeader(whole, options.headerRow, () => false)
  const isRead = (index: number): boolean => index < header.headers.length && match?.columns[index] !== null
  const share = whole.mergedRanges ? 0.1 : 0
  const { sheet, merged } = yield* within(
    0,
    share,
    withMergedCells(whole, header.headerRow, isRead, options.mergedCells),
  )
  const plan = yield* within(
    share,
    1,
    match
      ? planForColumns(sheet, match, table, options)
      : planByInference(sheet, header, table.name, options),
  )
  const assumptions = suspectWarnings(sheet, plan.extent, options)
  if (merged && !options.mergedCells) {
    assumptions.push(
      `The merged cell ${merged}, and any like it, gave its value to each of its rows. If it belongs to the first alone, state how merged cells are read.`,
    )
  }
  return { ...plan, merged, warnings: [...sheet.warnings, ...plan.warnings], assumptions }
}
