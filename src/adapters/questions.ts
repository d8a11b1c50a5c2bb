// What an adapter asks its server besides rows.
import { cellsOf, type DataRow, GrantedRights, keyCells, rowFrom, valuesIn } from '../data/contract.js'
import type { Connection } from './connection.js'
import { includesFrom } from './fill/queries.js'
import { unsupported } from './transport-error.js'
import type { RowHistoryPage } from './transport.js'

/** What to read of a row's history. */
export interface HistoryOptions<Relation extends string = string> {
  /** Relations whose children's changes are wanted too. */
  readonly include?: readonly Relation[]
  /** The most changes to read. The handler's default is 100. */
  readonly limit?: number
  /** Cancels the request. */
  readonly signal?: AbortSignal
}

export async function readHistory(
  connection: Connection,
  row: DataRow,
  { include = [], limit, signal }: HistoryOptions,
): Promise<RowHistoryPage> {
  const table = row.table.core
  const key = table.primaryKey?.key
  if (!key)
    throw table.error('MissingPrimaryKey', `${table.name} has no primary key, so its rows have no history.`)
  const relations = includesFrom(
    table,
    include.map((relation) => ({ relation, to: 'children' as const })),
  )
  if (!connection.transport.history) throw unsupported("history, so it cannot read a row's", table.name)
  const saved = cellsOf(row, 'original')
  if (!saved) return { entries: [], hasMore: false }
  const query = {
    table: table.name,
    key: rowFrom(table, keyCells(key, valuesIn(key, saved))),
    include: relations.map(({ relation }) => relation),
    limit,
  }
  return connection.call((transport, context) => transport.history!(query, context), signal)
}

/** Asks for the caller's grants. Of several calls at once, the last one counts. */
export class GrantLoader {
  private calls = 0

  constructor(private readonly connection: Connection) {}

  /** Gives the commands that the caller may run. */
  async load(signal: AbortSignal | undefined): Promise<readonly string[]> {
    const { connection } = this
    const { set } = connection
    if (!connection.transport.grants) throw unsupported('grants to load')
    const call = ++this.calls
    const {
      tables,
      commands,
      fillsBlanks = false,
    } = await connection.call((transport, context) => transport.grants!(context), signal)
    if (call === this.calls) {
      set.rights = new GrantedRights(tables, fillsBlanks)
      set.log.touch()
    }
    return commands
  }
}
