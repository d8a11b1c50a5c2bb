import {
  castValue,
  type ColumnType,
  describeValue,
  isIntegerType,
  isNumericType,
  RowbindError,
  timeSpanToDuration,
  toDouble,
} from '../values/contract.js'
import type { Operation } from './term.js'

export type Cast = (value: unknown) => unknown

/** Which operands are constants. */
export interface Constants {
  readonly left: boolean
  readonly right: boolean
}

/** Of two operands, the one whose type comes later decides the type of the operation. */
const PRECEDENCE: readonly ColumnType[] = [
  'char',
  'string',
  'boolean',
  'sbyte',
  'byte',
  'int16',
  'uint16',
  'int32',
  'uint32',
  'int64',
  'uint64',
  'decimal',
  'single',
  'double',
  'timeSpan',
  'date',
  'dateTime',
  'dateTimeOffset',
]

const isUnsigned = (type: ColumnType): boolean => type === 'byte' || type.startsWith('uint')

/** The type that wins by precedence alone, or null when either takes no operators. */
export function higherType(left: ColumnType, right: ColumnType): ColumnType | null {
  const ranks = [PRECEDENCE.indexOf(left), PRECEDENCE.indexOf(right)]
  return ranks.includes(-1) ? null : PRECEDENCE[Math.max(...ranks)]!
}

/** The type in which two operands meet, or null. */
export function commonType(left: ColumnType, right: ColumnType, constants: Constants): ColumnType | null {
  const higher = higherType(left, right)
  const mixesSigns = isNumericType(left) && isNumericType(right) && isUnsigned(left) !== isUnsigned(right)
  if (higher === null || !mixesSigns) return higher
  // A constant takes the other side's type, even when that rounds it.
  if (constants.left !== constants.right) return constants.left ? right : left
  if (!isUnsigned(higher)) return higher
  return higher === 'uint64' ? null : PRECEDENCE[PRECEDENCE.indexOf(higher) + 1]!
}

/** Whether values of the type are JavaScript integers of 32 bits or fewer. */
export const isSmallInteger = (type: string): boolean => isIntegerType(type) && !type.endsWith('64')

/** Whether values of `from` are, as they stand, values of `to`. */
export function needsNoCast(from: ColumnType, to: ColumnType): boolean {
  if (from === to) return true
  return isSmallInteger(from) && (to === 'double' || (to === 'int32' && from !== 'uint32'))
}

export function casterFor(from: ColumnType, to: ColumnType): Cast {
  if (needsNoCast(from, to)) return (value) => value
  if (to === 'decimal' && isIntegerType(from)) return String
  if (from === 'decimal' && to === 'double') return toDouble
  return (value) => castValue(value, from, to)
}

/** The conversion behind `Convert` and a computed column's result. It has two rules that operators lack. */
export function changeType(value: unknown, from: ColumnType, to: ColumnType): unknown {
  if (from === 'string' && to === 'boolean' && (value === '1' || value === '0')) return value === '1'
  if (from === 'timeSpan' && to === 'string') return timeSpanToDuration(value as string)
  return castValue(value, from, to)
}

/** A condition takes a boolean, or text that spells one. */
export function toCondition(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  const word = typeof value === 'string' && value.trim().toLowerCase()
  if (word === 'true' || word === 'false') return word === 'true'
  throw new RowbindError(
    'Evaluate',
    `Expected a condition that is true or false, but got ${describeValue(value)}.`,
  )
}

/** As in ADO.NET, unfit types are an error only once values of them meet. */
export function mismatch(type: ColumnType, operator: string, ...operands: ColumnType[]): Operation {
  return {
    type,
    apply: () => {
      throw new RowbindError('Evaluate', `Cannot apply ${operator} to ${operands.join(' and ')}.`)
    },
  }
}
