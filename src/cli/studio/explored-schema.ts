import {
  type ColumnSchema,
  type DataColumn,
  type DataSet,
  type Schema,
  setLayoutOf,
} from '../../data/contract.js'

function isInKey(column: DataColumn): boolean {
  const { uniques, parentRelations, childRelations } = column.core
  const keys = [
    ...uniques.map(({ columns }) => columns),
    ...parentRelations.map(({ childColumns }) => childColumns),
    ...childRelations.map(({ parentColumns }) => parentColumns),
  ]
  return keys.some((columns) => columns.includes(column))
}

/** What is in a key must go on comparing as the database does, and must always be there. */
function explored(column: DataColumn, definition: ColumnSchema, mayFold: boolean): ColumnSchema {
  if (isInKey(column)) return definition
  if (column.type === 'binary' && column.core.primaryKey) return { ...definition, lazy: true }
  return mayFold && column.exact && !column.choices ? { ...definition, exact: false } : definition
}

/** A database's schema as the explorer works with it: a filter for `ada` finds `Ada`, and a page brings no pictures. */
export function exploredSchema(dataSet: DataSet, mayFold: boolean): Schema {
  const { tables, relations, foreignKeys, ...settings } = setLayoutOf(dataSet.core)
  const entries = tables.map(([name, table]) => {
    const { columns: own } = dataSet.getTable(name)
    const columns = table.columns.map(
      ([column, definition], i) => [column, explored(own[i]!, definition, mayFold)] as const,
    )
    return [name, { ...table, columns: Object.fromEntries(columns) }] as const
  })
  return {
    ...settings,
    tables: Object.fromEntries(entries),
    relations: Object.fromEntries(relations),
    foreignKeys: Object.fromEntries(foreignKeys),
  }
}
