import {
  type Boxed,
  comparedAs,
  comparisonCaster,
  type ComparisonOperator,
  comparisonType,
  parseLikePattern,
} from '../../expression/contract.js'
import {
  type ColumnType,
  isCanonicalGuid,
  isFloatType,
  isIntegerType,
  RowbindError,
} from '../../values/contract.js'
import { once, parameter, textArray } from '../sql/statement.js'
import { isAmongStored } from '../sql/stored-table.js'
import { folded, ordered } from '../sql/text.js'
import { encode, isTooFine, SQL_TYPES, valueParameter } from '../sql/values.js'
import { cast } from './casts.js'
import { type Comparing, constant, derived, type SqlTerm, type Typed, unfit, untranslatable } from './term.js'

const MIRRORED = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const

const isEquality = (operator: ComparisonOperator): boolean => operator === '=' || operator === '<>'
const fitsInt8 = (text: unknown): boolean => /^-?\d{1,18}$/.test(String(text))

/** One side of a comparison. PostgreSQL compares these types across, and a cast would cost a column its index. */
function side(value: Typed, type: ColumnType): Typed {
  if (value.constant) {
    const bound = comparisonCaster(value.type, type)(value.constant.value)
    return type === 'decimal' && fitsInt8(bound)
      ? constant('int64', BigInt(bound as string))
      : constant(type, bound)
  }
  if (isIntegerType(value.type) && (type === 'decimal' || comparedAs(value.type) === type)) return value
  if (value.type === 'date' && type === 'dateTime') return value
  if (type === 'boolean' && value.type !== 'boolean' && value.type !== 'string')
    throw unfit('=', value.type, type)
  return cast(value, type)
}

/** The same answer for every value, and null for null. */
const always = (answer: boolean, value: Typed): string =>
  `(case when ${value.sql} is not null then ${answer} end)`

/** Equality with any of some folded texts, for a column whose index is not on text. */
function equalsByIndex(
  { origin }: Typed,
  texts: readonly string[],
  { mode, fold }: Comparing,
): string | undefined {
  if (!origin) return undefined
  const { alias, column } = origin
  if (mode === 'exact') return isAmongStored(alias, column, texts)
  const wanted = new Set(texts)
  return isAmongStored(alias, column, column.labels?.filter((label) => wanted.has(fold(label))) ?? [])
}

function compareTexts(operator: ComparisonOperator, a: Typed, b: Typed, comparing: Comparing): string {
  const { mode, rules, fold } = comparing
  const indexed =
    isEquality(operator) && b.constant && equalsByIndex(a, [fold(b.constant.value as string)], comparing)
  if (indexed) return operator === '=' ? indexed : `(not ${indexed})`
  if (!isEquality(operator) && !rules.ordersAsLocale)
    throw untranslatable(
      `${operator} on text, since the database lacks the ICU collation of the schema's locale,`,
    )
  const sql = ({ sql, constant }: Typed): string =>
    constant ? parameter(fold(constant.value as string)) : folded(sql, mode, rules)
  if (!isEquality(operator))
    return `(${ordered(sql(a), 'exact', rules)} ${operator} ${ordered(sql(b), 'exact', rules)})`
  // Two columns may differ in collation, which leaves PostgreSQL with none.
  return `(${sql(a)} ${operator} ${sql(b)}${b.constant ? '' : ' collate "C"'})`
}

/** NaN is the least float in .NET, and the greatest in PostgreSQL. */
function orderFloats(operator: ComparisonOperator, a: Typed, b: Typed): string {
  if (b.constant && !Number.isNaN(b.constant.value)) {
    const exception = operator.startsWith('<') ? "or % = 'NaN'" : "and % <> 'NaN'"
    return once([a.sql, b.sql], (x, y) => `${x} ${operator} ${y} ${exception.replace('%', () => x)}`)
  }
  return once(
    [a.sql, b.sql],
    (x, y) => `case when 'NaN' in (${x}, ${y}) then ${y} ${operator} ${x} else ${x} ${operator} ${y} end`,
  )
}

/** No stored time equals one that lies between two microseconds, of which `bound` gives the one nearer to zero. */
function compareWithFineTime(operator: ComparisonOperator, value: Typed, bound: Typed): string {
  if (isEquality(operator)) return always(operator === '<>', value)
  const cutUpwards = (bound.constant!.value as string).startsWith('-')
  const [below, above] = cutUpwards ? ['<', '>='] : ['<=', '>']
  return `(${value.sql} ${operator.startsWith('<') ? below : above} ${bound.sql})`
}

export function compare(
  operator: ComparisonOperator,
  left: Typed,
  right: Typed,
  comparing: Comparing,
): Typed {
  if (left.constant && !right.constant) return compare(MIRRORED[operator], right, left, comparing)
  const type = comparisonType(operator, left.type, right.type, {
    left: !!left.constant,
    right: !!right.constant,
  })
  if (type === null) throw unfit(operator, left.type, right.type)
  if (left.type === 'guid' && type === 'string' && right.constant && isEquality(operator)) {
    // Comparing as a uuid gives the same answer, and can use an index.
    const text = comparing.fold(right.constant.value as string)
    const sql = isCanonicalGuid(text)
      ? `(${left.sql} ${operator} ${valueParameter('guid', text)})`
      : always(operator === '<>', left)
    return derived('boolean', sql, [left])
  }
  const [a, b] = [side(left, type), side(right, type)]
  let sql: string
  if (type === 'string') sql = compareTexts(operator, a, b, comparing)
  else if (isFloatType(type) && !isEquality(operator)) sql = orderFloats(operator, a, b)
  else if (b.constant && isTooFine(type, b.constant.value)) sql = compareWithFineTime(operator, a, b)
  else sql = `(${a.sql} ${operator} ${b.sql})`
  return derived('boolean', sql, [a, b])
}

/** The whole list is one parameter. */
export function isAmong(value: Typed, items: readonly Boxed[], comparing: Comparing): Typed {
  const { mode, rules, fold } = comparing
  const type = comparedAs(value.type)
  if (type === null) throw unfit('IN', value.type)
  const subject = side(value, type)
  const bounds = items
    .map((item) => comparisonCaster(item.type, type)(item.value))
    .filter((bound) => !isTooFine(type, bound))
  if (bounds.length === 0) return derived('boolean', always(false, subject), [subject])
  const texts = bounds.map((bound) => (type === 'string' ? fold(bound as string) : encode(type, bound)!))
  const indexed = type === 'string' ? equalsByIndex(subject, texts, comparing) : undefined
  if (indexed) return derived('boolean', indexed, [subject])
  const list = textArray(texts)
  const sqlType = type === 'decimal' && texts.every(fitsInt8) ? 'int8' : SQL_TYPES[type]
  const sql = type === 'string' ? folded(subject.sql, mode, rules) : subject.sql
  return derived('boolean', `(${sql} = any(${list}::${sqlType}[]))`, [subject])
}

export function isLike(value: Typed, pattern: SqlTerm, { mode, rules, fold }: Comparing): Typed {
  if (value.type !== 'string') throw unfit('LIKE', value.type)
  const [given] = pattern.variants
  if (given && !given.constant) throw untranslatable('LIKE with a pattern that is not constant')
  if (given?.type !== 'string')
    throw new RowbindError('Evaluate', `A LIKE pattern must be text, not ${given?.type ?? 'null'}.`)
  const { text, anyBefore, anyAfter } = parseLikePattern(given.constant!.value as string)
  // Spaces before a wildcard count, so a full stop shields them from the fold.
  const part = anyAfter ? fold(`${text}.`).slice(0, -1) : fold(text)
  const like = `${anyBefore ? '%' : ''}${part.replace(/[\\%_]/g, '\\$&')}${anyAfter ? '%' : ''}`
  return derived('boolean', `(${folded(value.sql, mode, rules)} like ${parameter(like)})`, [value])
}
