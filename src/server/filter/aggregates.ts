import type { DataColumn } from '../../data/contract.js'
import { type AggregateName, aggregateType } from '../../expression/contract.js'
import { type ColumnType, isFloatType, isIntegerType } from '../../values/contract.js'
import type { TextRules } from '../sql/text.js'
import { SQL_TYPES } from '../sql/values.js'
import { divideDecimals, fitDecimal } from './casts.js'
import { orderKeys } from './order.js'
import { derived, type Typed } from './term.js'

/** Each is SQL over a set of values named `item.v`. */
function summary(aggregate: AggregateName, value: Typed, type: ColumnType): string {
  if (aggregate === 'count') return 'count(item.v)'
  if (aggregate === 'var') return 'var_samp(item.v::float8)'
  if (aggregate === 'stDev') return 'stddev_samp(item.v::float8)'
  if (aggregate === 'sum') return value.full ? fitDecimal('sum(item.v)') : 'sum(item.v)'
  if (aggregate === 'avg') {
    if (isIntegerType(type)) return 'div(sum(item.v), count(item.v))'
    return type === 'decimal' ? divideDecimals('sum(item.v)', 'count(item.v)') : 'avg(item.v)'
  }
  if (type === 'boolean') return aggregate === 'min' ? 'bool_and(item.v)' : 'bool_or(item.v)'
  // NaN wins both ways in .NET. In PostgreSQL it is only the greatest.
  if (isFloatType(type) && aggregate === 'min')
    return "case max(item.v) when 'NaN' then 'NaN' else min(item.v) end"
  return `${aggregate}(item.v)`
}

/** An aggregate of a column's values in `rows`, which is a FROM clause with its WHERE. */
export function aggregateOver(
  aggregate: AggregateName,
  column: DataColumn,
  value: Typed,
  rows: string,
  rules: TextRules,
): Typed {
  const type = aggregateType(aggregate, column.type)
  // The fence keeps a value from being computed for a row that the WHERE leaves out.
  const items = `(select ${value.sql} as v ${rows}${value.fallible ? ' offset 0' : ''}) item`
  // NaN and the infinities are read as null.
  const counted = value.type === 'decimal' ? `${items} where abs(item.v) < 'Infinity'::numeric` : items
  if (SQL_TYPES[type] === 'text') {
    const [key] = orderKeys({ type, sql: 'item.v' }, column, rules)
    const order = `${key!.sql} ${aggregate === 'min' ? 'asc' : 'desc'} nulls last`
    return derived(type, `(select item.v from ${items} order by ${order} limit 1)`, [value])
  }
  const sql = `(select (${summary(aggregate, value, type)})::${SQL_TYPES[type]} from ${counted})`
  const result = derived(type, sql, [value], aggregate !== 'count' && type !== 'decimal')
  return { ...result, full: result.full || (type === 'decimal' && aggregate === 'avg') }
}
