import { DataTable } from '../../data/contract.js'
import { describeValue, isNumericType, RowbindError } from '../../values/contract.js'
import { type Note } from '../phrases.js'
import { cellText, columnLetters, limitError, MAX_NEW_COLUMNS, rowLabel, type Sheet } from '../sheet.js'
import { type Steps } from '../steps.js'
import { surveyRows } from './data-rows.js'
import { evidenceFor, fieldFor, guarded, type ImportPlan } from './fields.js'
import { looksLikeValue } from './find-header.js'
import { dateProbe, TypeTally } from './infer-types.js'
import { type Sighting } from './lost-digits.js'
import { type Header } from './match-columns.js'
import { numberReader } from './number-cells.js'
import { type NumberSpelling, numberSpelling } from './number-spelling.js'
import type { ImportOptions } from './options.js'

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

function headerWarnings(
  sheet: Sheet,
  { headerRow, headers, rows, skipped }: Header,
  isStated: boolean,
): string[] {
  if (isStated) return []
  const taken = `${rowLabel(sheet, headerRow)} was taken as the header${rows.length > 1 ? ' together with the one above it' : ''}`
  if (headers.some(looksLikeValue))
    return [`${taken}, but it looks like data. State the header row, or 0 for none.`]
  const title = skipped[0]?.cells.find((cell) => cell !== '')
  if (title)
    return [`${taken}, and what is above it was left out, from ${describeValue(cellText(title))} on.`]
  const first = headers.findIndex(Boolean)
  const blank = headers.indexOf('', first)
  if (blank >= 0)
    return [
      `${taken}, but has no name for column ${columnLetters(blank)}. State the header row if it is another.`,
    ]
  return rows.length > 1 ? [`${taken}.`] : []
}

/** The first number that would be refused whatever its decimal mark, such as one in a second currency. */
function unreadableNumber(
  types: TypeTally,
  { mark }: NumberSpelling,
  locale: string | undefined,
): Sighting | undefined {
  const spelling = { mark, certainty: 'sure' } as const
  const column = new DataTable('Probe').addColumn('Value', { type: types.type(spelling) })
  if (!isNumericType(column.type)) return undefined
  const { fromText } = numberReader(column, spelling, locale)
  return [...types.numberShapes.values()].find(({ text }) => {
    try {
      fromText(text)
      return false
    } catch (error) {
      if (error instanceof RowbindError) return true
      throw error
    }
  })
}

export function* planByInference(
  sheet: Sheet,
  header: Header,
  name: string,
  options: ImportOptions,
): Steps<ImportPlan> {
  const warnings = headerWarnings(sheet, header, options.headerRow !== undefined).map((message): Note => ({
    message,
  }))
  if (header.headers.length > MAX_NEW_COLUMNS)
    throw limitError(`The file has more than ${MAX_NEW_COLUMNS} columns`)
  const probe = dateProbe(options.locale)
  const tallies = header.headers.map((_, index) => ({
    ...evidenceFor(index),
    types: new TypeTally(probe),
    isUsed: false,
  }))
  const extent = yield* surveyRows(sheet, header, options, ({ cells, number }) => {
    for (const tally of tallies) {
      const cell = cells[tally.index] ?? ''
      const kind = tally.types.add(cell, number)
      tally.damage.add(cell, number)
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
  const model = new DataTable(name)
  const fields = used.map((tally, i) => {
    if (tally.types.mayBeDates(names[i]!)) {
      warnings.push({
        message: `${names[i]} was read as numbers. If they are a spreadsheet's dates, format them as dates there.`,
      })
    }
    const spelling = spellings[i]!
    const unreadable =
      tally.types.numberShapes.size > 0 ? unreadableNumber(tally.types, spelling, options.locale) : undefined
    const odd = tally.types.oddCell ?? unreadable
    if (odd)
      warnings.push({
        message: `${names[i]} was read as text, because ${rowLabel(sheet, odd.row).toLowerCase()} has ${describeValue(odd.text)}.`,
      })
    const column = model.addColumn(names[i]!, { type: unreadable ? 'string' : tally.types.type(spelling) })
    const field = fieldFor(column, tally, spelling, options, warnings)
    return guarded(field, tally, sheet, options.shortenedNumbers ?? 'warn', warnings)
  })
  return { sheet, header, extent, model, fields, warnings }
}
