import type { DataColumn, Rule, TableCore } from '../../data/contract.js'
import type { ColumnType } from '../../values/contract.js'
import { givenText, identifier, type TextRow } from './statement.js'
import { asText, decode, encode, SQL_TYPES } from './values.js'

/** What the database says of a column. */
export interface ColumnFacts {
  /** The name in `pg_type` of its type, or of the type under its domain. */
  readonly typeName: string
  /** That type for a cast. It has no length, since a cast would cut text that an assignment refuses. */
  readonly cast: string
  /** The type as the table declares it, with its length or domain. */
  readonly fullType: string
  readonly notNull: boolean
  readonly hasDefault: boolean
  /** Whether only the database may write it. */
  readonly generated: boolean
  /** Whether its collation holds different texts to be equal. */
  readonly looselyCollated: boolean
  /** The sequence that numbers it, if this role may draw from it. */
  readonly sequence: string | null
}

/** A declared column that the database has. */
export interface StoredColumn extends ColumnFacts {
  readonly name: string
  readonly type: ColumnType
  readonly declared: DataColumn
}

/** A foreign key as the database has it. The child may be a table that the schema lacks. */
export interface StoredForeignKey {
  readonly name: string
  readonly childTable: string
  readonly childIsDeclared: boolean
  readonly childColumns: readonly string[]
  readonly parentColumns: readonly string[]
  readonly onDelete: Rule
  readonly onUpdate: Rule
}

/** A declared table that the database has. */
export interface StoredTable {
  readonly name: string
  /** Its quoted name, with its PostgreSQL schema. */
  readonly sql: string
  readonly core: TableCore
  readonly columns: readonly StoredColumn[]
  readonly byName: ReadonlyMap<string, StoredColumn>
  readonly key: readonly StoredColumn[]
  readonly version: StoredColumn | undefined
  readonly referencedBy: readonly StoredForeignKey[]
  /** The columns of each constraint and unique index, by its name. */
  readonly constraints: ReadonlyMap<string, readonly string[]>
}

/** Canonical values of some or all of a row's columns. */
export type Cells = Map<StoredColumn, unknown>

const INTEGERS = ['int2', 'int4', 'int8']

/** A column's value in the SQL type of its declared type, whichever type the table really has. */
export function valueOf(alias: string, column: StoredColumn): string {
  const { type, typeName } = column
  const wanted = SQL_TYPES[type]
  const sql = `${alias}.${identifier(column.name)}`
  if (column.looselyCollated) return `(${sql}::text collate "C")::${wanted}`
  if (typeName === wanted || (INTEGERS.includes(typeName) && INTEGERS.includes(wanted))) return sql
  if (type === 'object') return `to_jsonb(${sql})`
  if (typeName === 'timestamptz' && wanted !== 'text') return `(${sql} at time zone 'UTC')::${wanted}`
  if (type === 'dateTimeOffset') return `(${sql}::timestamp at time zone 'UTC')`
  if (type === 'boolean' && typeName !== 'text') return `${sql}::int4::bool`
  return `${sql}::${wanted}`
}

/** Turns text from `encode` into the column's own type. */
export function toStored(text: string, { type, typeName, cast }: StoredColumn): string {
  if (typeName === 'timestamptz' && (type === 'date' || type === 'dateTime'))
    return `(${text}::timestamp at time zone 'UTC')`
  if (type === 'dateTimeOffset' && typeName === 'timestamp')
    return `(${text}::timestamptz at time zone 'UTC')`
  if (type === 'boolean' && typeName !== 'bool' && typeName !== 'text') return `${text}::bool::int4::${cast}`
  if (typeName === 'money') return `${text}::numeric::money`
  if (type === 'object' && cast.endsWith('[]'))
    return `(select a from jsonb_to_record(jsonb_build_object('a', ${text}::jsonb)) as unpacked(a ${cast}))`
  return `${text}::${cast}`
}

export function selectList(alias: string, columns: readonly StoredColumn[]): string[] {
  return columns.map((column, i) => `${asText(column.type, valueOf(alias, column))} as c${i}`)
}

/** Reads what `selectList` selected. */
export function cellsOf(row: TextRow, columns: readonly StoredColumn[]): Cells {
  return new Map(columns.map((column, i) => [column, decode(column.type, row[`c${i}`])]))
}

/** Some of a row's values, as a tuple for `givenTuples`. */
export function tupleOf(cells: Cells, columns: readonly StoredColumn[]): (string | null)[] {
  return columns.map((column) => encode(column.type, cells.get(column) ?? null))
}

/** Whether a row's columns are the first items of the given tuple, in a form that their index serves. */
export function equalsGiven(alias: string, columns: readonly StoredColumn[]): string {
  return columns
    .map((column, i) => `${alias}.${identifier(column.name)} = ${toStored(givenText(i), column)}`)
    .join(' and ')
}

export function storedColumns(table: StoredTable, columns: readonly DataColumn[]): StoredColumn[] {
  return columns.map(({ name }) => table.byName.get(name)!)
}
