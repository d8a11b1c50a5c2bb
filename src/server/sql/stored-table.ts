import type { DataColumn, Rule, TableCore } from '../../data/contract.js'
import type { ColumnType } from '../../values/contract.js'
import { givenText, identifier, parameter, textArray, type TextRow } from './statement.js'
import type { TableFacts } from './table-facts.js'
import { asText, decode, encode, SQL_TYPES } from './values.js'

/** What the database says of a column. */
export interface ColumnFacts {
  /** The name in `pg_type` of its type, or of the type under its domain. */
  readonly typeName: string
  /** That type for a cast. It has no length, since a cast would cut text that an assignment refuses. */
  readonly cast: string
  /** The type as the table declares it, with its length or domain. */
  readonly fullType: string
  /** The type under any domain, with its length. */
  readonly baseType: string
  readonly notNull: boolean
  /** Whether it or its domain is `not null`. */
  readonly refusesNull: boolean
  readonly hasDefault: boolean
  readonly defaultSql: string | null
  /** The values of an enum. */
  readonly labels: readonly string[] | null
  /** Whether only the database may write it. */
  readonly generated: boolean
  /** Whether its collation holds different texts to be equal. */
  readonly looselyCollated: boolean
  /** The id of the sequence that numbers it. */
  readonly sequence: string | null
}

/** A declared column that the database has. */
export interface StoredColumn extends ColumnFacts {
  readonly name: string
  readonly type: ColumnType
  readonly declared: DataColumn
  /** Whether the database numbers it, so that a new row's value is a temporary key. */
  readonly isNumbered: boolean
  /** Whether it has a counter but is a foreign key, as a `serial` written for `int` is. The counter is not used. */
  readonly namesParent: boolean
  readonly isIndexed: boolean
}

/** What it takes to convert between a value and its type in the database. */
export type Typing = Pick<StoredColumn, 'type' | 'typeName' | 'cast'>

/** A foreign key as the database has it. The child may be a table that the schema lacks. */
export interface StoredForeignKey {
  readonly name: string
  readonly childTable: string
  readonly childIsDeclared: boolean
  readonly childColumns: readonly string[]
  readonly parentColumns: readonly string[]
  /** The id of the partition at either end, where the key is not on the whole table. */
  readonly childPart: string | undefined
  readonly parentPart: string | undefined
  readonly onDelete: Rule
  readonly onUpdate: Rule
}

/** A declared table that the database has. */
export interface StoredTable {
  readonly name: string
  /** Its quoted name, with its PostgreSQL schema. */
  readonly sql: string
  readonly core: TableCore
  readonly facts: TableFacts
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

/** A column as the table and its indexes have it. */
export const bare = (alias: string, { name }: { name: string }): string => `${alias}.${identifier(name)}`

/** A column's value in the SQL type of its declared type, whichever type the table really has. */
export function valueOf(
  alias: string,
  column: Typing & Pick<StoredColumn, 'name' | 'looselyCollated'>,
): string {
  const { type, typeName } = column
  const wanted = SQL_TYPES[type]
  const sql = bare(alias, column)
  if (column.looselyCollated) return `(${sql}::text collate "C")::${wanted}`
  if (typeName === wanted || (INTEGERS.includes(typeName) && INTEGERS.includes(wanted))) return sql
  if (type === 'object') return `to_jsonb(${sql})`
  if (typeName === 'timestamptz' && wanted !== 'text') return `(${sql} at time zone 'UTC')::${wanted}`
  if (type === 'dateTimeOffset') return `(${sql}::timestamp at time zone 'UTC')`
  if (type === 'boolean' && typeName !== 'text') return `${sql}::int4::bool`
  return `${sql}::${wanted}`
}

/**
 * Whether a column that is read as text equals one of some texts, in a form that its index serves. It is undefined
 * where the plain form does that, or must do.
 */
export function isAmongStored(
  alias: string,
  column: StoredColumn,
  texts: readonly string[],
): string | undefined {
  const { labels, typeName, cast, looselyCollated } = column
  // Only known values are cast, since any other would be an error. A `char(n)` is read without its padding.
  const fits = labels
    ? texts.every((text) => labels.includes(text))
    : typeName === 'bpchar' && !looselyCollated && texts.every((text) => !text.endsWith(' '))
  if (!fits || texts.length === 0) return undefined
  // The planner looks at the values, to tell a rare one from a common one, only when they are given one by one.
  const list = labels
    ? `array[${[...new Set(texts)].map((text) => `${parameter(text)}::${cast}`).join(', ')}]`
    : `${textArray(texts)}::${cast}[]`
  return `(${bare(alias, column)}::${cast} = any(${list}))`
}

/** Turns text from `encode` into the column's own type. */
export function toStored(text: string, { type, typeName, cast }: Typing): string {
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

const labels: string[] = []

/** What `selectList` calls a column. It is kept, since a name that is built for each cell is hashed for each. */
export const labelAt = (index: number): string => (labels[index] ??= `c${index}`)

/** Reads what `selectList` selected. */
export function cellsOf(row: TextRow, columns: readonly StoredColumn[]): Cells {
  const cells: Cells = new Map()
  columns.forEach((column, i) => cells.set(column, decode(column.type, row[labelAt(i)])))
  return cells
}

/** Some of a row's values, as a tuple for `givenTuples`. */
export function tupleOf(cells: Cells, columns: readonly StoredColumn[]): (string | null)[] {
  return columns.map((column) => encode(column.type, cells.get(column) ?? null))
}

/** Whether a row's columns are the first items of the given tuple, in a form that their index serves. */
export function equalsGiven(alias: string, columns: readonly StoredColumn[]): string {
  return columns
    .map((column, i) => `${bare(alias, column)} = ${toStored(givenText(i), column)}`)
    .join(' and ')
}

/** Whether the row `child` refers to the row `parent` through a foreign key. */
export function refersTo(key: StoredForeignKey, child: string, parent: string): string {
  const isIn = (alias: string, part: string | undefined): string[] =>
    part
      ? [`${alias}.tableoid in (select ${part}::oid union select relid from pg_partition_tree(${part}))`]
      : []
  return [
    ...key.childColumns.map(
      (name, i) => `${child}.${identifier(name)} = ${parent}.${identifier(key.parentColumns[i]!)}`,
    ),
    ...isIn(child, key.childPart),
    ...isIn(parent, key.parentPart),
  ].join(' and ')
}

export function storedColumns(table: StoredTable, columns: readonly DataColumn[]): StoredColumn[] {
  return columns.map(({ name }) => table.byName.get(name)!)
}
