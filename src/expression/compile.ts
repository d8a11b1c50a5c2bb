import {
  type ColumnType,
  converterFor,
  describeValue,
  RowbindError,
  type RowTest,
  type TypedValue,
  type ValueType,
} from '../values/contract.js'
import { changeType } from './coercion.js'
import { conditionReader } from './logic.js'
import { isBlank, parseExpression } from './parser.js'
import type { Scope } from './scope.js'
import type { ExpressionNode } from './syntax-tree.js'
import { buildTerm } from './term-builder.js'
import { boxedReader, unaryTerm, type Operation } from './term.js'

/** A filter keeps the rows for which it is true, not those for which it is null. Blank text keeps all. */
export function compileFilter<Row>(text: string, scope: Scope<Row>): RowTest<Row, boolean> {
  return compileCondition(isBlank(text) ? null : parseExpression(text), scope)
}

/** As `compileFilter`, for a part of an expression. */
export function compileCondition<Row>(tree: ExpressionNode | null, scope: Scope<Row>): RowTest<Row, boolean> {
  if (!tree) return () => true
  const read = conditionReader(buildTerm(tree, scope), tree.position)
  return Object.assign((row: Row) => read(row) === true, { sieve: read.sieve })
}

function storeOperation(from: ColumnType, valueType: ValueType): Operation {
  const { type } = valueType
  const fit = converterFor(valueType)
  return {
    type,
    apply: (value) => {
      try {
        return fit(changeType(value, from, type))
      } catch (cause) {
        const message = `The result ${describeValue(value)} does not fit a column of type ${type}.`
        throw new RowbindError('Evaluate', `${message} ${(cause as Error).message}`, { cause })
      }
    },
  }
}

/** A computed column: it gives null, or a canonical value of `type` with its scale applied. */
export function compileColumn<Row>(text: string, scope: Scope<Row>, type: ValueType): (row: Row) => unknown {
  if (isBlank(text)) return () => null
  const tree = parseExpression(text)
  const term = buildTerm(tree, scope)
  if (term.type === type.type && type.scale === undefined && type.precision === undefined) return term.read
  return unaryTerm(term, tree.position, (from) => storeOperation(from, type), type.type).read
}

/** An expression over aggregates and constants, for `compute`. Its result has whatever type it comes to. */
export function compileTyped<Row>(text: string, scope: Scope<Row>): (row: Row) => TypedValue {
  if (isBlank(text)) return () => ({ value: null })
  const read = boxedReader(buildTerm(parseExpression(text), scope, true))
  return (row) => (read(row) ?? { value: null }) as TypedValue
}
