import { adoptTables, type DataSet, type SetCore, type TableCore } from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import { throwIfCancelled, unsupported } from '../transport-error.js'
import type { Include } from '../transport.js'
import { endsOf, type IncludeOption, includesFrom } from './queries.js'

function describe(
  connection: Connection,
  tables: readonly string[] | undefined,
  signal: AbortSignal | undefined,
): Promise<DataSet> {
  if (!connection.transport.describe)
    throw unsupported(
      `way to describe ${tables?.[0] ?? 'its tables'}, so the data set needs a schema`,
      tables?.[0],
    )
  return connection.call((transport, context) => transport.describe!(tables, context), signal)
}

function tablesReached(table: TableCore, includes: readonly Include[]): TableCore[] {
  return [table, ...includes.flatMap((each) => tablesReached(endsOf(table, each).far.table, each.include))]
}

/** Whether a data set that was made with no schema has yet to take what a fill names. */
export function lacksTables(set: SetCore, name: string, include: readonly IncludeOption[] = []): boolean {
  const lacks = (option: IncludeOption): boolean =>
    typeof option === 'string'
      ? !set.relations.find(option)
      : lacks(option.relation) || Boolean(option.include?.some(lacks))
  return (
    set.adopted !== undefined &&
    (!set.tables.find(name) || (set.adopted.size > 0 && Array.isArray(include) && include.some(lacks)))
  )
}

/** Takes a table from the server, with those that a fill of it includes. */
export async function fillTable(
  connection: Connection,
  name: string,
  include: readonly IncludeOption[] = [],
  signal?: AbortSignal,
): Promise<void> {
  const { core } = await describe(connection, [name], signal)
  throwIfCancelled(signal)
  const table = core.tables.find(name)
  if (!table)
    throw new RowbindError('Argument', `The server has no table '${name}' that you may read.`, {
      table: name,
    })
  adoptTables(connection.set, core, tablesReached(table, includesFrom(table, include)))
}

export async function fillSchema(connection: Connection, signal: AbortSignal | undefined): Promise<void> {
  if (!connection.set.adopted)
    throw new RowbindError(
      'InvalidOperation',
      'This data set was made from a schema, so it takes none from a server.',
    )
  const { core } = await describe(connection, undefined, signal)
  throwIfCancelled(signal)
  adoptTables(connection.set, core, core.tables.items)
}

/** Takes the server's commands, and no table. */
export async function fillCommands(connection: Connection, signal: AbortSignal | undefined): Promise<void> {
  if (connection.transport.describe)
    adoptTables(connection.set, (await describe(connection, [], signal)).core, [])
}
