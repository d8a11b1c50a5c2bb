import type { TypedValue } from '../values/contract.js'
import type { AggregateName } from './scope.js'

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%'
export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>='
export type FunctionName =
  'abs' | 'convert' | 'dateTimeOffset' | 'iif' | 'isNull' | 'len' | 'substring' | 'trim'

interface Node<Kind extends string> {
  readonly kind: Kind
  /** The zero-based index in the text of the node's operator, or else of its first character. */
  readonly position: number
}

/** A number is never negative here: its minus is a `SignNode`. */
export type LiteralNode = Node<'literal'> & TypedValue

export interface ColumnNode extends Node<'column'> {
  readonly name: string
}

export interface ParentNode extends Node<'parent'> {
  readonly relation: string | null
  readonly column: string
}

export interface TableAggregateNode extends Node<'tableAggregate'> {
  readonly aggregate: AggregateName
  readonly column: string
}

export interface ChildAggregateNode extends Node<'childAggregate'> {
  readonly aggregate: AggregateName
  readonly relation: string | null
  readonly column: string
}

/** Its condition is about a child row, so `childrenOf` leaves that out. */
export interface ExistsNode extends Node<'exists'> {
  readonly relation: string | null
  readonly condition: ExpressionNode | null
  /** The whole call, as it was written. */
  readonly text: string
}

export interface SignNode extends Node<'sign'> {
  readonly operator: '+' | '-'
  readonly operand: ExpressionNode
}

export interface ArithmeticNode extends Node<'arithmetic'> {
  readonly operator: ArithmeticOperator
  readonly left: ExpressionNode
  readonly right: ExpressionNode
}

export interface ComparisonNode extends Node<'comparison'> {
  readonly operator: ComparisonOperator
  readonly left: ExpressionNode
  readonly right: ExpressionNode
}

/** A whole chain of two or more operands. */
export interface LogicalNode extends Node<'logical'> {
  readonly operator: 'and' | 'or'
  readonly operands: readonly ExpressionNode[]
}

/** Also wraps the test in `IS NOT NULL`, `NOT IN` and `NOT LIKE`. */
export interface NotNode extends Node<'not'> {
  readonly operand: ExpressionNode
}

export interface IsNullNode extends Node<'isNull'> {
  readonly operand: ExpressionNode
}

export interface InNode extends Node<'in'> {
  readonly operand: ExpressionNode
  readonly items: readonly ExpressionNode[]
}

export interface LikeNode extends Node<'like'> {
  readonly operand: ExpressionNode
  readonly pattern: ExpressionNode
}

/** It has as many arguments as its function takes. */
export interface CallNode extends Node<'call'> {
  readonly name: FunctionName
  readonly args: readonly ExpressionNode[]
}

export type ExpressionNode =
  | LiteralNode
  | ColumnNode
  | ParentNode
  | TableAggregateNode
  | ChildAggregateNode
  | ExistsNode
  | SignNode
  | ArithmeticNode
  | ComparisonNode
  | LogicalNode
  | NotNode
  | IsNullNode
  | InNode
  | LikeNode
  | CallNode

/** The node's direct children, in the order of the text. */
export function childrenOf(node: ExpressionNode): readonly ExpressionNode[] {
  switch (node.kind) {
    case 'literal':
    case 'column':
    case 'parent':
    case 'tableAggregate':
    case 'childAggregate':
    case 'exists':
      return []
    case 'sign':
    case 'not':
    case 'isNull':
      return [node.operand]
    case 'arithmetic':
    case 'comparison':
      return [node.left, node.right]
    case 'logical':
      return node.operands
    case 'in':
      return [node.operand, ...node.items]
    case 'like':
      return [node.operand, node.pattern]
    case 'call':
      return node.args
  }
}
