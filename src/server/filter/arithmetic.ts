import { type ArithmeticOperator, resultType, signOperation } from '../../expression/contract.js'
import { isIntegerType, isNumericType } from '../../values/contract.js'
import { once } from '../sql/statement.js'
import { SQL_TYPES } from '../sql/values.js'
import { cast, divideDecimals, fitDecimal, fitInteger } from './casts.js'
import { derived, type Typed, unfit } from './term.js'

/** PostgreSQL refuses to divide a float by zero, where .NET gives an infinity or NaN. */
function divideFloats(dividend: string, divisor: string, sqlType: string): string {
  return once([dividend, divisor], (a, b) => {
    const infinity = `case ${b}::text when '-0' then '-Infinity'::${sqlType} else 'Infinity' end`
    return `case when ${b} = 0 then ${a} * ${infinity} else ${a} / nullif(${b}, 0::${sqlType}) end`
  })
}

export function arithmetic(operator: ArithmeticOperator, left: Typed, right: Typed): Typed {
  const type = resultType(operator, left.type, right.type, { left: !!left.constant, right: !!right.constant })
  if (type === null) throw unfit(operator, left.type, right.type)
  const inputs = [cast(left, type), cast(right, type)]
  const [a, b] = inputs.map(({ sql }) => sql) as [string, string]
  if (type === 'string') return derived(type, `(${a} collate "C" || ${b} collate "C")`, inputs)
  if (isIntegerType(type)) {
    const wide = type.startsWith('int') ? a : `(${a})::numeric`
    return derived(type, fitInteger(`${wide} ${operator} ${b}`, type), inputs, true)
  }
  const plain = `(${a} ${operator} ${b})`
  if (type !== 'decimal')
    return derived(type, operator === '/' ? divideFloats(a, b, SQL_TYPES[type]) : plain, inputs, true)
  if (operator === '/') return { ...derived(type, divideDecimals(a, b), inputs, true), full: true }
  return derived(type, inputs.some(({ full }) => full) ? fitDecimal(plain) : plain, inputs)
}

export function signed(operator: '+' | '-', value: Typed): Typed {
  if (!isNumericType(value.type)) throw unfit(operator, value.type)
  if (operator === '+') return value
  const widened = cast(value, signOperation(operator, value.type).type)
  return derived(widened.type, `(- ${widened.sql})`, [widened], isIntegerType(widened.type))
}

export function absolute(value: Typed): Typed {
  const { type, sql } = value
  if (!isNumericType(type)) throw unfit('Abs', type)
  return isIntegerType(type)
    ? derived(type, fitInteger(`abs(${sql})`, type), [value], true)
    : derived(type, `abs(${sql})`, [value])
}
