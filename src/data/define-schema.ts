import { DataSet } from './data-set.js'
import type { RelationSchema, Schema, TableSchema, UniqueSchema } from './schema.js'
import type { ColumnValues } from './shape.js'
import type { RowRule } from './validation-rules.js'

type StoredValues<Columns> = ColumnValues<{
  [C in keyof Columns as Columns[C] extends { expression: string } ? never : C]: Columns[C]
}>

type End<Columns> = {
  [Table in keyof Columns]: { readonly table: Table; readonly columns: readonly (keyof Columns[Table])[] }
}[keyof Columns]

type Links<Columns> = Readonly<
  Record<
    string,
    Omit<RelationSchema, 'parent' | 'child'> & { readonly parent: End<Columns>; readonly child: End<Columns> }
  >
>

/** Ties the names in keys and relations, and the argument of row rules, to each table's own columns. */
interface CrossChecked<Columns> {
  readonly tables: {
    readonly [Table in keyof Columns]: {
      // Mapped down to each option, so that columns are inferred before the functions among them are typed.
      readonly columns: {
        readonly [C in keyof Columns[Table]]: {
          readonly [Option in keyof Columns[Table][C]]: Columns[Table][C][Option]
        }
      }
      readonly primaryKey?: readonly NoInfer<keyof Columns[Table]>[]
      readonly unique?: readonly NoInfer<
        | readonly (keyof Columns[Table])[]
        | (Omit<UniqueSchema, 'columns'> & { readonly columns: readonly (keyof Columns[Table])[] })
      >[]
      readonly validate?: NoInfer<
        RowRule<StoredValues<Columns[Table]>> | readonly RowRule<StoredValues<Columns[Table]>>[]
      >
    }
  }
  readonly relations?: NoInfer<Links<Columns>>
  readonly foreignKeys?: NoInfer<Links<Columns>>
}

/** A schema whose row rules have no type yet. With one, their argument could not be typed by the table's columns. */
interface Outline extends Omit<Schema, 'tables'> {
  readonly tables: Readonly<Record<string, Omit<TableSchema, 'validate'> & { readonly validate?: unknown }>>
}

/** Checks a schema and keeps its exact type, from which the names and types of everything else are inferred. */
export function defineSchema<const S extends Outline, const Columns>(schema: S & CrossChecked<Columns>): S {
  // A fault shows where the schema is written, and not where it is first used.
  new DataSet(schema as Schema)
  return schema
}
