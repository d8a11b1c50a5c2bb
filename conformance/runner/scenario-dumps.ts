import type { DataRow, DataRowView, DataSet, DataTable, RowVersion } from 'rowbind'
import { encode } from './recorded.js'

/** Turns data sets, tables and rows into the answers that conformance/scenarios/FORMAT.md describes. */
export class Dumps {
  /** The error texts that the scenario supplied. The library's own wording is never compared. */
  readonly ownTexts = new Set<string>()

  set(dataSet: DataSet | undefined): unknown {
    if (!dataSet) return null
    const tables = Object.entries(dataSet.tables).map(([name, table]) => [name, this.table(table)])
    return { enforceConstraints: dataSet.enforceConstraints, tables: Object.fromEntries(tables) }
  }

  table(table: DataTable | undefined): unknown {
    return table ? Array.from(table.rows, (row) => this.row(row)) : null
  }

  row(row: DataRow): unknown {
    const dump: Record<string, unknown> = { state: row.rowState }
    for (const version of ['original', 'current', 'proposed'] satisfies RowVersion[]) {
      if (!row.hasVersion(version)) continue
      const columns = row.table.columns.filter((column) => version === 'current' || !column.expression)
      dump[version] = columns.map((column) => encode(column.type, row.get(column, version)))
    }
    const mask = (text: string): string => (this.ownTexts.has(text) ? text : '*')
    const columnErrors = row
      .getColumnsInError()
      .map((column) => [column.name, mask(row.getColumnError(column))])
    if (row.rowError) dump.rowError = mask(row.rowError)
    if (columnErrors.length > 0) dump.columnErrors = Object.fromEntries(columnErrors)
    return dump
  }
}

export function valuesOf(item: DataRowView): unknown[] {
  return item.row.table.columns.map((column) => encode(column.type, item.get(column)))
}

export function indexOf(row: DataRow | undefined): number | null {
  return row ? row.table.rows.indexOf(row) : null
}

export function describeTable({ columns, primaryKey, constraints }: DataTable): unknown {
  return {
    columns: columns.map((column) => {
      const { name, caption, allowNull, readOnly, unique, maxLength = -1, expression } = column
      const defaultValue = encode(column.type, column.defaultValue)
      return { name, caption, allowNull, readOnly, unique, maxLength, expression, defaultValue }
    }),
    primaryKey: primaryKey.map(({ name }) => name),
    constraints: constraints.map(({ name }) => name),
  }
}
