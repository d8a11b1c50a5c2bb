import type { DataColumn, DataRelation, DataTable } from '../data/contract.js'
import { literal, member, Verbatim } from './code.js'

export const NEW_KEY_FORMAT = '0;New'

/** A key that is negative until the save reads as "New". */
const formatOf = ({ autoIncrement }: DataColumn): string | undefined =>
  autoIncrement && autoIncrement.seed < 0 && autoIncrement.step < 0 ? NEW_KEY_FORMAT : undefined

/** A time that the database notes, such as `created_at`, is not for people to change. */
const isStamp = ({ generated, type, name }: DataColumn): true | undefined =>
  (generated && type.startsWith('dateTime') && /creat|insert|updat|modif|chang/i.test(name)) || undefined

/** Nobody reads or types a key that the database makes up at random. */
const isHidden = (column: DataColumn): boolean =>
  column.type === 'guid' && column.generated && column.table.primaryKey.includes(column)

/** How a screen shows a column, in its grids and its form alike. */
interface FieldStyle {
  readonly format: string | undefined
  readonly readOnly: true | undefined
}

interface ColumnStyle extends FieldStyle {
  readonly mappingName: string
  readonly flex: number | undefined
  readonly lookup: { readonly dataSource: DataTable; readonly valueMember: string | undefined } | undefined
}

const fieldStyleOf = (column: DataColumn): FieldStyle => ({
  format: formatOf(column),
  readOnly: isStamp(column),
})

function lookupOf(column: DataColumn): ColumnStyle['lookup'] {
  const { parentRelations, foreignKeys } = column.core
  const link = [...parentRelations, ...foreignKeys].find(
    ({ childColumns }) => childColumns.length === 1 && childColumns[0] === column,
  )
  if (!link) return undefined
  const { primaryKey } = link.parentTable
  const key = link.parentColumns[0]!
  const isDefault = primaryKey.length === 1 && primaryKey[0] === key
  return { dataSource: link.parentTable, valueMember: isDefault ? undefined : key.name }
}

/** A screen's grid columns. A detail list leaves out its master's key and its own number. */
export function screenColumns(table: DataTable, under?: DataRelation): ColumnStyle[] {
  return table.columns
    .filter((column) => column.type !== 'binary' && !isHidden(column))
    .filter((column) => !under || !(under.childColumns.includes(column) || column.autoIncrement))
    .map((column) => {
      const lookup = lookupOf(column)
      const flex = lookup || column.type === 'string' ? 1 : undefined
      return { mappingName: column.name, flex, ...fieldStyleOf(column), lookup }
    })
}

/** The `overrides` of a screen's form. */
export function screenOverrides({ columns }: DataTable): Record<string, FieldStyle | false> {
  const entries = columns.map((column) => [column.name, !isHidden(column) && fieldStyleOf(column)] as const)
  return Object.fromEntries(entries.filter(([, style]) => !style || (style.format ?? style.readOnly)))
}

/** The columns are written out so that they can be edited. */
export function columnsProp(table: DataTable, under?: DataRelation): string {
  const styles = screenColumns(table, under).map(({ lookup, ...style }) => ({
    ...style,
    lookup: lookup && {
      ...lookup,
      dataSource: new Verbatim(`dataSet.tables${member(lookup.dataSource.name)}`),
    },
  }))
  return `columns={${literal(styles, '        ', 'columns={}'.length)}}`
}

/** With a space before it, or nothing. */
export function overridesProp(table: DataTable): string {
  const overrides = screenOverrides(table)
  return Object.keys(overrides).length > 0 ? ` overrides={${literal(overrides, '      ')}}` : ''
}
