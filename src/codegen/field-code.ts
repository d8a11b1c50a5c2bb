import type { DataColumn, DataRelation, DataTable } from '../data/contract.js'
import { literal, member, Verbatim } from './code.js'

/** A key that is negative until the save reads as "New". */
const formatOf = ({ autoIncrement }: DataColumn): string | undefined =>
  autoIncrement && autoIncrement.seed < 0 && autoIncrement.step < 0 ? '0;New' : undefined

/** A time that the database notes, such as `created_at`, is not for people to change. */
const isStamp = ({ generated, type, name }: DataColumn): true | undefined =>
  (generated && type.startsWith('dateTime') && /creat|insert|updat|modif|chang/i.test(name)) || undefined

function lookupOf(column: DataColumn): object | undefined {
  const { parentRelations, foreignKeys } = column.core
  const link = [...parentRelations, ...foreignKeys].find(
    ({ childColumns }) => childColumns.length === 1 && childColumns[0] === column,
  )
  if (!link) return undefined
  const { name, primaryKey } = link.parentTable
  const key = link.parentColumns[0]!
  const dataSource = new Verbatim(`dataSet.tables${member(name)}`)
  return { dataSource, valueMember: primaryKey.length === 1 && primaryKey[0] === key ? undefined : key.name }
}

/** A grid's columns, written out so that they can be edited. A detail list leaves out its master's key and its own number. */
export function columnsProp(table: DataTable, under?: DataRelation): string {
  const styles = table.columns
    .filter((column) => column.type !== 'binary')
    .filter((column) => !under || !(under.childColumns.includes(column) || column.autoIncrement))
    .map((column) => {
      const lookup = lookupOf(column)
      const flex = lookup || column.type === 'string' ? 1 : undefined
      return { mappingName: column.name, flex, format: formatOf(column), readOnly: isStamp(column), lookup }
    })
  return `columns={${literal(styles, '        ', 'columns={}'.length)}}`
}

/** A form's `overrides` with a space before it, or nothing. */
export function overridesProp({ columns }: DataTable): string {
  const entries = columns
    .map((column) => [column.name, { format: formatOf(column), readOnly: isStamp(column) }] as const)
    .filter(([, { format, readOnly }]) => format ?? readOnly)
  return entries.length > 0 ? ` overrides={${literal(Object.fromEntries(entries), '      ')}}` : ''
}
