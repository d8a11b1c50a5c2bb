import type { DataColumn, DataRow } from '../../data/contract.js'
import { fieldsOn } from '../../react/contract.js'
import { GridColumn, type Wording } from '../grid/columns/grid-column.js'
import type { AnyColumnStyle } from '../grid/grid-styles.js'
import { namingColumn } from '../lists/lookup.js'

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

/** What a person calls a column, and how they see its values. */
export interface ColumnLook {
  readonly caption: string
  textOf(value: unknown): string
}

/** The style of a column that nobody has styled: a foreign key of one column shows its parent's name. */
export function defaultStyle(column: DataColumn): AnyColumnStyle {
  const { parentRelations, foreignKeys } = column.core
  const key = [...parentRelations, ...foreignKeys].find(
    ({ childColumns }) => childColumns.length === 1 && childColumns[0] === column,
  )
  const lookup = key && { dataSource: key.parentTable, valueMember: key.parentColumns[0]!.name }
  return { mappingName: column.name, lookup }
}

/** A column as the given style shows it, or else a control on the page, or else the schema. */
export function lookOf(column: DataColumn, wording: Wording, style?: AnyColumnStyle): ColumnLook {
  const control = style ? undefined : fieldsOn(column.core).find(({ field }) => field === column.name)
  return control ?? new GridColumn(style ?? defaultStyle(column), column, wording)
}

/** What tells a row from the others in its table, such as `Order 1001 (Harbour Deli)`. */
export function rowIdentity(row: DataRow, wording: Wording): string {
  const { strings } = wording
  const { table, rowState } = row
  const valueOf = (column: DataColumn): unknown =>
    row.get(column, rowState === 'deleted' ? 'original' : 'default')
  const withName = (text: string, name: unknown): string => (name ? `${text} (${String(name)})` : text)
  const isUuid = (column: DataColumn): boolean => UUID.test(String(valueOf(column)))
  const key = table.primaryKey
  const naming = namingColumn(
    table.columns.filter((column) => !key.includes(column) && !isUuid(column)),
    undefined,
  )
  const name = naming && valueOf(naming)
  // A generated key means nothing to anyone until the row is saved.
  if (rowState === 'added' && (key.length === 0 || key.some((column) => column.isTemporary(valueOf(column)))))
    return withName(strings.addRow, name)
  const parts = key.flatMap((column) => {
    const value = valueOf(column)
    const look = lookOf(column, wording)
    const { caption } = look
    const [plain, shown] = [String(value), look.textOf(value)]
    const parentName = defaultStyle(column).lookup && shown !== plain && shown
    // Nobody knows a row by its uuid.
    if (isUuid(column)) return parentName ? `${caption} ${parentName}` : []
    return defaultStyle(column).lookup ? withName(`${caption} ${plain}`, parentName) : `${caption} ${shown}`
  })
  if (parts.length > 0) return withName(parts.join(', '), parts.length === 1 && name)
  return key.length > 0 && name
    ? String(name)
    : withName(strings.gridRow(String(table.rows.indexOf(row) + 1)), name)
}

/** A row's table and identity, for naming it away from its list. */
export function rowName(row: DataRow, wording: Wording): string {
  return wording.strings.rowName(row.table.caption, rowIdentity(row, wording))
}
