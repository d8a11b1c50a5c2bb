import {
  type Collation,
  type ColumnType,
  comparerFor,
  describeValue,
  isIntegerType,
  keyFor,
  RowbindError,
  type RowTest,
} from '../values/contract.js'
import {
  casterFor,
  commonType,
  isSmallInteger,
  mismatch,
  needsNoCast,
  toCondition,
  type Cast,
  type Constants,
} from './coercion.js'
import type { ComparisonOperator } from './syntax-tree.js'
import { binaryTerm, hasStaticType, unaryTerm, type Operation, type Term } from './term.js'

export const HOLDS: Record<ComparisonOperator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

const MIRRORED: Record<ComparisonOperator, ComparisonOperator> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
}

const isEquality = (operator: ComparisonOperator): boolean => operator === '=' || operator === '<>'

/** The type in which ADO.NET compares values that meet in `type`, or null if it does not. */
export function comparedAs(type: ColumnType): ColumnType | null {
  if (type === 'uint32' || type === 'int64' || type === 'uint64') return 'decimal'
  if (type === 'char' || isIntegerType(type)) return 'int32'
  if (type === 'binary' || type === 'object') return null
  return type === 'date' ? 'dateTime' : type
}

/** The type that both sides are converted to, or null when they cannot be compared. */
export function comparisonType(
  operator: ComparisonOperator,
  left: ColumnType,
  right: ColumnType,
  constants: Constants,
): ColumnType | null {
  if (left === 'guid' || right === 'guid')
    return left === right ? 'guid' : left === 'string' || right === 'string' ? 'string' : null
  const common = commonType(left, right, constants)
  return common === null || (common === 'boolean' && !isEquality(operator)) ? null : comparedAs(common)
}

/** Converts one side of a comparison. Every failure is `Evaluate`. */
export function comparisonCaster(from: ColumnType, to: ColumnType): Cast {
  const cast = to === 'boolean' ? toCondition : casterFor(from, to)
  if (needsNoCast(from, to)) return cast
  // ADO.NET reads text as a guid only in Convert, and never takes a number for ticks here.
  const allowed = to === 'guid' ? false : to !== 'timeSpan' || from === 'string'
  return (value) => {
    let cause: unknown
    try {
      if (allowed) return cast(value)
    } catch (error) {
      cause = error
    }
    const advice = to === 'guid' ? " Write Convert('…', 'System.Guid')." : ''
    throw new RowbindError('Evaluate', `Cannot compare ${describeValue(value)} as ${to}.${advice}`, { cause })
  }
}

function comparisonOperation(
  operator: ComparisonOperator,
  left: ColumnType,
  right: ColumnType,
  constants: Constants,
  collation: Collation,
): Operation {
  const type = comparisonType(operator, left, right, constants)
  if (type === null) return mismatch('boolean', operator, left, right)
  const holds = HOLDS[operator]
  if (type === 'decimal' && isIntegerType(left) && isIntegerType(right)) {
    const compareIntegers = comparerFor('int64', collation)
    return { type: 'boolean', apply: (a, b) => holds(compareIntegers(a, b)) }
  }
  const compare = comparerFor(type, collation)
  const castLeft = comparisonCaster(left, type)
  const castRight = comparisonCaster(right, type)
  return { type: 'boolean', apply: (a, b) => holds(compare(castLeft(a), castRight(b))) }
}

/** NaN is neither above nor at any bound, which puts it first, as .NET does. */
function numberTest<Row>(
  operator: ComparisonOperator,
  { read, numberSieve }: Term<Row>,
  bound: number,
): RowTest<Row> {
  const [below, at, above] = [-1, 0, 1].map(HOLDS[operator]) as [boolean, boolean, boolean]
  const test = (row: Row): boolean | null => {
    const value = read(row) as number | null
    return value === null ? null : value > bound ? above : value === bound ? at : below
  }
  const sides = +below + 2 * +at + 4 * +above
  return Object.assign(test, { sieve: numberSieve && (() => numberSieve(bound, sides)) })
}

/** The constant as a value that JavaScript's own operators compare rightly with values of `from`, or null. */
function nativeBound(from: ColumnType, type: ColumnType, bound: unknown): unknown {
  if (type === 'int32' || type === 'double')
    return needsNoCast(from, type) && !Number.isNaN(bound) ? bound : null
  if (type === 'boolean' || type === 'dateTime' || type === 'guid') return from === type ? bound : null
  if (type !== 'decimal' || !isIntegerType(from)) return null
  const text = bound as string
  // A double tells apart all decimals of up to 15 digits.
  if (isSmallInteger(from)) return text.length <= 15 ? Number(text) : null
  return text.includes('.') ? null : BigInt(text)
}

/** A term tested against a constant that has been converted once, to `type`. */
export interface ConstantTest<Row> {
  readonly subject: Term<Row> & { readonly type: ColumnType }
  readonly operator: ComparisonOperator
  readonly type: ColumnType
  readonly bound: unknown
}

/** Null unless exactly one side is a constant that converts. If it does not, each row reports that. */
export function asConstantTest<Row>(
  operator: ComparisonOperator,
  left: Term<Row>,
  right: Term<Row>,
): ConstantTest<Row> | null {
  if (left.constant) return right.constant ? null : asConstantTest(MIRRORED[operator], right, left)
  if (!right.constant || !hasStaticType(left) || !hasStaticType(right)) return null
  const type = comparisonType(operator, left.type, right.type, { left: false, right: true })
  if (type === null) return null
  try {
    return { subject: left, operator, type, bound: comparisonCaster(right.type, type)(right.constant.value) }
  } catch {
    return null
  }
}

function constantTestTerm<Row>(test: ConstantTest<Row>, position: number, collation: Collation): Term<Row> {
  const { subject, operator, type, bound } = test
  const native = nativeBound(subject.type, type, bound)
  if (native !== null) return { type: 'boolean', read: numberTest(operator, subject, native as number) }
  const cast = comparisonCaster(subject.type, type)
  let apply: Operation['apply']
  if (type === 'string' && isEquality(operator)) {
    const key = keyFor(type, collation)
    const wanted = key(bound)
    apply = (value) => (key(cast(value)) === wanted) === (operator === '=')
  } else {
    const compare = comparerFor(type, collation)
    const holds = HOLDS[operator]
    apply = (value) => holds(compare(cast(value), bound))
  }
  const exact = unaryTerm(subject, position, () => ({ type: 'boolean', apply }))
  return type === 'decimal' ? withDoubleShortcut(test, exact) : exact
}

/** Rounding to a double keeps order, so the exact test is needed only where the two doubles are the same. */
function withDoubleShortcut<Row>(
  { subject, operator, bound }: ConstantTest<Row>,
  exact: Term<Row>,
): Term<Row> {
  const { nearestDouble } = subject
  if (!nearestDouble) return exact
  const nearBound = Number(bound)
  const whenBelow = HOLDS[operator](-1)
  const whenAbove = HOLDS[operator](1)
  return {
    type: 'boolean',
    read: (row) => {
      const near = nearestDouble(row)
      if (near === null || near === nearBound) return exact.read(row)
      return near < nearBound ? whenBelow : whenAbove
    },
  }
}

export function comparisonTerm<Row>(
  operator: ComparisonOperator,
  left: Term<Row>,
  right: Term<Row>,
  position: number,
  collation: Collation,
): Term<Row> {
  const test = asConstantTest(operator, left, right)
  if (test) return constantTestTerm(test, position, collation)
  const constants = { left: !!left.constant, right: !!right.constant }
  return binaryTerm(
    left,
    right,
    position,
    (a, b) => comparisonOperation(operator, a, b, constants, collation),
    'boolean',
  )
}
