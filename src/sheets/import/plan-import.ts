import type { DataColumn } from '../../data/data-column.js'
import { DataTable } from '../../data/data-table.js'
import { checkedChoices } from '../../data/row-state.js'
import { isNumericType } from '../../values/convert.js'
import { describeValue } from '../../values/describe.js'
import { createFormatter } from '../../values/format/formatter.js'
import { isIntegerType } from '../../values/numbers.js'
import { type Cell, cellText, limitError, MAX_NEW_COLUMNS, rowLabel, type Sheet } from '../sheet.js'
import type { Steps } from '../steps.js'
import { cellReader, lookupReader, plainReader, textCellReader } from './cell-readers.js'
import { type Extent, surveyRows } from './data-rows.js'
import { dateReader, isDateType } from './date-cells.js'
import { localeOrder, OrderTally } from './date-spelling.js'
import { looksLikeValue } from './find-header.js'
import { dateProbe, TypeTally } from './infer-types.js'
import { checkMatch, findHeader, type Header, matchColumns, requiredColumns } from './match-columns.js'
import { numberReader } from './number-cells.js'
import { MarkTally, type NumberSpelling, numberSpelling } from './number-spelling.js'
import type { ImportOptions } from './options.js'

/** A column of the sheet, and how its cells become values. */
export interface Field {
  readonly index: number
  readonly column: DataColumn
  readonly read: (cell: Cell) => unknown
}

/** Everything that has to be known about a sheet before its first cell is converted. */
export interface ImportPlan {
  readonly sheet: Sheet
  readonly header: Header
  readonly extent: Extent
  /** The table that the fields' columns belong to. For a table with no columns, it is a stand-in. */
  readonly model: DataTable
  readonly fields: readonly Field[]
  readonly warnings: readonly string[]
}

interface Evidence {
  readonly index: number
  readonly marks: MarkTally
  readonly orders: OrderTally
}

const evidenceFor = (index: number): Evidence => ({ index, marks: new MarkTally(), orders: new OrderTally() })

function checkOptions(
  table: DataTable,
  { mode, dateOrder, decimalMark, locale, lookups }: ImportOptions,
): void {
  if (mode !== undefined) checkedChoices(mode, ['add', 'update', 'load'], 'import mode')
  if (dateOrder !== undefined) checkedChoices(dateOrder, ['dmy', 'mdy', 'ymd'], 'date order')
  if (decimalMark !== undefined) checkedChoices(decimalMark, ['.', ','], 'decimal mark')
  createFormatter({ type: 'string', locale })
  for (const name of Object.keys(lookups ?? {})) table.getColumn(name)
  if (mode === 'update' && table.primaryKey.length === 0) {
    throw table.core.error('MissingPrimaryKey', `${table.name} has no primary key to update rows by.`)
  }
}

function lookupFor({ name }: DataColumn, { lookups }: ImportOptions) {
  return lookups && Object.hasOwn(lookups, name) ? lookups[name] : undefined
}

function fieldFor(
  column: DataColumn,
  { index, orders }: Evidence,
  spelling: NumberSpelling,
  options: ImportOptions,
  warnings: string[],
): Field {
  const { type, name } = column
  const { locale } = options
  const lookup = lookupFor(column, options)
  if (lookup) return { index, column, read: cellReader(lookupReader(column, lookup)) }
  if (isNumericType(type)) return { index, column, read: cellReader(numberReader(column, spelling, locale)) }
  if (!isDateType(type))
    return { index, column, read: textCellReader(column) ?? cellReader(plainReader(column, locale)) }
  const possible = orders.orders(options)
  if (
    locale !== undefined &&
    !options.dateOrder &&
    possible.length === 1 &&
    possible[0] !== localeOrder(locale)
  ) {
    warnings.push(
      `The dates in ${name} were read with the ${possible[0] === 'dmy' ? 'day' : possible[0] === 'mdy' ? 'month' : 'year'} first, since some are impossible in the order of ${locale}.`,
    )
  }
  return { index, column, read: cellReader(dateReader(type, possible, locale)) }
}

function* planForColumns(sheet: Sheet, table: DataTable, options: ImportOptions): Steps<ImportPlan> {
  const header = matchColumns(sheet, table, options)
  const needed = options.mode === 'update' ? table.primaryKey : requiredColumns(table)
  const warnings = checkMatch(sheet, table, header, needed, options)
  const matched = header.columns.flatMap((name, index) =>
    name === null ? [] : [{ column: table.getColumn(name), ...evidenceFor(index) }],
  )
  const spelt = matched.filter(({ column }) => !lookupFor(column, options))
  const numbers = spelt.filter(({ column }) => isNumericType(column.type))
  const dates = spelt.filter(({ column }) => isDateType(column.type))
  const extent = yield* surveyRows(sheet, header, ({ cells }) => {
    for (const { index, marks } of numbers) if (typeof cells[index] === 'string') marks.add(cells[index])
    for (const { index, orders } of dates) if (typeof cells[index] === 'string') orders.add(cells[index])
  })
  const allMarks = numbers.map(({ marks }) => marks)
  const fields = matched.map((evidence) => {
    const context = { isWhole: isIntegerType(evidence.column.type), delimiter: sheet.delimiter }
    return fieldFor(
      evidence.column,
      evidence,
      numberSpelling(evidence.marks, allMarks, context, options),
      options,
      warnings,
    )
  })
  return { sheet, header, extent, model: table, fields, warnings }
}

/** A name for each header that no other has, in any case. */
function distinctNames(headers: readonly string[]): string[] {
  const uses = new Map<string, number>()
  return headers.map((header, index) => {
    const base = header.replace(/\s+/g, ' ') || `Column${index + 1}`
    let name = base
    while (uses.has(name.toLowerCase())) {
      const count = uses.get(base.toLowerCase())! + 1
      uses.set(base.toLowerCase(), count)
      name = `${base}_${count}`
    }
    uses.set(name.toLowerCase(), 1)
    return name
  })
}

function headerWarnings(sheet: Sheet, { headerRow, headers, skipped }: Header, isStated: boolean): string[] {
  if (isStated) return []
  const taken = `${rowLabel(sheet, headerRow)} was taken as the header`
  if (headers.some(looksLikeValue))
    return [`${taken}, but it looks like data. State the header row, or 0 for none.`]
  const title = skipped[0]?.cells.find((cell) => cell !== '')
  return title
    ? [`${taken}, and what is above it was left out, from ${describeValue(cellText(title))} on.`]
    : []
}

function* planByInference(sheet: Sheet, name: string, options: ImportOptions): Steps<ImportPlan> {
  const header = findHeader(sheet, options.headerRow, () => false)
  const warnings = headerWarnings(sheet, header, options.headerRow !== undefined)
  if (header.headers.length > MAX_NEW_COLUMNS)
    throw limitError(`The file has more than ${MAX_NEW_COLUMNS} columns`)
  const probe = dateProbe(options.locale)
  const tallies = header.headers.map((_, index) => ({
    ...evidenceFor(index),
    types: new TypeTally(probe),
    isUsed: false,
  }))
  const extent = yield* surveyRows(sheet, header, ({ cells, number }) => {
    for (const tally of tallies) {
      const cell = cells[tally.index] ?? ''
      const kind = tally.types.add(cell, number)
      tally.isUsed ||= cell !== ''
      if (typeof cell !== 'string') continue
      if (kind === 'number') tally.marks.add(cell)
      else if (kind === 'date') tally.orders.add(cell)
    }
  })
  const allMarks = tallies.filter(({ types }) => types.isNumeric).map(({ marks }) => marks)
  const used = tallies.filter(({ index, isUsed }) => isUsed || header.headers[index] !== '')
  const names = distinctNames(used.map(({ index }) => header.headers[index]!))
  const spellings = used.map(({ marks }) =>
    numberSpelling(marks, allMarks, { isWhole: false, delimiter: sheet.delimiter }, options),
  )
  const columns = used.map(({ types }, i) => [names[i]!, { type: types.type(spellings[i]!) }] as const)
  const model = new DataTable(name)
  const fields = used.map((tally, i) => {
    if (tally.types.mayBeDates(names[i]!)) {
      warnings.push(
        `${names[i]} was read as numbers. If they are a spreadsheet's dates, format them as dates there.`,
      )
    }
    const odd = tally.types.oddCell
    if (odd)
      warnings.push(
        `${names[i]} was read as text, because ${rowLabel(sheet, odd.row).toLowerCase()} has ${describeValue(odd.text)}.`,
      )
    return fieldFor(model.addColumn(...columns[i]!), tally, spellings[i]!, options, warnings)
  })
  return { sheet, header, extent, model, fields, warnings }
}

/** Reads the whole sheet once, to learn how it spells numbers and dates. A table with no columns gets the file's. */
export function* planImport(sheet: Sheet, table: DataTable, options: ImportOptions): Steps<ImportPlan> {
  checkOptions(table, options)
  const plan = yield* table.columns.length > 0
    ? planForColumns(sheet, table, options)
    : planByInference(sheet, table.name, options)
  const { totalsRow } = plan.extent
  const totals =
    totalsRow === undefined
      ? []
      : [`${rowLabel(sheet, totalsRow)} was left out, as it holds the totals of the rows above.`]
  return { ...plan, warnings: [...sheet.warnings, ...plan.warnings, ...totals] }
}
