import { DataSet, type DataTable } from '../data/contract.js'
import { RowbindError } from '../values/contract.js'

/** A data set of its own for a copy of a table. ADO.NET's root for a table that stands alone is `DocumentElement`. */
export function aroundTable(copy: DataTable, original: DataTable): DataSet {
  const { name = 'DocumentElement', xml } = original.dataSet ?? {}
  const { locale, caseSensitive } = original.core.set
  const dataSet = new DataSet()
  dataSet.core.settings = { ...dataSet.core.settings, name, xml, locale, caseSensitive }
  dataSet.enforceConstraints = false
  dataSet.addTable(copy)
  return dataSet
}

/** Reads a document beside a table, and then gives the table its own part of it. */
export function readIntoTable<Result extends { readonly mode: string }>(
  table: DataTable,
  read: (dataSet: DataSet) => Result,
): Result {
  const isBlank = table.columns.length === 0
  const scratch = isBlank ? new DataSet() : aroundTable(table.clone(), table)
  const result = read(scratch)
  const { items } = scratch.core.tables
  const found = (scratch.core.tables.find(table.name) ?? (items.length === 1 ? items[0] : undefined))?.face
  if (!found) {
    const names = items.map(({ name }) => name).join(', ') || 'none'
    throw new RowbindError('Argument', `The document has no table ${table.name}. Its tables are: ${names}.`, {
      table: table.name,
    })
  }
  table.core.log.operation(() => {
    const source = found.copy()
    // The rows of a DiffGram are versions of those that are here. Any others are new.
    if (isBlank || result.mode === 'diffGram') return table.merge(source)
    table.merge(source.clone())
    for (const row of source.rows) table.importRow(row)
  })
  return result
}
