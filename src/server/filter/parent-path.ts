import { type DataColumn, type DataRelation, resolveRelation, type TableCore } from '../../data/contract.js'
import { type ExpressionNode, parseExpression } from '../../expression/contract.js'

/** The way from a row to a stored column of its parent, or of a parent further up. */
export interface ParentPath {
  readonly relations: readonly DataRelation[]
  /** The computed columns that hand the value on. */
  readonly computed: readonly DataColumn[]
  readonly column: DataColumn
}

function pathFrom(node: ExpressionNode, table: TableCore): ParentPath | undefined {
  if (node.kind !== 'column' && node.kind !== 'parent') return undefined
  const relations = node.kind === 'parent' ? [resolveRelation(table, 'parent', node.relation)] : []
  // Without a foreign key there may be several parents, of which an expression reads one.
  if (relations.some(({ constraint }) => !constraint)) return undefined
  const owner = relations[0]?.parentKey.table ?? table
  const column = owner.columns.require(node.kind === 'parent' ? node.column : node.name)
  if (!column.isComputed) return { relations, computed: [], column }
  const rest = pathFrom(parseExpression(column.expression), owner)
  if (rest?.column.type !== column.type || column.scale !== undefined || rest.column.exact !== column.exact)
    return undefined
  return { ...rest, relations: [...relations, ...rest.relations], computed: [column, ...rest.computed] }
}

/** Undefined unless the expression is nothing but such a column. */
export function parentPath(node: ExpressionNode, table: TableCore): ParentPath | undefined {
  const path = pathFrom(node, table)
  return path?.relations.length ? path : undefined
}
