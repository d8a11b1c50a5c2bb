import type { Bound } from '../../codegen/contract.js'
import type { DataColumn, DataTable } from '../../data/contract.js'
import { isIntegerType } from '../../values/contract.js'
import { parseSql, type SqlNode } from './postgres-syntax.js'

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const

const isComparison = (name: string): name is Bound['operator'] => Object.hasOwn(MIRRORED, name)

const isNumber = ({ type }: DataColumn): boolean =>
  isIntegerType(type) || type === 'decimal' || type === 'double'

/** A number without the casts that leave its value as it is. */
function uncast(node: SqlNode): SqlNode {
  if (node.kind !== 'cast') return node
  const inner = uncast(node.operand)
  const isWhole = inner.kind === 'number' && !inner.text.includes('.')
  const keepsValue = /^(?:numeric|double precision)$/.test(node.type) || (isWhole && /int/.test(node.type))
  return keepsValue ? inner : node
}

/** Undefined unless it is a column whose values the page has, and compares as the database does. */
function columnOf(node: SqlNode, table: DataTable): DataColumn | undefined {
  const column = node.kind === 'column' ? table.core.columns.exactly(node.name) : undefined
  if (!column || column.readOnly) return undefined
  // A new row's key is made up until it is saved, and so is the column that refers to it.
  const mayBeTemporary =
    column.autoIncrement !== undefined ||
    (column.generated &&
      (table.primaryKey.includes(column) ||
        table.childRelations.some(({ parentColumns }) => parentColumns.includes(column)))) ||
    table.parentRelations.some(({ childColumns }) => childColumns.includes(column))
  return !mayBeTemporary && (isNumber(column) || column.type.startsWith('date')) ? column : undefined
}

function boundsIn(node: SqlNode, table: DataTable): (Bound | undefined)[] {
  if (node.kind !== 'call') return [undefined]
  if (node.name === 'AND') return node.operands.flatMap((operand) => boundsIn(operand, table))
  if (!isComparison(node.name)) return [undefined]
  const [left, right] = node.operands.map(uncast) as [SqlNode, SqlNode]
  const [subject, other, operator] =
    left.kind === 'number' ? [right, left, MIRRORED[node.name]] : [left, right, node.name]
  const column = columnOf(subject, table)
  if (!column) return [undefined]
  if (other.kind === 'number') {
    const isExact = isNumber(column) && /^-?\d{1,15}(?:\.\d{1,12})?$/.test(other.text)
    return [isExact ? { column, operator, limit: other.text } : undefined]
  }
  const limit = columnOf(other, table)
  return [limit?.type === column.type ? { column, operator, limit } : undefined]
}

/** The limits that a check sets, if all that it does is to compare columns with numbers or with each other. */
export function boundsOf(check: string, table: DataTable): Bound[] | undefined {
  const node = parseSql(check.replace(/^CHECK | NOT VALID$/g, ''))
  const bounds = node && boundsIn(node, table)
  return bounds?.every((bound) => bound !== undefined) ? bounds : undefined
}
