import type { ColumnType, InputOf, ValueTypes } from '../values/contract.js'
import type { ColumnRule, RowRule } from './validation-rules.js'
import type { ColumnXml, RelationXml, SetXml, TableXml } from './xml-options.js'

/** What happens to child rows when their parent is deleted or its key changes. `none` refuses the change. */
export type Rule = 'cascade' | 'setNull' | 'setDefault' | 'none'

/** Whether accepting or rejecting a parent row does the same to its children. */
export type AcceptRejectRule = 'cascade' | 'none'

/** The application's own notes on a schema object. */
export type ExtendedProperties = Record<string, unknown>

/** When saved rows may not change. */
export interface LockSchema {
  /** An expression over the saved values of the row and of those related to it. */
  readonly when: string
  /** Tells the user why. */
  readonly message?: string
  /** On a table: the columns that stay open. */
  readonly except?: readonly string[]
}

/** One of the values that a column allows. */
export interface Choice<Value = unknown> {
  /** What is stored. */
  readonly value: Value
  /** What controls show for it. */
  readonly text: string
}

export interface ColumnSchemaOf<T extends ColumnType> {
  /** What kind of value the column holds. */
  readonly type: T
  /** Defaults to true, except in a primary key. */
  readonly allowNull?: boolean
  /** What a new row starts with. A function is called for each new row, except in an `object` column. */
  readonly defaultValue?: InputOf<T> | null | (() => InputOf<T> | null)
  /** The database supplies the value if a new row leaves it out. Until then a key holds a temporary one. */
  readonly generated?: boolean
  /** For large values: a server sends it only when it is asked for, as by `loadValues`. */
  readonly lazy?: boolean
  /** The only values that it takes. Controls offer them as a list. */
  readonly choices?: readonly (InputOf<T> | Choice<InputOf<T>>)[]
  /** Refuses changes to this column in the rows whose saved values meet an expression. */
  readonly lockedWhen?: string | Omit<LockSchema, 'except'>
  /** Numbers new rows. Count down from -1 where a database assigns the real keys. */
  readonly autoIncrement?: { readonly seed: number; readonly step: number }
  /** Refuses assignments once the row is in its table. */
  readonly readOnly?: boolean
  /** Requires the value to differ in every row. */
  readonly unique?: boolean
  /** The most characters that a text may have. */
  readonly maxLength?: number
  /** The most digits that a decimal may have. */
  readonly precision?: number
  /** The decimal places that a decimal is rounded to, half away from zero. */
  readonly scale?: number
  /** Makes this a computed column. */
  readonly expression?: string
  /** The label that controls show. */
  readonly caption?: string
  /** Compares text exactly, as PostgreSQL does, where ADO.NET ignores case and trailing spaces. `maxLength` then counts an emoji once. */
  readonly exact?: boolean
  /** Checks each value but null when its row is committed. */
  readonly validate?: ColumnRule<ValueTypes[T]> | readonly ColumnRule<ValueTypes[T]>[]
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties?: ExtendedProperties
  /** How it appears in XML. */
  readonly xml?: ColumnXml
}

/** The definition of a column. */
export type ColumnSchema = { [T in ColumnType]: ColumnSchemaOf<T> }[ColumnType]

/** The definition of a unique constraint. */
export interface UniqueSchema {
  /** One is made up if this is left out. */
  readonly name?: string
  /** The columns whose values, taken together, differ in every row. */
  readonly columns: readonly string[]
  /** Lets any number of rows hold null, as PostgreSQL does, where ADO.NET allows one. */
  readonly distinctNulls?: boolean
}

/** The definition of a table. */
export interface TableSchema {
  /** The columns by name, in order. */
  readonly columns: Readonly<Record<string, ColumnSchema>>
  /** The columns that identify a row. Saving and `find` need them. */
  readonly primaryKey?: readonly string[]
  /** Further sets of columns that differ in every row. */
  readonly unique?: readonly (readonly string[] | UniqueSchema)[]
  /** Checks a row's values together when it is committed. */
  readonly validate?: RowRule<Record<string, unknown>> | readonly RowRule<Record<string, unknown>>[]
  /** Refuses changes to the rows whose saved values meet an expression, and new rows under such a parent. */
  readonly lockedWhen?: string | LockSchema
  /** The column that names a row in lookups, errors, conflicts and prompts. */
  readonly displayMember?: string
  /** The label that controls show. It defaults to the name. */
  readonly caption?: string
  /** Defaults to the data set's setting. */
  readonly caseSensitive?: boolean
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties?: ExtendedProperties
  /** How it appears in XML. */
  readonly xml?: TableXml
}

/** One end of a relation. */
export interface RelationEnd {
  /** The table's name. */
  readonly table: string
  /** The columns' names, in the same order at both ends. */
  readonly columns: readonly string[]
}

/** The definition of a foreign key. Both rules default to `cascade`. */
export interface ForeignKeySchema {
  /** The table and columns that hold the key. */
  readonly parent: RelationEnd
  /** The table and columns that refer to it. */
  readonly child: RelationEnd
  /** What deleting a parent does to its children. The default is `cascade`. */
  readonly onDelete?: Rule
  /** What changing a parent's key does to its children. The default is `cascade`. */
  readonly onUpdate?: Rule
  /** Whether accepting or rejecting a parent does the same to its children. The default is `none`. */
  readonly onAcceptReject?: AcceptRejectRule
}

/** The definition of a relation. */
export interface RelationSchema extends ForeignKeySchema {
  /** False makes a relation for navigation alone, with no foreign key. */
  readonly constraint?: boolean
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties?: ExtendedProperties
  /** How it appears in XML. */
  readonly xml?: RelationXml
}

/** The definition of a value that a query or a command takes or gives. */
export interface ParameterSchema extends Pick<ColumnSchema, 'type' | 'maxLength' | 'precision' | 'scale'> {
  /** Whether it may be null or left out. The default is false. */
  readonly allowNull?: boolean
}

/** The definition of a query, whose SQL the server has. */
export interface QuerySchema {
  /** The table whose rows it gives. */
  readonly table: string
  /** Its parameters by name. */
  readonly parameters?: Readonly<Record<string, ParameterSchema>>
}

/** The definition of a command, whose code the server has. */
export interface CommandSchema {
  /** Its parameters by name. */
  readonly parameters?: Readonly<Record<string, ParameterSchema>>
  /** What it gives, if anything. */
  readonly returns?: ParameterSchema
}

/** The definition of a data set. */
export interface Schema {
  /** The data set's name. The default is `NewDataSet`. */
  readonly name?: string
  /** The tables by name. */
  readonly tables: Readonly<Record<string, TableSchema>>
  /** The relations by name. Each brings a foreign key unless it says otherwise. */
  readonly relations?: Readonly<Record<string, RelationSchema>>
  /** Foreign keys that have no relation to navigate by. */
  readonly foreignKeys?: Readonly<Record<string, ForeignKeySchema>>
  /** The server's named queries. */
  readonly queries?: Readonly<Record<string, QuerySchema>>
  /** The server's commands. None may have a table's name. */
  readonly commands?: Readonly<Record<string, CommandSchema>>
  /** The locale that orders text. Defaults to `en-US`, so that browser and server agree. */
  readonly locale?: string
  /** Whether keys, filters and sorts tell upper case from lower. The default is false. */
  readonly caseSensitive?: boolean
  /** The application's own notes. Copies, JSON and XSD keep them. */
  readonly extendedProperties?: ExtendedProperties
  /** How it appears in XML. */
  readonly xml?: SetXml
}
