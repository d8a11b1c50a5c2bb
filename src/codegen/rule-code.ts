import type { DataColumn, DataTable } from '../data/contract.js'
import { literal, member, quote, Verbatim } from './code.js'

/** A limit on a column, such as `> 0` or `>= starts_on`. */
export interface Bound<Limit extends string | DataColumn = string | DataColumn> {
  readonly column: DataColumn
  readonly operator: '<' | '<=' | '>' | '>='
  /** A number's digits, or another column of the same type. */
  readonly limit: Limit
}

/** What a database says that a schema can say only with a function. */
export interface CodedRules {
  readonly bounds: readonly Bound[]
  /** The columns whose default is the current date. */
  readonly todays: readonly DataColumn[]
}

const hasNumber = (bound: Bound): bound is Bound<string> => typeof bound.limit === 'string'
const hasColumn = (bound: Bound): bound is Bound<DataColumn> => !hasNumber(bound)

const NUMBER_WORDS = { '<': 'less than', '<=': 'at most', '>': 'more than', '>=': 'at least' }
const DATE_WORDS = { '<': 'before', '<=': 'no later than', '>': 'after', '>=': 'no earlier than' }

function rangeWords(bounds: readonly Bound<string>[]): string {
  const [least, most] = ['>=', '<='].map((sign) => bounds.find(({ operator }) => operator === sign))
  if (bounds.length === 2 && least && most) return `${least.limit} to ${most.limit}`
  const wordsOf = ({ operator, limit }: Bound<string>): string =>
    ({ '<=': `${limit} or less`, '>=': `${limit} or more` })[operator as string] ??
    `${NUMBER_WORDS[operator]} ${limit}`
  return bounds.map(wordsOf).join(', and ')
}

/** Decimals and dates are text. That of a date with no offset sorts as the date does. */
function testOf({ column: { type }, operator }: Bound, left: string, right: string): string {
  if (type === 'decimal') return `decimal.compare(${left}, ${right}) ${operator} 0`
  if (type === 'dateTimeOffset') return `Date.parse(${left}) ${operator} Date.parse(${right})`
  return `${left} ${operator} ${right}`
}

/** A column's options that are functions. */
export function columnRules(column: DataColumn, { bounds, todays }: CodedRules): object {
  const own = bounds.filter(hasNumber).filter((bound) => bound.column === column)
  const tests = own.map((bound) =>
    testOf(bound, 'value', column.type === 'decimal' ? quote(bound.limit) : bound.limit),
  )
  const validate = `(value) => (${tests.join(' && ')} ? null : ${quote(`Enter ${rangeWords(own)}`)})`
  return {
    ...(todays.includes(column) && { generated: undefined, defaultValue: new Verbatim('() => new Date()') }),
    ...(own.length > 0 && { validate: new Verbatim(validate) }),
  }
}

function rowRule(bound: Bound<DataColumn>): Verbatim {
  const { column, operator, limit } = bound
  const [left, right] = [`row${member(column.name)}`, `row${member(limit.name)}`]
  const words = (column.type.startsWith('date') ? DATE_WORDS : NUMBER_WORDS)[operator]
  const issue = { column: column.name, message: `${column.caption} must be ${words} ${limit.caption}` }
  const indent = ' '.repeat(12)
  return new Verbatim(
    `(row) =>
          ${left} === null || ${right} === null || ${testOf(bound, left, right)}
${indent}? null
${indent}: ${literal(issue, indent)}`,
  )
}

/** A table's `validate`, for the bounds that compare two of its columns. */
export function tableRules(table: DataTable, { bounds }: CodedRules): Verbatim[] | undefined {
  const own = bounds.filter(hasColumn).filter(({ column }) => column.table === table)
  return own.length > 0 ? own.map(rowRule) : undefined
}
