import type { Kysely, TableNode } from 'kysely'
import type { SetCore } from '../../data/contract.js'
import { RowbindError, suggest } from '../../values/contract.js'
import { identifier } from './statement.js'
import type { Address } from './table-facts.js'

/** How one table is kept. */
export interface TableOptions {
  /** The PostgreSQL schema that holds it, where that differs from the other tables'. */
  readonly databaseSchema?: string
  /** Its name in the database, where that differs from its name in the schema. */
  readonly databaseName?: string
  /** A column that changes with every update. The server counts an integer up; a trigger must keep any other. */
  readonly versionColumn?: string
}

export interface Placement {
  readonly databaseSchema: string | undefined
  readonly tables: ReadonlyMap<string, TableOptions | undefined>
}

export function addressOf(name: string, { tables, databaseSchema }: Placement): Address {
  const options = tables.get(name)
  return { schema: options?.databaseSchema ?? databaseSchema, name: options?.databaseName ?? name }
}

export function tableSql(table: string, placement: Placement): string {
  const { schema, name } = addressOf(table, placement)
  return identifier(schema, name)
}

const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)

export interface PlacementOptions {
  /** The PostgreSQL schema that holds the tables. */
  readonly databaseSchema?: string | undefined
  /** Settings for single tables, by name. */
  readonly tables?: Readonly<Record<string, TableOptions | undefined>> | undefined
}

/** The schema that `db.withSchema` has set, if any. */
function schemaOf(db: Kysely<unknown>): string | undefined {
  const query = (db as Kysely<{ any: object }>).selectFrom('any').toOperationNode()
  return (query.from?.froms[0] as TableNode | undefined)?.table.schema?.name
}

/** A generated schema says where its tables came from. `stated` goes before that. */
export function notedPlacement(set: SetCore, stated: Placement['tables'] = new Map()): Placement['tables'] {
  const tables = new Map(stated)
  for (const { name, face } of set.tables.items) {
    const [given, noted] = [tables.get(name), face.extendedProperties]
    tables.set(name, {
      ...given,
      databaseSchema: given?.databaseSchema ?? textOf(noted.databaseSchema),
      databaseName: given?.databaseName ?? textOf(noted.databaseName),
    })
  }
  return tables
}

/** Checks where the tables are said to be. */
export function placementOf(db: Kysely<unknown>, set: SetCore, options: PlacementOptions): Placement {
  if (typeof db?.selectFrom !== 'function')
    throw new RowbindError('Argument', 'db must be a Kysely instance, such as `await openDatabase(…)` gives.')
  const tables = new Map(Object.entries(options.tables ?? {}))
  for (const [name, { versionColumn } = {}] of tables) {
    const table = set.tables.exactly(name)
    if (!table) {
      const nearest = suggest(
        name,
        set.tables.items.map((other) => other.name),
      )
      throw new RowbindError(
        'Argument',
        `The option tables names '${name}', which the schema lacks.${nearest}`,
      )
    }
    if (versionColumn === undefined) continue
    const column = table.columns.exactly(versionColumn)
    if (!column || column.isComputed || table.primaryKey?.columns.includes(column)) {
      throw table.error(
        'Argument',
        `The version column '${versionColumn}' must be a stored column of ${name}, outside its key.`,
      )
    }
  }
  return { databaseSchema: options.databaseSchema ?? schemaOf(db), tables: notedPlacement(set, tables) }
}
