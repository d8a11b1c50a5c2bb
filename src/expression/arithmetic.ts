import {
  addDecimals,
  type ColumnType,
  divideDecimals,
  fitInteger,
  INTEGER_RANGES,
  isBigIntType,
  isIntegerType,
  isNumericType,
  multiplyDecimals,
  negateDecimal,
  RowbindError,
  toSingle,
} from '../values/contract.js'
import { casterFor, commonType, higherType, mismatch, needsNoCast, type Constants } from './coercion.js'
import type { ArithmeticOperator } from './syntax-tree.js'
import type { Operation } from './term.js'

type Apply = Operation['apply']

/** These serve bigints too. */
const NATIVE: Record<ArithmeticOperator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => {
    if (!b) throw new RowbindError('DivideByZero', 'Cannot take the remainder of a division by zero.')
    return a % b
  },
}

const DECIMAL: Record<Exclude<ArithmeticOperator, '%'>, (a: string, b: string) => string> = {
  '+': addDecimals,
  '-': (a, b) => addDecimals(a, negateDecimal(b)),
  '*': multiplyDecimals,
  '/': divideDecimals,
}

/** The type of the result, or null when the operator does not apply to these types. */
export function resultType(
  operator: ArithmeticOperator,
  left: ColumnType,
  right: ColumnType,
  constants: Constants,
): ColumnType | null {
  const higher = higherType(left, right)
  if (higher === null) return null
  if (operator === '+' && (left === 'string' || right === 'string' || higher === 'char')) return 'string'
  if (!isNumericType(left) || !isNumericType(right)) return null
  if (operator === '/' && isIntegerType(higher)) return 'double'
  const type = commonType(left, right, constants)
  return operator === '%' && type !== null && !isIntegerType(type) ? null : type
}

function applyIn(type: ColumnType, operator: ArithmeticOperator): Apply {
  if (type === 'decimal') return DECIMAL[operator as keyof typeof DECIMAL] as Apply
  if (type === 'string') return (a, b) => (a as string) + (b as string)
  const native = NATIVE[operator] as (a: unknown, b: unknown) => number
  if (type === 'single') return (a, b) => toSingle(native(Math.fround(a as number), Math.fround(b as number)))
  if (!isIntegerType(type)) return native
  if (isBigIntType(type)) return (a, b) => fitInteger(native(a, b), type)
  const [least, greatest] = INTEGER_RANGES[type]
  return (a, b) => {
    const result = native(a, b)
    return result >= least && result <= greatest ? result + 0 : fitInteger(result, type)
  }
}

export function arithmeticOperation(
  operator: ArithmeticOperator,
  left: ColumnType,
  right: ColumnType,
  constants: Constants,
): Operation {
  const type = resultType(operator, left, right, constants)
  if (type === null) return mismatch(left, operator, left, right)
  const apply = applyIn(type, operator)
  if (needsNoCast(left, type) && needsNoCast(right, type)) return { type, apply }
  const castLeft = casterFor(left, type)
  const castRight = casterFor(right, type)
  return { type, apply: (a, b) => apply(castLeft(a), castRight(b)) }
}

/** Like .NET, the negation of the least int32 or int64 is itself. */
function negation(type: ColumnType): Operation {
  switch (type) {
    case 'single':
    case 'double':
      return { type, apply: (value) => -(value as number) }
    case 'decimal':
    case 'uint64':
      return { type: 'decimal', apply: (value) => negateDecimal(String(value)) }
    case 'int64':
    case 'uint32':
      return { type: 'int64', apply: (value) => BigInt.asIntN(64, -BigInt(value as number | bigint)) }
    default:
      return { type: 'int32', apply: (value) => -(value as number) | 0 }
  }
}

export function signOperation(operator: '+' | '-', type: ColumnType): Operation {
  if (!isNumericType(type)) return mismatch(type, operator, type)
  return operator === '-' ? negation(type) : { type, apply: (value) => value }
}

export function absOperation(type: ColumnType): Operation {
  if (!isNumericType(type)) return mismatch(type, 'Abs', type)
  if (type === 'decimal') return { type, apply: (value) => (value as string).replace('-', '') }
  if (!isIntegerType(type)) return { type, apply: (value) => Math.abs(value as number) }
  return { type, apply: (value) => ((value as number) < 0 ? fitInteger(-(value as number), type) : value) }
}
