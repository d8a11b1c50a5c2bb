// The requests that bring no rows into the data set.
import type { TableCore, TableRights } from '../../data/contract.js'
import {
  GRANTS_PATH,
  type GrantsRequest,
  type GrantsResponse,
  GROUPS_PATH,
  type GroupsRequest,
  type GroupsResponse,
  HISTORY_PATH,
  type HistoryRequest,
  type HistoryResponse,
  PROTOCOL_VERSION,
  type WireHistoryEntry,
  type WireRights,
  type WireRow,
} from '../../protocol/contract.js'
import { RowbindError, valueFromJson } from '../../values/contract.js'
import type {
  Grouping,
  RowHistoryEntry,
  RowHistoryPage,
  HistoryQuery,
  RowGroup,
  TransportContext,
  TransportGrants,
  TransportQuery,
} from '../transport.js'
import type { HttpClient } from './http-client.js'
import { errorAt, selectionOf } from './query-messages.js'
import type { ServerNames } from './server-names.js'

/** What could not be read in the data set's terms is left out. */
function orElse<T>(read: () => T, otherwise: T): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof RowbindError) return otherwise
    throw error
  }
}

export class Questions {
  constructor(
    private readonly http: HttpClient,
    private readonly names: ServerNames,
  ) {}

  async groups(
    query: TransportQuery,
    { by, totals }: Required<Grouping>,
    context: TransportContext,
  ): Promise<RowGroup[]> {
    const { names } = this
    const table = context.dataSet.core.tables.require(query.table)
    const request: GroupsRequest = {
      ...selectionOf(names, table, query, totals),
      by: by.map((name) => names.field(table, name)),
      limit: query.limit,
    }
    const { keyTypes, totalTypes, groups } = await this.ask<GroupsResponse>(
      GROUPS_PATH,
      request,
      'groups',
      `groups of ${table.name}`,
      context,
    )
    return groups.map(({ key, count, totals }) => ({
      key: keyTypes.map((type, i) => valueFromJson(type, key[i])),
      count,
      totals: totalTypes.map((type, i) => valueFromJson(type, totals[i])),
    }))
  }

  async grants(context: TransportContext): Promise<TransportGrants> {
    const { names } = this
    const { tables, adopted } = context.dataSet.core
    const request: GrantsRequest = {
      protocol: PROTOCOL_VERSION,
      tables: tables.items.map((table) => names.table(table)),
    }
    const answer = await this.ask<GrantsResponse>(GRANTS_PATH, request, 'tables', 'grants', context)
    const rights = answer.tables.flatMap((given) => {
      const own = tables.items.filter((table) => names.table(table) === given.table)
      // A data set with no schema may take this table later.
      return own.length === 0 && adopted ? given : own.map((table) => this.rightsIn(table, given))
    })
    return { ...answer, tables: rights }
  }

  async history(
    { table: name, key, include, limit }: HistoryQuery,
    context: TransportContext,
  ): Promise<RowHistoryPage> {
    const { names } = this
    const { tables, relations } = context.dataSet.core
    const table = tables.require(name)
    const request: HistoryRequest = {
      protocol: PROTOCOL_VERSION,
      table: names.table(table),
      key: names.wireRow(table, key, Object.keys(key)),
      include: include.map((relation) => names.relation(relation)),
      limit,
    }
    const { entries, hasMore } = await this.ask<HistoryResponse>(
      HISTORY_PATH,
      request,
      'entries',
      "a row's history",
      context,
    )
    const owners = [table, ...include.map((relation) => relations.require(relation).childKey.table)]
    return {
      entries: entries.flatMap((entry) => {
        const owner = owners.find((each) => names.table(each) === entry.table)
        return owner ? this.entryIn(owner, entry) : []
      }),
      hasMore,
    }
  }

  private rightsIn(table: TableCore, given: WireRights): TableRights {
    const { names } = this
    const rightOf = (right: boolean | string): boolean | string =>
      typeof right === 'string' ? orElse<string | true>(() => names.ownFilter(table, right), true) : right
    const columns = names.columnsOf(table)
    return {
      table: table.name,
      insert: rightOf(given.insert),
      update: rightOf(given.update),
      delete: rightOf(given.delete),
      writable: given.writable.flatMap((name) => columns.get(name)?.name ?? []),
    }
  }

  private entryIn(
    table: TableCore,
    { op, command, caller, time, ...entry }: WireHistoryEntry,
  ): RowHistoryEntry {
    const byName = this.names.columnsOf(table)
    const known = (names: readonly string[]): string[] => names.filter((name) => byName.has(name))
    // The column may have had another type then.
    const valueIn = (row: WireRow, name: string): unknown =>
      Object.hasOwn(row, name)
        ? orElse(() => valueFromJson(byName.get(name)!.type, row[name]), undefined)
        : undefined
    return {
      table: table.name,
      key: Object.fromEntries(
        known(Object.keys(entry.key)).map((name) => [byName.get(name)!.name, valueIn(entry.key, name)]),
      ),
      ...{ op, ...(command && { command }), caller, time },
      changes: known(entry.columns).map((name) => ({
        column: byName.get(name)!.name,
        before: valueIn(entry.before, name),
        after: valueIn(entry.after, name),
      })),
    }
  }

  /** `list` is a member that every true answer has. */
  private async ask<Answer>(
    path: string,
    request: object,
    list: keyof Answer,
    purpose: string,
    { signal }: TransportContext,
  ): Promise<Answer> {
    const reply = await this.http.send({ method: 'POST', path, body: JSON.stringify(request), signal })
    const answer = reply.json as Answer | undefined
    if (reply.ok && Array.isArray(answer?.[list])) return answer!
    throw errorAt(path, reply, purpose)
  }
}
