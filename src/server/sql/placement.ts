import type { Kysely, TableNode } from 'kysely'
import type { SetCore } from '../../data/contract.js'
import { RowbindError, suggest } from '../../values/contract.js'
import type { Placement, TableOptions } from './catalog.js'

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
  return { databaseSchema: options.databaseSchema ?? schemaOf(db), tables }
}
