import type { ColumnType, InputOf, ValueTypes } from '../values/column-type.js'
import type { ColumnRule, RowRule } from './validation-rules.js'
import type { ColumnXml, RelationXml, SetXml, TableXml } from './xml-options.js'

/** What happens to child rows when their parent is deleted or its key changes. `none` refuses the change. */
export type Rule = 'cascade' | 'setNull' | 'setDefault' | 'none'

/** Whether accepting or rejecting a parent row does the same to its children. */
export type AcceptRejectRule = 'cascade' | 'none'

/** The application's own notes on a schema object. */
export type ExtendedProperties = Record<string, unknown>

export interface ColumnSchemaOf<T extends ColumnType> {
  readonly type: T
  /** Defaults to true, except in a primary key. */
  readonly allowNull?: boolean
  readonly defaultValue?: InputOf<T> | null
  /** Numbers new rows. Count down from -1 where a database assigns the real keys. */
  readonly autoIncrement?: { readonly seed: number; readonly step: number }
  /** Refuses assignments once the row is in its table. */
  readonly readOnly?: boolean
  readonly unique?: boolean
  readonly maxLength?: number
  /** The most digits that a decimal may have. */
  readonly precision?: number
  /** The decimal places that a decimal is rounded to, half away from zero. */
  readonly scale?: number
  /** Makes this a computed column. */
  readonly expression?: string
  /** The label that controls show. */
  readonly caption?: string
  /** Compares text exactly, as PostgreSQL does, where ADO.NET ignores case and trailing spaces. */
  readonly exact?: boolean
  /** Checks each value but null when its row is committed. */
  readonly validate?: ColumnRule<ValueTypes[T]> | readonly ColumnRule<ValueTypes[T]>[]
  readonly extendedProperties?: ExtendedProperties
  readonly xml?: ColumnXml
}

/** The definition of a column. */
export type ColumnSchema = { [T in ColumnType]: ColumnSchemaOf<T> }[ColumnType]

/** The definition of a unique constraint. */
export interface UniqueSchema {
  readonly name?: string
  readonly columns: readonly string[]
  /** Lets any number of rows hold null, as PostgreSQL does, where ADO.NET allows one. */
  readonly distinctNulls?: boolean
}

/** The definition of a table. */
export interface TableSchema {
  readonly columns: Readonly<Record<string, ColumnSchema>>
  readonly primaryKey?: readonly string[]
  readonly unique?: readonly (readonly string[] | UniqueSchema)[]
  /** Checks a row's values together when it is committed. */
  readonly validate?: RowRule<Record<string, unknown>> | readonly RowRule<Record<string, unknown>>[]
  readonly caption?: string
  /** Defaults to the data set's setting. */
  readonly caseSensitive?: boolean
  readonly extendedProperties?: ExtendedProperties
  readonly xml?: TableXml
}

/** One end of a relation. */
export interface RelationEnd {
  readonly table: string
  readonly columns: readonly string[]
}

/** The definition of a foreign key. Both rules default to `cascade`. */
export interface ForeignKeySchema {
  readonly parent: RelationEnd
  readonly child: RelationEnd
  readonly onDelete?: Rule
  readonly onUpdate?: Rule
  readonly onAcceptReject?: AcceptRejectRule
}

/** The definition of a relation. */
export interface RelationSchema extends ForeignKeySchema {
  /** False makes a relation for navigation alone, with no foreign key. */
  readonly constraint?: boolean
  readonly extendedProperties?: ExtendedProperties
  readonly xml?: RelationXml
}

/** The definition of a data set. */
export interface Schema {
  readonly name?: string
  readonly tables: Readonly<Record<string, TableSchema>>
  readonly relations?: Readonly<Record<string, RelationSchema>>
  /** Foreign keys that have no relation to navigate by. */
  readonly foreignKeys?: Readonly<Record<string, ForeignKeySchema>>
  /** The locale that orders text. Defaults to `en-US`, so that browser and server agree. */
  readonly locale?: string
  readonly caseSensitive?: boolean
  readonly extendedProperties?: ExtendedProperties
  readonly xml?: SetXml
}
