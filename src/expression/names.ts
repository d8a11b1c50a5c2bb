import { inferType, RowbindError } from '../values/contract.js'
import { locate } from './expression-error.js'
import type { Operand, Scope } from './scope.js'
import { childrenOf, type ExpressionNode } from './syntax-tree.js'
import type { Term } from './term.js'

/** What a name in an expression stands for. */
export interface Bound<Row> {
  readonly operand: Operand<Row>
  readonly term: Term<Row>
}

/** Answers for each column, parent and aggregate node of one tree. */
export type Names<Row> = (node: ExpressionNode) => Bound<Row>

export function bound<Row>(operand: Operand<Row>): Bound<Row> {
  const { type, read, collation } = operand
  if (type !== 'object') return { operand, term: { ...operand, type: type === 'uri' ? 'string' : type } }
  const readBoxed = (row: Row): unknown => {
    const value = read(row)
    return value === null ? null : inferType(value)
  }
  return { operand, term: { type: 'dynamic', read: readBoxed, collation } }
}

function lookUp<Row>(node: ExpressionNode, scope: Scope<Row>): Operand<Row> | null {
  try {
    if (node.kind === 'column') return scope.column(node.name)
    if (node.kind === 'parent') return scope.parent(node.relation, node.column)
    if (node.kind === 'tableAggregate') return scope.tableAggregate(node.aggregate, node.column)
    if (node.kind === 'exists') return scope.exists(node)
    return node.kind === 'childAggregate'
      ? scope.childAggregate(node.aggregate, node.relation, node.column)
      : null
  } catch (error) {
    const located = locate(error, node.position)
    if (!(error instanceof RowbindError) || error.code !== 'Data') throw located
    // As in ADO.NET, an aggregate of an unfit type fails only when a row needs it.
    return {
      type: 'object',
      read: () => {
        throw located
      },
    }
  }
}

/** Looks up every name, from left to right. All mentions of one column share one term. */
export function bindNames<Row>(tree: ExpressionNode, scope: Scope<Row>): Names<Row> {
  const found = new Map<ExpressionNode | string, Bound<Row>>()
  const keyOf = (node: ExpressionNode): ExpressionNode | string => (node.kind === 'column' ? node.name : node)
  const visit = (node: ExpressionNode): void => {
    const operand = found.has(keyOf(node)) ? null : lookUp(node, scope)
    if (operand) found.set(keyOf(node), bound(operand))
    childrenOf(node).forEach(visit)
  }
  visit(tree)
  return (node) => found.get(keyOf(node))!
}
