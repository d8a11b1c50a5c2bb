import type { DataColumn } from '../../data/contract.js'
import { type AggregateName, aggregateType } from '../../expression/contract.js'
import { type ColumnType, isFloatType, isIntegerType } from '../../values/contract.js'
import type { TextRules } from '../sql/text.js'
import { SQL_TYPES } from '../sql/values.js'
import { divideDecimals, fitDecimal } from './casts.js'
import { orderKeys } from './order.js'
import { derived, type Typed } from './term.js'

/** Each is SQL over the set of values that `v` gives. */
function summary(aggregate: AggregateName, value: Typed, type: ColumnType, v: string): string {
  if (aggregate === 'count') return `count(${v})`
  if (aggregate === 'var') return `var_samp(${v}::float8)`
  if (aggregate === 'stDev') return `stddev_samp(${v}::float8)`
  if (aggregate === 'sum') return value.full ? fitDecimal(`sum(${v})`) : `sum(${v})`
  if (aggregate === 'avg') {
    if (isIntegerType(type)) return `div(sum(${v}), count(${v}))`
    return type === 'decimal' ? divideDecimals(`sum(${v})`, `count(${v})`) : `avg(${v})`
  }
  if (type === 'boolean') return aggregate === 'min' ? `bool_and(${v})` : `bool_or(${v})`
  // NaN wins both ways in .NET. In PostgreSQL it is only the greatest.
  if (isFloatType(type) && aggregate === 'min')
    return `case max(${v}) when 'NaN' then 'NaN' else min(${v}) end`
  return `${aggregate}(${v})`
}

/** An aggregate for the select list of a query whose subquery has `value` under `name`. */
export function aggregateCall(
  aggregate: AggregateName,
  column: DataColumn,
  value: Typed,
  name: string,
  rules: TextRules,
): Typed {
  const type = aggregateType(aggregate, column.type)
  if (SQL_TYPES[type] === 'text') {
    const [key] = orderKeys({ type, sql: name }, column, rules)
    const order = `${key!.sql} ${aggregate === 'min' ? 'asc' : 'desc'}`
    return derived(type, `(array_agg(${name} order by ${order}) filter (where ${name} is not null))[1]`, [
      value,
    ])
  }
  // NaN and the infinities are read as null.
  const v =
    value.type === 'decimal' ? `(case when abs(${name}) < 'Infinity'::numeric then ${name} end)` : name
  const sql = `(${summary(aggregate, value, type, v)})::${SQL_TYPES[type]}`
  const result = derived(type, sql, [value], aggregate !== 'count' && type !== 'decimal')
  return { ...result, full: result.full || (type === 'decimal' && aggregate === 'avg') }
}

/** The subquery `item`, which has each of `values` as `v0`, `v1` and so on. `rows` is a FROM clause with its WHERE. */
export function itemsOf(values: readonly Typed[], rows: string, isOnce = false): string {
  // The fence keeps a value from being computed for a row that the WHERE leaves out, or anew at each mention.
  const fence = isOnce || values.some(({ fallible }) => fallible) ? ' offset 0' : ''
  return `(select ${values.map(({ sql }, i) => `${sql} as v${i}`).join(', ')} ${rows}${fence}) item`
}

/** An aggregate of a column's values in `rows`. */
export function aggregateOver(
  aggregate: AggregateName,
  column: DataColumn,
  value: Typed,
  rows: string,
  rules: TextRules,
): Typed {
  const type = aggregateType(aggregate, column.type)
  const items = itemsOf([value], rows)
  if (SQL_TYPES[type] === 'text') {
    const [key] = orderKeys({ type, sql: 'item.v0' }, column, rules)
    const order = `${key!.sql} ${aggregate === 'min' ? 'asc' : 'desc'} nulls last`
    return derived(type, `(select item.v0 from ${items} order by ${order} limit 1)`, [value])
  }
  const call = aggregateCall(aggregate, column, value, 'item.v0', rules)
  return { ...call, sql: `(select ${call.sql} from ${items})` }
}
