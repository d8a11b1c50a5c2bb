import {
  type CellOptions,
  type ColumnMatch,
  convertRows,
  type DateOrder,
  dayIn,
  type Field,
  FileError,
  type ImportPlan,
  markIn,
  MarkTally,
  numberSpelling,
  numericDateIn,
  OrderTally,
  planImport,
  type RowOptions,
  type Sheet,
  type SpellingOptions,
  type StagedRows,
  type Steps,
  surveyRows,
  type SuspectRow,
  within,
} from '../../sheets/contract.js'
import { isIntegerType } from '../../values/contract.js'
import type { ImportTarget } from './import-target.js'

export interface Answers extends Omit<SpellingOptions, 'locale'>, RowOptions, CellOptions {}

/** What the file was read by unasked, and the person may overrule. */
export interface Assumed {
  readonly merged?: string | undefined
  readonly shortened?: string | undefined
  readonly suspects?: readonly SuspectRow[]
}

export function assumedIn({ merged, fields, extent }: ImportPlan): Assumed {
  return {
    merged,
    shortened: fields.find((field) => field.shortened)?.shortened!.text,
    suspects: extent.suspects,
  }
}

/** What the file leaves open, each with a cell that shows it. */
export interface Doubts {
  readonly date?: { readonly text: string; readonly days: readonly (readonly [DateOrder, string])[] }
  readonly number?: string
}

function dateDoubt(texts: Iterable<string>, tally: OrderTally, locale: string): Doubts['date'] {
  const orders = [...new Set([...tally.orders({}), ...tally.orders({ locale })])]
  for (const text of orders.length > 1 ? texts : []) {
    const date = numericDateIn(text)!
    const days = orders.flatMap((order) =>
      dayIn(date, order) ? [[order, dayIn(date, order)!] as const] : [],
    )
    if (new Set(days.map(([, day]) => day)).size > 1) return { text, days }
  }
  return undefined
}

/** Reads the whole sheet for its spelling. The page's locale says nothing of who wrote a file, so it settles nothing. */
export function* findDoubts(target: ImportTarget, sheet: Sheet, match: ColumnMatch): Steps<Doubts> {
  const columns = match.columns.flatMap((name, index) => {
    const column = target.columns.find((each) => each.name === name)
    return column?.kind === 'date' || column?.kind === 'number'
      ? { index, column, marks: new MarkTally(), orders: new OrderTally(), samples: new Set<string>() }
      : []
  })
  if (columns.length === 0) return {}
  yield* surveyRows(sheet, match, {}, ({ cells }) => {
    for (const { index, column, marks, orders, samples } of columns) {
      const cell = cells[index]
      if (typeof cell !== 'string') continue
      if (column.kind === 'number') {
        marks.add(cell)
        if (samples.size === 0 && markIn(cell) === 'either') samples.add(cell)
      } else {
        orders.add(cell)
        const date = numericDateIn(cell)
        // The time of day would make every cell a sample of its own.
        if (date) samples.add(date.numbers.join(date.separator))
      }
    }
  })
  const numbers = columns.filter(({ column }) => column.kind === 'number')
  const allMarks = numbers.map(({ marks }) => marks)
  const unsure = numbers.find(({ column, marks, samples }) => {
    const context = { isWhole: isIntegerType(column.data!.type), delimiter: sheet.delimiter }
    return samples.size > 0 && numberSpelling(marks, allMarks, context, {}).certainty !== 'sure'
  })
  const dates = columns.filter(({ column }) => column.kind === 'date')
  return {
    date: dates.map(({ samples, orders }) => dateDoubt(samples, orders, target.wording.locale)).find(Boolean),
    number: unsure && [...unsure.samples][0],
  }
}

/** A field that was planned on the target's model, now held to the real column's rules and the master's key. */
function onRealColumn(target: ImportTarget, field: Field): Field {
  const { read } = field
  const column = target.source.table.getColumn(field.column.name)
  const { masterKey, masterName, strings } = target
  if (!masterKey.has(column)) return { ...field, column }
  const key = masterKey.get(column)
  return {
    ...field,
    column,
    read(cell) {
      if (column.keyOf(read(cell) ?? key) === column.keyOf(key)) return key
      const message = strings.importOtherMaster(masterName ?? String(key))
      throw new FileError('Format', message, () => message)
    },
  }
}

/** Converts every cell, and changes nothing. */
export function* stageSheet(
  target: ImportTarget,
  sheet: Sheet,
  { headerRow, columns }: ColumnMatch,
  answers: Answers,
): Steps<StagedRows> {
  const options = { ...answers, headerRow, columns, locale: target.wording.locale, lookups: target.lookups }
  const plan = yield* within(0, 0.3, planImport(sheet, target.model, options))
  const fields = plan.fields.map((field) => onRealColumn(target, field))
  return yield* within(0.3, 1, convertRows({ ...plan, fields, model: target.source.table }))
}
