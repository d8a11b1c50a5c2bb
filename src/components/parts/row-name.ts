import { type DataColumn, type DataRow, rowsWith } from '../../data/contract.js'
import type { Wording } from '../grid/columns/grid-column.js'
import { columnsShownOf } from '../grid/mounted-grids.js'
import { namingColumn } from '../lists/lookup.js'
import { lookOf, shownLookOf } from './column-look.js'

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

/** A row's values by name, for a row that may have none any more. */
type Values = Readonly<Record<string, unknown>>

/** The loaded row of another table that a column's value points at. */
function parentBy(column: DataColumn, value: unknown): DataRow | undefined {
  const { parentRelations, foreignKeys } = column.core
  const { parentKey } =
    [...parentRelations, ...foreignKeys].find(
      ({ childColumns, parentKey }) =>
        childColumns.length === 1 && childColumns[0] === column && parentKey.table !== column.core,
    ) ?? {}
  const key = parentKey?.fromValues([value]) ?? null
  return parentKey && (rowsWith(parentKey, key, 'current')[0] ?? rowsWith(parentKey, key, 'original')[0])
}

/** What tells a row from the others in its table, by what the page shows of it, such as `Order 1001 (Harbour Deli)`. */
export function rowIdentity(row: DataRow, wording: Wording, values?: Values, isParent = false): string {
  const { strings } = wording
  const { table } = row
  const version = (['current', 'original', 'default'] as const).find((each) => row.hasVersion(each))
  const valueOf = (column: DataColumn): unknown =>
    values ? values[column.name] : version ? row.get(column, version) : null
  const labelled = (column: DataColumn): string => {
    const look = lookOf(column, wording)
    return `${look.caption} ${look.textOf(valueOf(column))}`
  }
  // Nobody knows a row by its uuid.
  const isUuid = (column: DataColumn): boolean => UUID.test(String(valueOf(column)))
  const key = table.primaryKey
  const inGrid = columnsShownOf(table.core).flatMap(({ data }) => data ?? [])
  const canName = (column: DataColumn): boolean => !key.includes(column) && !isUuid(column)
  const naming =
    table.displayMember === undefined
      ? (namingColumn(inGrid.filter(canName), undefined) ??
        namingColumn(table.columns.filter(canName), undefined))
      : table.getColumn(table.displayMember)
  // A number that the database has yet to give is no name.
  const isPending =
    naming?.autoIncrement !== undefined && naming.autoIncrement.seed < 0 && !row.hasVersion('original')
  const value = naming && !isPending ? valueOf(naming) : null
  const name =
    value === null || typeof value === 'string' ? (value ?? '') : lookOf(naming!, wording).textOf(value)
  if (name && table.displayMember !== undefined) return name
  const withName = (text: string): string => (name ? `${text} (${name})` : text)
  // A generated key means nothing to anyone until the row is saved.
  const isUnnumbered =
    key.length === 0 || key.some((column) => valueOf(column) === null || column.isTemporary(valueOf(column)))
  if (!row.hasVersion('original') && isUnnumbered) return withName(strings.addRow)

  const isKeyHidden = (inGrid.length > 0 || naming?.unique) && !key.some(shownLookOf)
  const parts = key.flatMap((column) => {
    const parent = isParent ? undefined : parentBy(column, valueOf(column))
    if (parent) return rowIdentity(parent, wording, undefined, true)
    return isUuid(column) || isKeyHidden ? [] : labelled(column)
  })
  if (parts.length > 0) return parts.length === 1 ? withName(parts[0]!) : parts.join(', ')
  const first = [...inGrid, ...table.columns].find((column) => valueOf(column) !== null && !isUuid(column))
  if (name || !first) return name || strings.gridBlank
  // A parent's name needs no caption before it.
  return parentBy(first, valueOf(first)) ? lookOf(first, wording).textOf(valueOf(first)) : labelled(first)
}

/** A row's table and identity, for naming it away from its list. */
export function rowName(row: DataRow, wording: Wording, values?: Values): string {
  return wording.strings.rowName(row.table.caption, rowIdentity(row, wording, values))
}

/** One row by its name, and several by their number. */
export function rowsName(rows: readonly DataRow[], wording: Wording): string {
  const { strings } = wording
  const { table } = rows[0]!
  if (rows.length === 1) return rowName(rows[0]!, wording)
  const count = strings.rowCount(rows.length)
  return rows.every((row) => row.table === table) ? strings.rowName(table.caption, count) : count
}
