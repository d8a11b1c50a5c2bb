import type { Collation, ColumnType } from '../values/contract.js'
import { locate } from './expression-error.js'
import type { Operand } from './scope.js'

/** A non-null value with its type. */
export interface Boxed {
  readonly type: ColumnType
  readonly value: unknown
}

/**
 * A compiled part of an expression. `read` gives null or a value of `type`. Where the type differs from row
 * to row, as in `IIF(x, 1, 'no')`, the term is `dynamic` and gives a `Boxed`.
 */
export interface Term<Row> extends Pick<Operand<Row>, 'nearestDouble' | 'numberSieve'> {
  readonly type: ColumnType | 'null' | 'dynamic'
  readonly read: (row: Row) => unknown
  /** Present when every row gives the same value. A constant is never dynamic. */
  readonly constant?: { readonly value: unknown }
  readonly collation?: Collation | undefined
}

/** What an operator does to non-null values of known types. */
export interface Operation {
  readonly type: ColumnType
  readonly apply: (left: unknown, right?: unknown) => unknown
}

export function constantTerm<Row>(type: ColumnType | undefined, value: unknown): Term<Row> {
  return { type: value === null ? 'null' : type!, read: () => value, constant: { value } }
}

export function hasStaticType<Row>(term: Term<Row>): term is Term<Row> & { readonly type: ColumnType } {
  return term.type !== 'dynamic' && term.type !== 'null'
}

export function boxedReader<Row>(term: Term<Row>): (row: Row) => Boxed | null {
  if (!hasStaticType(term)) return term.read as (row: Row) => Boxed | null
  const { type, read } = term
  return (row) => {
    const value = read(row)
    return value === null ? null : { type, value }
  }
}

/** Evaluates a term that reads nothing from its row. */
export function toConstant<Row>(term: Term<Row>): Term<Row> {
  const boxed = boxedReader(term)(undefined as Row)
  return constantTerm(boxed?.type, boxed ? boxed.value : null)
}

/** Remembers what `make` gives for each type. */
function perType<T>(make: (type: ColumnType) => T): (type: ColumnType) => T {
  const made = new Map<ColumnType, T>()
  return (type) => {
    if (!made.has(type)) made.set(type, make(type))
    return made.get(type)!
  }
}

/** Applies an operation at a place in the text, which its errors then name. */
function applyAt(position: number, apply: Operation['apply'], left: unknown, right?: unknown): unknown {
  try {
    return apply(left, right)
  } catch (error) {
    throw locate(error, position)
  }
}

/**
 * Applies an operation to a term, where null gives null. Give `resultType` when every type of operand leads to
 * it, so that the result is not dynamic.
 */
export function unaryTerm<Row>(
  operand: Term<Row>,
  position: number,
  operationFor: (type: ColumnType) => Operation,
  resultType?: ColumnType,
): Term<Row> {
  const { read, collation } = operand
  if (hasStaticType(operand)) {
    const { type, apply } = operationFor(operand.type)
    return {
      type,
      collation,
      read: (row) => {
        const value = read(row)
        return value === null ? null : applyAt(position, apply, value)
      },
    }
  }
  const cached = perType(operationFor)
  return {
    type: resultType ?? 'dynamic',
    collation,
    read: (row) => {
      const boxed = read(row) as Boxed | null
      if (boxed === null) return null
      const { type, apply } = cached(boxed.type)
      const value = applyAt(position, apply, boxed.value)
      return resultType ? value : { type, value }
    },
  }
}

/** Like `unaryTerm`. Both sides are read even when the first is null, so that the second's errors show. */
export function binaryTerm<Row>(
  left: Term<Row>,
  right: Term<Row>,
  position: number,
  operationFor: (left: ColumnType, right: ColumnType) => Operation,
  resultType?: ColumnType,
): Term<Row> {
  const collation = left.collation ?? right.collation
  if (hasStaticType(left) && hasStaticType(right)) {
    const { type, apply } = operationFor(left.type, right.type)
    const readLeft = left.read
    const readRight = right.read
    return {
      type,
      collation,
      read: (row) => {
        const a = readLeft(row)
        const b = readRight(row)
        return a === null || b === null ? null : applyAt(position, apply, a, b)
      },
    }
  }
  const readLeft = boxedReader(left)
  const readRight = boxedReader(right)
  const cached = perType((leftType) => perType((rightType) => operationFor(leftType, rightType)))
  return {
    type: resultType ?? 'dynamic',
    collation,
    read: (row) => {
      const a = readLeft(row)
      const b = readRight(row)
      if (a === null || b === null) return null
      const { type, apply } = cached(a.type)(b.type)
      const value = applyAt(position, apply, a.value, b.value)
      return resultType ? value : { type, value }
    },
  }
}
