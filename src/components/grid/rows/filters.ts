import { type DataColumn, type DataRow, type DataTable, RecordFilter } from '../../../data/contract.js'
import {
  allOf as allTests,
  type ComparisonOperator as Operator,
  HOLDS,
  quoteName,
  where,
} from '../../../expression/contract.js'
import { type RowTest, sieveOf } from '../../../values/contract.js'
import { foldText } from '../../lists/text-search.js'
import { remembering } from '../clipboard/remembering.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { ShownTexts } from '../columns/shown-texts.js'
import { shownSpan, showsScattered } from './shown-span.js'

export interface FilterScope {
  readonly textsOf: (column: GridColumn) => ShownTexts
  /** A server applies the filter's expression, and has only the values to go by. */
  readonly isOnServer: boolean
}

function join(parts: readonly RecordFilter[], word: 'AND' | 'OR'): RecordFilter {
  if (parts.length === 1) return parts[0]!
  const decisive = word === 'OR'
  const test: RowTest<number, boolean> = (record) => {
    for (const part of parts) if (part.test(record) === decisive) return decisive
    return !decisive
  }
  if (word === 'AND') test.sieve = allTests(parts.map((part) => part.test)).sieve
  return new RecordFilter(
    test,
    parts.map(({ expression }) => `(${expression})`).join(` ${word} `) || String(!decisive),
  )
}

export const allOf = (parts: readonly RecordFilter[]): RecordFilter => join(parts, 'AND')
const anyOf = (parts: readonly RecordFilter[]): RecordFilter => join(parts, 'OR')

/** Also lets some rows through, whatever their values. A server is not told of them. */
export function orAmong(
  { test, expression }: RecordFilter,
  rows: ReadonlySet<DataRow>,
  { core }: DataTable,
): RecordFilter {
  const isAmong = (record: number): boolean => rows.has(core.objects.existing(core.rows.owner[record]!)!)
  const widened: RowTest<number, boolean> = (record) => test(record) || (rows.size > 0 && isAmong(record))
  const oneByOne: RowTest = (record) => widened(record)
  widened.sieve = () => sieveOf(rows.size === 0 ? test : oneByOne)
  return new RecordFilter(widened, expression)
}

/** Null passes no test. A store of text runs the test once for each distinct value. */
function byValue(
  { store }: DataColumn,
  passes: (value: unknown) => boolean,
  expression: string,
): RecordFilter {
  const test = (value: unknown): boolean => value !== null && passes(value)
  return new RecordFilter(store.memoize?.(test) ?? ((record) => test(store.get(record))), expression)
}

function blank(data: DataColumn, wanted: boolean): RecordFilter {
  const name = quoteName(data.name)
  const expression =
    data.type === 'string'
      ? `IsNull(${name}, '') ${wanted ? '=' : '<>'} ''`
      : `${name} IS ${wanted ? '' : 'NOT '}NULL`
  return new RecordFilter((record) => ((data.store.get(record) ?? '') === '') === wanted, expression)
}

function compared(data: DataColumn, operator: Operator, value: unknown): RecordFilter {
  const accepts = HOLDS[operator]
  const filter = byValue(
    data,
    (other) => accepts(data.compareValues(other, value)),
    `${quoteName(data.name)} ${operator} ${where`${value as string}`}`,
  )
  const { store } = data
  const bound = Number(value)
  if (!store.nearestDouble) return filter
  // Decimals that differ as doubles differ the same way exactly, which spares making their text.
  const test = (record: number): boolean => {
    const near = store.nearestDouble!(record)
    return near === null || near === bound ? filter.test(record) : accepts(near - bound)
  }
  return new RecordFilter(test, filter.expression)
}

/** Compares with what text stands for, which is every value that the column would show as that. */
function comparedWithText(column: GridColumn, operator: Operator, text: string): RecordFilter {
  const data = column.data!
  const value = column.parse(text)
  const span = shownSpan(column, value, text)
  if (!span) return compared(data, operator, value)
  const [low, high] = span
  const filters: Record<Operator, () => RecordFilter> = {
    '<': () => compared(data, low.isIncluded ? '<' : '<=', low.value),
    '>=': () => compared(data, low.isIncluded ? '>=' : '>', low.value),
    '>': () => compared(data, high.isIncluded ? '>' : '>=', high.value),
    '<=': () => compared(data, high.isIncluded ? '<=' : '<', high.value),
    '=': () => allOf([filters['>='](), filters['<=']()]),
    '<>': () => anyOf([filters['<'](), filters['>']()]),
  }
  return filters[operator]()
}

/** The rows whose text on show passes a test. */
function byShownText(
  column: GridColumn,
  scope: FilterScope,
  passes: (folded: string) => boolean,
): RecordFilter[] {
  const { store } = column.data!
  const { nullText } = column.style
  const isNull = nullText && passes(foldText(nullText))
  const nulls = isNull
    ? [new RecordFilter((record) => store.get(record) === null, `${quoteName(column.field!)} IS NULL`)]
    : []
  if (scope.isOnServer || !showsScattered(column)) return nulls
  const texts = scope.textsOf(column)
  const test = remembering((value: unknown) => passes(foldText(texts.textOf(value))))
  return [...nulls, byValue(column.data!, test, 'false')]
}

/** Whatever the case and the accents. With `whole`, all of the text must match. */
function matching(column: GridColumn, text: string, scope: FilterScope, whole = false): RecordFilter {
  const { data, lookup } = column
  const wanted = foldText(text)
  const matches = (shown: string): boolean =>
    whole ? foldText(shown) === wanted : foldText(shown).includes(wanted)
  const name = where.column(data!.name)
  if (!lookup) {
    const expression = whole ? where`${name} = ${text}` : where`${name} LIKE ${where.contains(text)}`
    return byValue(data!, (value) => matches(value as string), expression)
  }
  const texts = scope.textsOf(column)
  const known = new Map<unknown, boolean>()
  const passes = (value: unknown): boolean =>
    known.get(value) ?? known.set(value, matches(texts.textOf(value))).get(value)!
  const values = lookup.search(text).filter((index) => matches(lookup.textAt(index)))
  return byValue(data!, passes, where`${name} IN ${values.map((index) => lookup.valueAt(index) as string)}`)
}

/** What a text finds in a column, by its values and by what it shows. It throws where the text can be neither. */
function finding(column: GridColumn, text: string, scope: FilterScope, whole: boolean): RecordFilter {
  const wanted = foldText(text)
  const shown = byShownText(column, scope, (folded) => (whole ? folded === wanted : folded.includes(wanted)))
  if (column.isText) return anyOf([matching(column, text, scope, whole), ...shown])
  try {
    return anyOf([comparedWithText(column, '=', text), ...shown])
  } catch (error) {
    if (shown.length === 0) throw error
    return anyOf(shown)
  }
}

/** The filter that text in the filter row stands for. It throws where the text is no value of the column's type. */
export function columnFilter(
  column: GridColumn,
  typed: string,
  scope: FilterScope,
): RecordFilter | undefined {
  const operator = /^\s*(<>|<=|>=|[=<>])/.exec(typed)?.[1] as Operator | undefined
  const value = typed.trim().slice(operator?.length).trim()
  if (value === '' && (operator === '=' || operator === '<>')) return blank(column.data!, operator === '=')
  if (column.isText && typed.trim() !== '')
    return finding(column, operator === '=' ? value : typed.trim(), scope, operator === '=')
  if (value === '') return undefined
  if (operator && operator !== '=') return comparedWithText(column, operator, value)
  const range = operator ? [] : value.split('..')
  if (range.length !== 2) return finding(column, value, scope, true)
  return allOf(
    range.flatMap((end, i) => (end.trim() ? comparedWithText(column, i === 0 ? '>=' : '<=', end) : [])),
  )
}

/** Each word must be part of some text in the row, or be one of its numbers or dates. Or else all of it must be one. */
export function searchFilter(
  columns: readonly GridColumn[],
  typed: string,
  scope: FilterScope,
): RecordFilter | undefined {
  const inColumns = (among: readonly GridColumn[], text: string): RecordFilter[] =>
    among.flatMap((column) => {
      try {
        return column.isPlain && column.kind !== 'boolean' ? finding(column, text, scope, false) : []
      } catch {
        return []
      }
    })
  const words = [...new Set(typed.split(/\s+/))].filter(Boolean)
  if (words.length === 0) return undefined
  const byWords = allOf(words.map((word) => anyOf(inColumns(columns, word))))
  // A time or an amount may have spaces in it.
  const valued = words.length > 1 ? columns.filter((column) => !column.isText) : []
  return anyOf([byWords, ...inColumns(valued, typed)])
}
