import {
  changedRows,
  type DataRelation,
  forgetLazyValues,
  keysWithChildrenAsked,
  RollCall,
  type TableCore,
  type Taken,
} from '../../data/contract.js'
import type { Connection } from '../connection.js'
import type { Include, TransportQuery } from '../transport.js'
import { updateComputed } from './computed-values.js'
import type { FillCall } from './filler.js'
import { reloadLazyValues } from './load-values.js'
import { endsOf, queriesMatching } from './queries.js'
import { type FindCall, hasChangeableKey, type RowFinder } from './row-finder.js'

/** A search box fills at each keystroke, so only the latest fills of each table are repeated. */
const REMEMBERED_FILLS = 10

/** What is to come along with a relation's children. */
type IncludesWith = (relation: DataRelation) => Include[]

/** Brings what is loaded up to date. */
export class Refresher {
  constructor(
    private readonly connection: Connection,
    private readonly finder: RowFinder,
  ) {}

  remember(table: TableCore, query: TransportQuery): void {
    const queries = table.coverage.fills
    const name = JSON.stringify(query, (_, value: unknown) =>
      typeof value === 'bigint' ? `${value}` : value,
    )
    queries.delete(name)
    queries.set(name, query)
    if (queries.size > REMEMBERED_FILLS) queries.delete(queries.keys().next().value!)
  }

  forget(table: TableCore): void {
    table.coverage.fills.clear()
  }

  fillsOf(table: TableCore): TransportQuery[] {
    return [...table.coverage.fills.values()] as TransportQuery[]
  }

  /** A fill removes no row. But one of a whole table shows which rows have left their keys, and may have come twice. */
  async fill(table: TableCore, query: TransportQuery, call: FillCall): Promise<number> {
    const { filler } = this.finder
    const before = table.face.rows.count
    const canTell = before > 0 && !query.source && isWholeTable(query) && this.connection.transport.trace
    if (!canTell || !hasChangeableKey(table)) return filler.fill(query, call)
    const { count, rollCall } = await filler.refill(table, query, call)
    if (table.face.rows.count > before)
      // The fill itself has succeeded, and the next refresh makes up for this.
      await this.finder.followMoves(rollCall.missing(), { signal: call.signal }).catch(() => {})
    return count
  }

  /** Refreshes one table and those that its fills included, or else every table that came from the server. */
  async refresh(only: TableCore | undefined, call: FindCall, includesWith?: IncludesWith): Promise<void> {
    const { set, journal } = this.connection
    const { finder } = this
    const tables = new Set(only ? [only] : set.tables.items.filter(({ coverage }) => coverage.isOnServer))
    const queries = [...tables].flatMap((table) => this.fillsOf(table))
    for (const { table, include } of queries) addIncluded(set.tables.require(table), include ?? [], tables)
    const rollCalls = new Map([...tables].map((table) => [table, new RollCall(table)]))
    const onRows = (taken: Taken): void => rollCalls.get(taken.table)?.answer(taken)
    const moment = set.serverValues?.now()
    await journal.reads.during(async (read) => {
      for (const query of queries) await finder.filler.fill(query, { ...call, onRows })
      for (const table of tables) {
        if (!includesWith && this.fillsOf(table).some(isWholeTable)) continue
        for (const query of childQueries(table, includesWith))
          await finder.filler.fill(query, { ...call, onRows })
      }
      // What came back under a changed row's key may be another row, and then its own may have come as a new one.
      const changed = [...tables].flatMap((table) => (journal.held.isEmpty ? [] : changedRows(table)))
      await finder.trace(
        changed.filter((row) => journal.held.changeTo(row) === 'changed'),
        { ...call, rekeyed: undefined },
      )
      // A row that did not come back may only have left a filter or a page, so the server is asked for it by key.
      const missing = [...rollCalls.values()].flatMap((rollCall) => rollCall.missing())
      const gone = await finder.update(missing, { ...call, rekeyed: new Set() })
      await finder.drop(
        [...gone, ...missing.filter(({ table }) => table.primaryKey.length === 0)],
        read,
        call,
      )
    })
    for (const table of tables) {
      if (!call.isUnasked) await reloadLazyValues(finder.filler, table, call)
      else if (table.columns.items.some(({ lazy }) => lazy)) forgetLazyValues(table, table.face.rows)
    }
    set.serverValues?.doubt((table, read) => [table, ...read].some((each) => tables.has(each)), moment)
    await updateComputed(this.connection, call.signal)
  }
}

function isWholeTable({ filter, match, offset, limit, columns }: TransportQuery): boolean {
  return !filter && !match && !offset && limit === undefined && !columns
}

function addIncluded(table: TableCore, includes: readonly Include[], tables: Set<TableCore>): void {
  for (const include of includes) {
    const { far } = endsOf(table, include)
    tables.add(far.table)
    addIncluded(far.table, include.include, tables)
  }
}

/** Parents whose children count as loaded must get the children that others have added. */
function childQueries(table: TableCore, includesWith: IncludesWith | undefined): TransportQuery[] {
  return table.parentRelations.flatMap((relation) =>
    queriesMatching(relation.childKey, keysWithChildrenAsked(relation), {
      include: includesWith?.(relation),
    }),
  )
}
