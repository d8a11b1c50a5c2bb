import { changeType } from '../../expression/contract.js'
import {
  type ColumnType,
  INTEGER_RANGES,
  type IntegerType,
  isFloatType,
  isIntegerType,
  isNumericType,
} from '../../values/contract.js'
import { literal, once } from '../sql/statement.js'
import { SQL_TYPES } from '../sql/values.js'
import { constant, derived, failure, type Typed, untranslatable } from './term.js'

/** What JavaScript's `trim` removes, but for the byte order mark. */
export const WHITE_SPACE =
  '\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000'

const trimmed = (sql: string): string => `btrim(${sql}, ${literal(`${WHITE_SPACE}\ufeff`)})`
const DIGITS = '([0-9][0-9,]*([.][0-9]*)?|[.][0-9]+)'

/** PostgreSQL rounds a tie away from zero, and .NET to the even neighbour. */
function roundHalfEven(value: string, scale: string): string {
  const excess = `abs(${value} - trunc(${value}, ${scale})) * ('1e' || ${scale})::numeric`
  const isEven = `trunc(${value} * ('1e' || ${scale})::numeric) % 2 = 0`
  return `case when ${excess} = 0.5 and ${isEven} then trunc(${value}, ${scale}) else round(${value}, ${scale}) end`
}

/** Rounds to the 28 or 29 digits of a .NET decimal, whose units stay below 2 ^ 96. */
export function fitDecimal(sql: string): string {
  return once([sql], (value) => {
    const excess = `length(ltrim(div(abs(${value}) * 1e28, ${2n ** 96n})::text, '0'))`
    return once([value, `28 - ${excess}`], roundHalfEven)
  })
}

/** The quotient of two numerics as a .NET decimal. PostgreSQL's own may stop at 16 digits. */
export function divideDecimals(dividend: string, divisor: string): string {
  return fitDecimal(`(round(${dividend}, 70) / ${divisor})`)
}

/** A whole number as `type`, or an error if it is out of range. */
export function fitInteger(sql: string, type: IntegerType): string {
  const sqlType = SQL_TYPES[type]
  if (type.startsWith('int')) return `(${sql})::${sqlType}`
  const range = INTEGER_RANGES[type].join(' and ')
  return once(
    [sql],
    (value) =>
      `case when ${value} between ${range} then ${value}::${sqlType} else ${failure(value, sqlType)} end`,
  )
}

function holdsAll(to: IntegerType, from: IntegerType): boolean {
  return INTEGER_RANGES[to][0] <= INTEGER_RANGES[from][0] && INTEGER_RANGES[to][1] >= INTEGER_RANGES[from][1]
}

function textOf({ type, sql }: Typed): string | undefined {
  if (type === 'decimal') return `trim_scale(${sql})::text`
  if (type === 'boolean') return `initcap((${sql})::text collate "C")`
  if (type === 'date' || type === 'dateTime')
    return `to_char((${sql})::timestamp, 'FMMM/FMDD/YYYY FMHH12:MI:SS AM')`
  return isIntegerType(type) || type === 'guid' || type === 'char' ? `(${sql})::text` : undefined
}

/** PostgreSQL reads more spellings than .NET does, so the text is checked first. */
function parsed(sql: string, to: ColumnType): string | undefined {
  if (to === 'boolean') {
    const word = `lower(${trimmed(sql)} collate "C")`
    return once(
      [word],
      (text) =>
        `case ${text} when 'true' then true when 'false' then false else ${failure(text, 'bool')} end`,
    )
  }
  if (!isNumericType(to)) return undefined
  const spelling = isIntegerType(to) ? '[0-9]+' : to === 'decimal' ? DIGITS : `${DIGITS}([eE][+-]?[0-9]+)?`
  const sqlType = isIntegerType(to) ? 'numeric' : SQL_TYPES[to]
  const number = once(
    [trimmed(sql)],
    (text) =>
      `case when ${text} ~ '^[+-]?${spelling}$' then replace(${text}, ',', '')::${sqlType} else ${failure(text, sqlType)} end`,
  )
  return isIntegerType(to) ? fitInteger(number, to) : number
}

function castNumber(value: Typed, to: ColumnType): Typed | undefined {
  const { type: from, sql } = value
  if (to === 'boolean') return derived(to, `(${sql} <> 0)`, [value])
  if (isIntegerType(to)) {
    if (isIntegerType(from) && holdsAll(to, from)) return derived(to, `(${sql})::${SQL_TYPES[to]}`, [value])
    // Of a float, `round` already takes a tie to the even neighbour.
    const whole = isIntegerType(from)
      ? sql
      : from === 'decimal'
        ? once([sql], (v) => roundHalfEven(v, '0'))
        : `round((${sql})::float8)`
    return derived(to, fitInteger(whole, to), [value], true)
  }
  if (to === 'double') return derived(to, `(${sql})::float8`, [value])
  if (to === 'single') return derived(to, `(${sql})::float8::float4`, [value], from === 'double')
  // .NET keeps seven digits of a single, and PostgreSQL six.
  if (to !== 'decimal' || from === 'single') return undefined
  return { ...derived(to, `(${sql})::numeric`, [value]), full: isFloatType(from) }
}

function castOrUndefined(value: Typed, to: ColumnType): Typed | undefined {
  const { type: from, sql } = value
  if (to === 'string' || from === 'string') {
    const text = to === 'string' ? textOf(value) : parsed(sql, to)
    return text === undefined ? undefined : derived(to, text, [value], from === 'string')
  }
  if (isNumericType(from)) return castNumber(value, to)
  if (from === 'boolean' && isNumericType(to)) return derived(to, `(${sql})::int4::${SQL_TYPES[to]}`, [value])
  if (from === 'char' && isIntegerType(to)) return castNumber(derived('uint16', `ascii(${sql})`, [value]), to)
  return from === 'date' && to === 'dateTime' ? derived(to, `(${sql})::timestamp`, [value]) : undefined
}

/** `castValue` in SQL. */
export function cast(value: Typed, to: ColumnType): Typed {
  if (value.type === to) return value
  if (value.constant) return constant(to, changeType(value.constant.value, value.type, to))
  const result = castOrUndefined(value, to)
  if (result) return result
  throw untranslatable(`a conversion from ${value.type} to ${to}`)
}

/** `changeType` in SQL, which also reads 1 and 0 as booleans. */
export function convert(value: Typed, to: ColumnType): Typed {
  if (value.type !== 'string' || to !== 'boolean' || value.constant) return cast(value, to)
  const word = once(
    [value.sql],
    (text) => `case ${text} when '1' then 'true' when '0' then 'false' else ${text} end`,
  )
  return cast(derived('string', word, [value]), to)
}
