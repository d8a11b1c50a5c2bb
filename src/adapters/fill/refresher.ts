import { coverageOf } from '../../binding/contract.js'
import { NONE, SLOT } from '../../data/bulk.js'
import type { DataRelation, TableCore } from '../../data/contract.js'
import type { Connection } from '../connection.js'
import { unloadedColumns } from '../merge/loaded-columns.js'
import { cellsOf, entryOf, storedColumns } from '../merge/records.js'
import { reconcile } from '../merge/rewrite.js'
import type { Include, TransportQuery } from '../transport.js'
import { dropRows } from './drop-rows.js'
import type { FillCall, Filler } from './filler.js'
import type { HeldRowWatcher } from './merge-page.js'
import type { Read } from './open-reads.js'
import { endsOf, queriesMatching } from './queries.js'

/** A search box fills at each keystroke, so only the latest fills of each table are repeated. */
const REMEMBERED_FILLS = 10

/** What is to come along with a relation's children. */
type IncludesWith = (relation: DataRelation) => Include[]

/** Brings what is loaded up to date. */
export class Refresher {
  private readonly fills = new Map<TableCore, Map<string, TransportQuery>>()

  constructor(
    private readonly connection: Connection,
    private readonly filler: Filler,
  ) {}

  remember(table: TableCore, query: TransportQuery): void {
    const queries = entryOf(this.fills, table, () => {
      table.events.on('tableCleared', () => queries.clear())
      return new Map()
    })
    const name = JSON.stringify(query, (_, value: unknown) =>
      typeof value === 'bigint' ? `${value}` : value,
    )
    queries.delete(name)
    queries.set(name, query)
    if (queries.size > REMEMBERED_FILLS) queries.delete(queries.keys().next().value!)
  }

  fillsOf(table: TableCore): TransportQuery[] {
    return [...(this.fills.get(table)?.values() ?? [])]
  }

  /** Refreshes one table and those that its fills included, or else every table that came from the server. */
  async refresh(
    only: TableCore | undefined,
    signal: AbortSignal | undefined,
    watcher?: HeldRowWatcher,
    includesWith?: IncludesWith,
  ): Promise<void> {
    const { set } = this.connection
    const { reads, savedTables } = this.connection.traffic
    const isOnServer = (table: TableCore): boolean =>
      coverageOf(table).extent !== 'local' || savedTables.has(table)
    const tables = new Set(only ? [only] : set.tables.items.filter(isOnServer))
    const queries = [...tables].flatMap((table) => this.fillsOf(table))
    for (const { table, include } of queries) addIncluded(set.tables.require(table), include ?? [], tables)
    const doubts = new Map([...tables].map((table) => [table, new Unconfirmed(table)]))
    const call: FillCall = { signal, watcher, onRows: (table, slots) => doubts.get(table)?.confirm(slots) }
    const run = async (list: readonly TransportQuery[]): Promise<void> => {
      for (const query of list) await this.filler.fill(query, call)
    }
    const read = reads.open()
    try {
      await run(queries)
      for (const table of tables) await run(childQueries(table, includesWith))
      // A row that did not come back may only have left a filter or a page, so the server is asked for it by key.
      for (const unconfirmed of doubts.values()) await run(unconfirmed.queries())
      reconcile(set, () => {
        for (const [table, unconfirmed] of doubts)
          dropRows(table, unconfirmed.gone(read), this.connection.traffic.sent, watcher)
      })
    } finally {
      reads.close(read)
    }
  }
}

/** The rows that a table held when a refresh began, and that the server has not sent since. */
export class Unconfirmed {
  private readonly slots: Set<number>
  private readonly start: number

  constructor(
    private readonly table: TableCore,
    slots = table.rows.order.toArray() as Iterable<number>,
  ) {
    const { rows } = table
    this.slots = new Set([...slots].filter((slot) => rows.original[slot] !== NONE))
    this.start = rows.nextSequence()
  }

  confirm(slots: readonly number[]): void {
    for (const slot of slots) this.slots.delete(slot)
  }

  /** Each row is asked for with the columns that it has. */
  queries(): TransportQuery[] {
    const { table } = this
    const key = table.primaryKey?.key
    if (!key) return []
    const groups = new Map<string, { columns: string[] | undefined; keys: unknown[][] }>()
    for (const slot of this.remaining()) {
      const unloaded = unloadedColumns(table, slot)
      const columns =
        unloaded && storedColumns(table).flatMap((column) => (unloaded.has(column) ? [] : column.name))
      const group = entryOf(groups, JSON.stringify(columns ?? null), () => ({ columns, keys: [] }))
      group.keys.push(key.values(table.rows.original[slot]!))
    }
    return [...groups.values()].flatMap(({ columns, keys }) => queriesMatching(key, keys, { columns }))
  }

  gone(read: Read): number[] {
    const { table } = this
    return this.remaining().filter((slot) => !read.isStale(table, cellsOf(table, table.rows.original[slot]!)))
  }

  private remaining(): number[] {
    const { rows } = this.table
    return [...this.slots].filter((slot) => rows.heldSince(slot, this.start) && rows.original[slot] !== NONE)
  }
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
  const coverage = coverageOf(table)
  return table.parentRelations.flatMap((relation) => {
    const { parentKey, childKey } = relation
    const { rows, objects } = parentKey.table
    const keys = Array.from(rows.order.toArray(), (slot) => objects.existing(slot))
      .filter((row) => coverage.hasChildrenOf(row, relation) && rows.original[row![SLOT]] !== NONE)
      .map((row) => parentKey.values(rows.original[row![SLOT]]!))
    return queriesMatching(childKey, keys, { include: includesWith?.(relation) })
  })
}
