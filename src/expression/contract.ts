// What the layers above may use of expression/.
export { aggregateType, createAggregator } from './aggregate.js'
export { resultType, signOperation } from './arithmetic.js'
export { changeType, toCondition } from './coercion.js'
export { comparedAs, comparisonCaster, comparisonType, HOLDS } from './comparison.js'
export { compileColumn, compileCondition, compileFilter, compileTyped } from './compile.js'
export { ExpressionError, locate } from './expression-error.js'
export { typeNamed } from './functions.js'
export { parseLikePattern } from './like.js'
export { allOf } from './logic.js'
export { isBlank, parseExpression } from './parser.js'
export { scanToken, type Token } from './scanner.js'
export type { AggregateName, Operand, Scope } from './scope.js'
export { formatSort, parseSort, type SortTerm } from './sort.js'
export {
  type ArithmeticOperator,
  childrenOf,
  type ComparisonOperator,
  type ExistsNode,
  type ExpressionNode,
  type FunctionName,
} from './syntax-tree.js'
export { buildTerm } from './term-builder.js'
export { type Boxed, boxedReader } from './term.js'
export { quoteName, where } from './where.js'
