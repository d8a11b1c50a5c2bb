import {
  type Arrival,
  type Cells,
  cellsFrom,
  columnsFrom,
  type DataColumn,
  type DataRelation,
  type DataRow,
  keyOf,
  RollCall,
  rowsWith,
  type Supplier,
  type TableCore,
  type TableKey,
  takeIn,
  type Taken,
} from '../../data/contract.js'
import { nextTask } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import { throwIfCancelled } from '../transport-error.js'
import type { Include, TransportPage, TransportQuery, TransportRow } from '../transport.js'
import { takeComputed, updateComputed } from './computed-values.js'
import { loadValues } from './load-values.js'
import { ask, type Asked, PageRequests } from './page-requests.js'
import { endsOf, type FillProgress, queriesMatching } from './queries.js'

/** How many rows are taken in before the page gets a turn to paint. */
const ROWS_PER_TURN = 10_000

export interface FillCall {
  readonly signal?: AbortSignal
  readonly onProgress?: (progress: FillProgress) => void
  /** Hears of the rows of each page, and then of the related ones. Without it, all of them are kept for good. */
  readonly onRows?: (taken: Taken, isRelated: boolean) => void
  /** Set for news that nobody asked for. */
  readonly isUnasked?: boolean
}

/** One page of a server's rows, which are now in their table. */
export interface FilledPage {
  /** Undefined for a row that was left out. */
  readonly rows: (DataRow | undefined)[]
  readonly received: number
  readonly total: number | undefined
  readonly next: unknown
  readonly previous: unknown
}

type PagePart = Pick<FilledPage, 'received' | 'total'>

/** Reads pages from a server into the data set. */
export class Filler implements Supplier {
  constructor(private readonly connection: Connection) {}

  /** As `fill`, with a roll call of the rows that the table had. */
  async refill(
    table: TableCore,
    query: TransportQuery,
    call: FillCall,
  ): Promise<{ count: number; rollCall: RollCall }> {
    const rollCall = new RollCall(table)
    const onRows = (taken: Taken): void => {
      taken.keep()
      rollCall.answer(taken)
    }
    return { count: await this.fill(query, { ...call, onRows }), rollCall }
  }

  /** Follows a query to its end, and gives the number of rows that the server sent for its table. */
  async fill(query: TransportQuery, call: FillCall): Promise<number> {
    let loaded = 0
    let total: number | undefined
    const progress = (before: number, part: PagePart): void => {
      loaded = before + part.received
      if (part.total !== undefined)
        total = Math.min(Math.max(0, part.total - (query.offset ?? 0)), query.limit ?? Infinity)
      call.onProgress?.({ loaded, total })
    }
    const pages = new PageRequests(this.connection, query, call.signal)
    try {
      for (let asked: Asked | undefined = pages.first(call.onProgress !== undefined); asked;) {
        const before = loaded
        const page = await this.takePage(asked, call, false, (part) => progress(before, part))
        progress(before, page)
        // A transport that answers from memory would otherwise never let go of the thread.
        if (page.next !== undefined && loaded % ROWS_PER_TURN < page.received) await nextTask()
        asked = pages.after(page.next, loaded)
      }
    } finally {
      pages.dropEarly()
    }
    if (
      !query.source &&
      !query.filter &&
      !query.match &&
      !query.offset &&
      loaded < (query.limit ?? Infinity)
    ) {
      const table = this.connection.set.tables.require(query.table)
      table.coverage.extent = 'all'
      table.log.touch()
    }
    return loaded
  }

  /** Reads one page, and tells which rows are on it. */
  fillPage(query: TransportQuery, call: FillCall): Promise<FilledPage> {
    return this.takePage(ask(this.connection, query, call.signal), call, true)
  }

  /** Row objects cost memory, so `rows` is filled only on request. With `onPart`, a long page comes in parts. */
  private async takePage(
    { query, read, answer: coming }: Asked,
    call: FillCall,
    wantsRows: boolean,
    onPart?: (part: PagePart) => void,
  ): Promise<FilledPage> {
    const { connection } = this
    const { set, versionColumnOf } = connection
    try {
      const answer = await coming
      const { page } = answer
      // This lets the request for the next page leave.
      if (page.byColumn) await nextTask()
      throwIfCancelled(call.signal)
      const table = set.tables.require(query.table)
      table.coverage.supplier = this
      const received = page.byColumn?.count ?? page.rows.length
      let rows: FilledPage['rows'] = []
      const take = (start: number, end: number): void =>
        takeIn(
          set,
          this.arrivalsOf(table, page, start, end),
          { read, versionColumnOf, isUnasked: call.isUnasked },
          (all) => {
            const includes = query.include ?? []
            if (wantsRows || includes.length > 0) rows = all[0]!.rows()
            noteIncluded(table, rows, includes)
            all.forEach((taken, i) => (call.onRows ? call.onRows(taken, i > 0) : taken.keep()))
          },
        )
      let count = 0
      // Related rows come in with their own, so that no list is taken for complete too soon.
      while (onPart && !page.related?.length && !query.computed && received - count > ROWS_PER_TURN) {
        take(count, (count += ROWS_PER_TURN))
        onPart({ received: count, total: page.total })
        await nextTask()
        throwIfCancelled(call.signal)
      }
      set.log.batch(() => {
        take(count, received)
        takeComputed(table, query, answer)
      })
      if (query.computed && !set.serverValues!.isSure(answer.moment))
        await updateComputed(connection, call.signal)
      return { rows, received, total: page.total, next: page.next, previous: page.previous }
    } finally {
      connection.journal.reads.close(read)
    }
  }

  async loadChildren(parents: readonly DataRow[], relation: DataRelation): Promise<void> {
    const { parentKey, childKey } = relation
    for (const query of queriesMatching(childKey, savedKeys(parents, parentKey))) await this.fill(query, {})
    for (const parent of parents) childKey.table.coverage.addChildrenOf(parent, relation)
    childKey.table.log.touch()
  }

  loadColumns(rows: readonly DataRow[], wanted: readonly DataColumn[], signal?: AbortSignal): Promise<void> {
    return loadValues(this, wanted[0]!.core, rows, wanted, { signal })
  }

  /** Reads all the rows of some queries, without taking them in. */
  async peek(queries: readonly TransportQuery[], signal: AbortSignal | undefined): Promise<Cells[]> {
    const rows: Cells[] = []
    for (const query of queries) {
      const table = this.connection.set.tables.require(query.table)
      let after: unknown
      do {
        const page = await this.connection.fetch({ ...query, after }, signal)
        for (const row of page.rows) rows.push(cellsFrom(table, row))
        after = page.next
      } while (after !== undefined)
    }
    throwIfCancelled(signal)
    return rows
  }

  /** Some of a page's own rows, and all that are related to them. */
  private arrivalsOf(first: TableCore, page: TransportPage, start: number, end: number): Arrival[] {
    const byRow = (table: TableCore, rows: readonly TransportRow[]): Arrival => ({
      table,
      rows: columnsFrom(table, rows) ?? rows.map((row) => cellsFrom(table, row)),
    })
    const lists = page.byColumn?.lists.map((list) => list?.slice(start, end))
    return [
      lists
        ? { table: first, rows: { count: end - start, lists } }
        : byRow(first, page.rows.slice(start, end)),
      ...(page.related ?? []).map(({ table, rows }) =>
        byRow(this.connection.set.tables.require(table), rows),
      ),
    ]
  }
}

/** The server knows a row by its original key. */
function savedKeys(rows: readonly DataRow[], { columns }: TableKey): unknown[][] {
  return rows
    .filter((row) => row.hasVersion('original'))
    .map((row) => columns.map((column) => row.get(column, 'original')))
    .filter((key) => !key.includes(null))
}

/** Notes whose children have all come, through every level of includes. */
function noteIncluded(
  table: TableCore,
  rows: Iterable<DataRow | undefined>,
  includes: readonly Include[],
): void {
  for (const include of includes) {
    const { relation, near, far } = endsOf(table, include)
    const reached = new Set<DataRow>()
    for (const row of rows) {
      if (!row) continue
      if (include.to === 'children') far.table.coverage.addChildrenOf(row, relation)
      if (include.include.length > 0)
        for (const other of rowsWith(far, keyOf(near, row, 'original'), 'original')) reached.add(other)
    }
    noteIncluded(far.table, reached, include.include)
    table.log.touch()
  }
}
