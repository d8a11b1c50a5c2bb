import type { ColumnType } from '../values/contract.js'
import { DataSet } from './data-set.js'
import type {
  ColumnSchema,
  ColumnSchemaOf,
  LockSchema,
  QuerySchema,
  RelationSchema,
  Schema,
  TableSchema,
  UniqueSchema,
} from './schema.js'
import type { ColumnValues } from './shape.js'
import type { RowRule } from './validation-rules.js'

type StoredValues<Columns> = ColumnValues<{
  [C in keyof Columns as Columns[C] extends { expression: string } ? never : C]: Columns[C]
}>

type End<Columns> = {
  [Table in keyof Columns]: { readonly table: Table; readonly columns: readonly (keyof Columns[Table])[] }
}[keyof Columns]

/** Mapped over the names that are given, since one such as `constructor` would otherwise be typed as every object's own. */
type Named<Top, Option, Definition> = Option extends keyof Top
  ? { readonly [Name in keyof Top[Option]]: Definition }
  : Readonly<Record<string, Definition>>

type Link<Columns> = Omit<RelationSchema, 'parent' | 'child'> & {
  readonly parent: End<Columns>
  readonly child: End<Columns>
}

type CheckedColumn<Column> = Column extends { type: infer T extends ColumnType }
  ? ColumnType extends T
    ? ColumnSchema
    : ColumnSchemaOf<T>
  : ColumnSchemaOf<ColumnType>

interface CheckedTable<Columns> extends Omit<
  TableSchema,
  'columns' | 'primaryKey' | 'unique' | 'validate' | 'displayMember' | 'lockedWhen'
> {
  readonly columns: { readonly [C in keyof Columns]: CheckedColumn<Columns[C]> }
  readonly primaryKey?: readonly (keyof Columns)[]
  readonly unique?: readonly (
    | readonly (keyof Columns)[]
    | (Omit<UniqueSchema, 'columns'> & { readonly columns: readonly (keyof Columns)[] })
  )[]
  readonly validate?: RowRule<StoredValues<Columns>> | readonly RowRule<StoredValues<Columns>>[]
  readonly displayMember?: keyof Columns
  readonly lockedWhen?:
    string | (Omit<LockSchema, 'except'> & { readonly except?: readonly (keyof Columns)[] })
}

/** What a schema is checked against: each name in it, and the argument of each rule, is tied to its own tables and columns. */
interface Checked<Columns, Top> extends Omit<Schema, 'tables' | 'relations' | 'foreignKeys' | 'queries'> {
  readonly tables: {
    readonly [Table in keyof Columns]: unknown extends Columns[Table]
      ? TableSchema
      : CheckedTable<Columns[Table]>
  }
  readonly relations?: Named<Top, 'relations', Link<Columns>>
  readonly foreignKeys?: Named<Top, 'foreignKeys', Link<Columns>>
  readonly queries?: Named<Top, 'queries', Omit<QuerySchema, 'table'> & { readonly table: keyof Columns }>
}

/** Mapped down to each option, so that the parts of a schema are inferred before the functions among them are typed. */
type Parts<Top, Tables, Columns> = { readonly [Option in keyof Top]: Top[Option] } & {
  readonly tables: {
    readonly [Table in keyof Tables]: { readonly [Option in keyof Tables[Table]]: Tables[Table][Option] }
  }
} & {
  readonly tables: {
    readonly [Table in keyof Columns]: {
      readonly columns: {
        readonly [C in keyof Columns[Table]]: {
          readonly [Option in keyof Columns[Table][C]]: Columns[Table][C][Option]
        }
      }
    }
  }
}

/** The options of a definition that are known and sound. */
type Sound<Given, Model> = {
  readonly [
    Option in keyof Given as Given[Option] extends Model[Option & keyof Model] ? Option : never
  ]: Given[Option]
}

type SalvagedColumn<Column> = Column extends { type: infer T extends ColumnType }
  ? Sound<Column, ColumnSchemaOf<T>> & { readonly type: T }
  : { readonly type: 'object' }

/** The sound parts of a faulty schema. Using this type keeps one mistake from being reported at every use of the schema. */
type Salvaged<Top, Tables, Columns> = Sound<Top, Omit<Schema, 'tables'>> & {
  readonly tables: {
    readonly [Table in keyof Columns]: Sound<
      Tables[Table & keyof Tables],
      Pick<TableSchema, 'primaryKey'>
    > & {
      readonly columns: { readonly [C in keyof Columns[Table]]: SalvagedColumn<Columns[Table][C]> }
    }
  }
}

/** A schema whose row rules have no type yet. With one, their argument could not be typed by the table's columns. */
interface Outline extends Omit<Schema, 'tables'> {
  readonly tables: Readonly<Record<string, Omit<TableSchema, 'validate'> & { readonly validate?: unknown }>>
}

/** Checks a schema and keeps its exact type, from which the names and types of everything else are inferred. */
export function defineSchema<
  const S extends Outline,
  const Columns,
  const Tables = unknown,
  const Top = unknown,
  Never = never,
>(
  // Types are inferred from both branches, and the argument is checked against the first alone.
  schema: [Never] extends [never] ? NoInfer<Checked<Columns, Top>> : S & Parts<Top, Tables, Columns>,
): Outline extends S ? Salvaged<Top, Tables, Columns> : S
export function defineSchema(schema: Schema): Schema {
  // A fault shows where the schema is written, and not where it is first used.
  new DataSet(schema)
  return schema
}
