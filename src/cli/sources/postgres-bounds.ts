import type { Bound } from '../../codegen/contract.js'
import type { DataTable } from '../../data/contract.js'
import { isIntegerType } from '../../values/contract.js'
import { parseSql, type SqlNode } from './postgres-syntax.js'

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const

const isComparison = (name: string): name is Bound['operator'] => Object.hasOwn(MIRRORED, name)

/** A number without the casts that leave its value as it is. */
function uncast(node: SqlNode): SqlNode {
  if (node.kind !== 'cast') return node
  const inner = uncast(node.operand)
  const isWhole = inner.kind === 'number' && !inner.text.includes('.')
  const keepsValue = /^(?:numeric|double precision)$/.test(node.type) || (isWhole && /int/.test(node.type))
  return keepsValue ? inner : node
}

function boundsIn(node: SqlNode, table: DataTable): (Bound | undefined)[] {
  if (node.kind !== 'call') return [undefined]
  if (node.name === 'AND') return node.operands.flatMap((operand) => boundsIn(operand, table))
  if (!isComparison(node.name)) return [undefined]
  const [left, right] = node.operands.map(uncast) as [SqlNode, SqlNode]
  const [subject, limit, operator] =
    left.kind === 'number' ? [right, left, MIRRORED[node.name]] : [left, right, node.name]
  if (subject.kind !== 'column' || limit.kind !== 'number') return [undefined]
  const column = table.core.columns.exactly(subject.name)
  if (!column || column.readOnly || !/^-?\d{1,15}(?:\.\d{1,12})?$/.test(limit.text)) return [undefined]
  // A new row's key is negative until it is saved, and so is the column that refers to it.
  const mayBeTemporary =
    column.autoIncrement !== undefined ||
    column.generated ||
    table.parentRelations.some(({ childColumns }) => childColumns.includes(column))
  const isExact = isIntegerType(column.type) || column.type === 'decimal' || column.type === 'double'
  return [isExact && !mayBeTemporary ? { column, operator, limit: limit.text } : undefined]
}

/** The limits that a check sets, if all that it does is to compare columns with numbers. */
export function boundsOf(check: string, table: DataTable): Bound[] | undefined {
  const node = parseSql(check.replace(/^CHECK | NOT VALID$/g, ''))
  const bounds = node && boundsIn(node, table)
  return bounds?.every((bound) => bound !== undefined) ? bounds : undefined
}
