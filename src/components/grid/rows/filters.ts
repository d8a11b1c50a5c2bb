import { type DataColumn, RecordFilter } from '../../../data/contract.js'
import { type ComparisonOperator as Operator, HOLDS, quoteName, where } from '../../../expression/contract.js'
import { MIDNIGHT } from '../../../values/contract.js'
import { foldText } from '../../lists/text-search.js'
import type { GridColumn } from '../columns/grid-column.js'
import type { LookupTexts } from '../columns/lookup-texts.js'

export type TextsOf = (column: GridColumn) => LookupTexts

function join(parts: readonly RecordFilter[], word: 'AND' | 'OR'): RecordFilter {
  if (parts.length === 1) return parts[0]!
  const decisive = word === 'OR'
  const test = (record: number): boolean => {
    for (const part of parts) if (part.test(record) === decisive) return decisive
    return !decisive
  }
  return new RecordFilter(
    test,
    parts.map(({ expression }) => `(${expression})`).join(` ${word} `) || String(!decisive),
  )
}

export const allOf = (parts: readonly RecordFilter[]): RecordFilter => join(parts, 'AND')
const anyOf = (parts: readonly RecordFilter[]): RecordFilter => join(parts, 'OR')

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

/** A date with no time, in a column that has times, stands for its whole day. */
function comparedWithText(column: GridColumn, operator: Operator, text: string): RecordFilter {
  const data = column.data!
  const first = column.parse(text)
  if (column.kind !== 'date' || !(first as string).includes(MIDNIGHT) || /\d:\d/.test(text))
    return compared(data, operator, first)
  const last = (first as string).replace(MIDNIGHT, 'T23:59:59.9999999')
  if (operator === '=') return allOf([compared(data, '>=', first), compared(data, '<=', last)])
  if (operator === '<>') return anyOf([compared(data, '<', first), compared(data, '>', last)])
  return compared(data, operator, operator === '>' || operator === '<=' ? last : first)
}

/** Whatever the case and the accents. With `whole`, all of the text must match. */
function matching(column: GridColumn, text: string, textsOf: TextsOf, whole = false): RecordFilter {
  const { data, lookup } = column
  const wanted = foldText(text)
  const matches = (shown: string): boolean =>
    whole ? foldText(shown) === wanted : foldText(shown).includes(wanted)
  const name = where.column(data!.name)
  if (!lookup) {
    const expression = whole ? where`${name} = ${text}` : where`${name} LIKE ${where.contains(text)}`
    return byValue(data!, (value) => matches(value as string), expression)
  }
  const texts = textsOf(column)
  const known = new Map<unknown, boolean>()
  const passes = (value: unknown): boolean =>
    known.get(value) ?? known.set(value, matches(texts.textOf(value))).get(value)!
  const values = lookup.search(text).filter((index) => matches(lookup.textAt(index)))
  return byValue(data!, passes, where`${name} IN ${values.map((index) => lookup.valueAt(index) as string)}`)
}

/** The filter that text in the filter row stands for. It throws where the text is no value of the column's type. */
export function columnFilter(column: GridColumn, typed: string, textsOf: TextsOf): RecordFilter | undefined {
  const [, operator, text = ''] = /^\s*(<>|<=|>=|[=<>])?(.*)$/s.exec(typed) as unknown as [
    string,
    Operator?,
    string?,
  ]
  const value = text.trim()
  if (value === '' && (operator === '=' || operator === '<>')) return blank(column.data!, operator === '=')
  if (column.isText && typed.trim() !== '')
    return operator === '=' ? matching(column, value, textsOf, true) : matching(column, typed.trim(), textsOf)
  if (value === '') return undefined
  const range = operator ? [] : value.split('..')
  if (range.length !== 2) return comparedWithText(column, operator ?? '=', value)
  return allOf(
    range.flatMap((end, i) => (end.trim() ? comparedWithText(column, i === 0 ? '>=' : '<=', end) : [])),
  )
}

/** Each word must be part of some text in the row, or be one of its numbers or dates. */
export function searchFilter(
  columns: readonly GridColumn[],
  typed: string,
  textsOf: TextsOf,
): RecordFilter | undefined {
  const inColumn = (column: GridColumn, word: string): RecordFilter[] => {
    if (!column.isPlain || column.kind === 'boolean') return []
    if (column.isText) return [matching(column, word, textsOf)]
    try {
      return [comparedWithText(column, '=', word)]
    } catch {
      return []
    }
  }
  const words = [...new Set(typed.split(/\s+/))].filter(Boolean)
  return words.length > 0
    ? allOf(words.map((word) => anyOf(columns.flatMap((column) => inColumn(column, word)))))
    : undefined
}
