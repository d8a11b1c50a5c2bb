import { type RowTest, sieveOf } from '../values/contract.js'
import { toCondition } from './coercion.js'
import { ExpressionError } from './expression-error.js'
import { boxedReader, unaryTerm, type Boxed, type Term } from './term.js'

type Condition<Row> = RowTest<Row, boolean | null>

const isCondition = <Row>(term: Term<Row>): boolean => term.type === 'boolean' || term.type === 'null'

/** Reads a term where a filter, NOT or IIF wants a condition. */
export function conditionReader<Row>(term: Term<Row>, position: number): Condition<Row> {
  if (isCondition(term)) return term.read as Condition<Row>
  return unaryTerm(term, position, () => ({ type: 'boolean', apply: toCondition }), 'boolean')
    .read as Condition<Row>
}

export function notTerm<Row>(operand: Term<Row>, position: number): Term<Row> {
  const read = conditionReader(operand, position)
  return {
    type: 'boolean',
    read: (row) => {
      const value = read(row)
      return value === null ? null : !value
    },
  }
}

/** Unlike in SQL, the first operand that is not true is the answer: `null AND false` is null. */
export function allOf<Row>(reads: readonly Condition<Row>[]): Condition<Row> {
  const test: Condition<Row> = (row) => {
    for (let i = 0; i < reads.length; i++) {
      const value = reads[i]!(row)
      if (value !== true) return value
    }
    return true
  }
  if (!reads.some(({ sieve }) => sieve)) return test
  test.sieve = () => {
    const sieves = (reads as readonly RowTest[]).map(sieveOf)
    return (rows, start, end) => sieves.reduce((kept, sieve) => sieve(rows, start, kept), end)
  }
  return test
}

/** Unlike in SQL, nulls are skipped: `null OR false` is false. */
function anyOf<Row>(reads: readonly Condition<Row>[]): Condition<Row> {
  return (row) => {
    let result: boolean | null = null
    for (const read of reads) {
      const value = read(row)
      if (value === true) return true
      result ??= value
    }
    return result
  }
}

/** For operands that may not be booleans. ADO.NET checks them pair by pair, and lets one pass beside a null in OR. */
function checkedChain<Row>(
  operator: 'and' | 'or',
  operands: readonly Term<Row>[],
  position: number,
): Term<Row> {
  const [first, ...rest] = operands.map(boxedReader)
  const decisive = operator === 'or'
  const refusal = ({ type }: Boxed): ExpressionError =>
    new ExpressionError(
      'Evaluate',
      `${operator.toUpperCase()} joins conditions, and cannot take a ${type}.`,
      position,
    )
  return {
    type: 'dynamic',
    read: (row) => {
      let left = first!(row)
      for (const read of rest) {
        if (left === null ? operator === 'and' : left.value === decisive) break
        const right = read(row)
        if (left !== null && left.type !== 'boolean') throw refusal(left)
        if (left !== null && right !== null && right.type !== 'boolean') throw refusal(right)
        left = operator === 'or' ? (right ?? left) : right
      }
      return left
    },
  }
}

export function logicalTerm<Row>(
  operator: 'and' | 'or',
  operands: readonly Term<Row>[],
  position: number,
): Term<Row> {
  if (operands.length === 1) return operands[0]!
  if (!operands.every(isCondition)) return checkedChain(operator, operands, position)
  const reads = operands.map((operand) => operand.read as Condition<Row>)
  return { type: 'boolean', read: operator === 'and' ? allOf(reads) : anyOf(reads) }
}
