import { coverageOf } from '../../binding/contract.js'
import type { DataRow, TableCore } from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import { nextTask } from '../../values/contract.js'
import type { Connection } from '../connection.js'
import { type Cells, cellsFrom } from '../merge/records.js'
import { reconcile } from '../merge/rewrite.js'
import { throwIfCancelled } from '../transport-error.js'
import type { Include, TransportPage, TransportQuery } from '../transport.js'
import { type Arrival, type HeldRowWatcher, mergePage } from './merge-page.js'
import type { Read } from './open-reads.js'
import { endsOf, type FillProgress } from './queries.js'

/** How many rows are taken in before the page gets a turn to paint. */
const ROWS_PER_TURN = 10_000

export interface FillCall {
  readonly signal?: AbortSignal
  readonly onProgress?: (progress: FillProgress) => void
  /** Hears of the rows of each page, related ones included, while their slots are good. */
  readonly onRows?: (table: TableCore, slots: readonly number[]) => void
  readonly watcher?: HeldRowWatcher
}

/** One page of a server's rows, which are now in their table. */
export interface FilledPage {
  /** Undefined for a row that was left out. */
  readonly rows: (DataRow | undefined)[]
  readonly received: number
  readonly total: number | undefined
  readonly next: unknown
}

type PagePart = Pick<FilledPage, 'received' | 'total'>

/** Reads pages from a server into the data set. */
export class Filler {
  constructor(private readonly connection: Connection) {}

  /** Follows a query to its end, and gives the number of rows that the server sent for its table. */
  async fill(query: TransportQuery, call: FillCall): Promise<number> {
    let loaded = 0
    let total: number | undefined
    let next: TransportQuery | undefined = { ...query, count: call.onProgress !== undefined }
    const progress = (before: number, part: PagePart): void => {
      loaded = before + part.received
      if (part.total !== undefined)
        total = Math.min(Math.max(0, part.total - (query.offset ?? 0)), query.limit ?? Infinity)
      call.onProgress?.({ loaded, total })
    }
    while (next) {
      const before = loaded
      const page: FilledPage = await this.fillPage(next, call, false, (part) => progress(before, part))
      progress(before, page)
      const limit = query.limit === undefined ? undefined : query.limit - loaded
      const more: boolean = page.next !== undefined && (limit === undefined || limit > 0)
      next = more ? { ...query, offset: undefined, limit, after: page.next } : undefined
      // A transport that answers from memory would otherwise never let go of the thread.
      if (more && loaded % ROWS_PER_TURN < page.received) await nextTask()
    }
    if (!query.filter && !query.match && !query.offset && loaded < (query.limit ?? Infinity)) {
      const table = this.connection.set.tables.require(query.table)
      coverageOf(table).extent = 'all'
      table.log.touch()
    }
    return loaded
  }

  /** Row objects cost memory, so `rows` is filled only on request. With `onPart`, a long page comes in parts. */
  async fillPage(
    query: TransportQuery,
    call: FillCall,
    wantsRows = false,
    onPart?: (part: PagePart) => void,
  ): Promise<FilledPage> {
    const { connection } = this
    const { set } = connection
    const { reads } = connection.traffic
    const read = reads.open()
    const withheld: Arrival[] = []
    try {
      const page = await connection.call((transport, context) => transport.fetch(query, context), call.signal)
      throwIfCancelled(call.signal)
      const table = set.tables.require(query.table)
      let rows: FilledPage['rows'] = []
      const takeIn = (arrivals: readonly Arrival[]): void =>
        reconcile(set, () => {
          const merged = this.merge(arrivals, read, withheld, call.watcher)
          const slots = merged.map((each) => each.filter((slot) => slot !== NONE))
          noteIncluded(table, slots[0]!, query.include ?? [])
          arrivals.forEach((arrival, i) => (call.onRows ?? keepRows)(arrival.table, slots[i]!))
          if (wantsRows)
            rows = merged[0]!.map((slot) => (slot === NONE ? undefined : table.objects.rowAt(slot)))
        })
      let taken = 0
      // Related rows come in with their own, so that no list is taken for complete too soon.
      while (onPart && !page.related?.length && page.rows.length - taken > ROWS_PER_TURN) {
        takeIn(this.arrivalsOf(table, { rows: page.rows.slice(taken, (taken += ROWS_PER_TURN)) }))
        onPart({ received: taken, total: page.total })
        await nextTask()
        throwIfCancelled(call.signal)
      }
      takeIn(this.arrivalsOf(table, { ...page, rows: page.rows.slice(taken) }))
      return { rows, received: page.rows.length, total: page.total, next: page.next }
    } finally {
      if (withheld.length === 0 || !connection.traffic.sent) reads.close(read)
      else connection.traffic.sent.afterwards.push(() => this.release(withheld, read))
    }
  }

  /** The save has marked its own rows as overtaken, so what is still taken in here was someone else's. */
  private release(withheld: readonly Arrival[], read: Read): void {
    try {
      reconcile(this.connection.set, () => this.merge(withheld, read, []))
    } finally {
      this.connection.traffic.reads.close(read)
    }
  }

  private merge(
    arrivals: readonly Arrival[],
    read: Read,
    withheld: Arrival[],
    watcher?: HeldRowWatcher,
  ): number[][] {
    const { set, versionColumnOf } = this.connection
    const { reads, sent } = this.connection.traffic
    const withhold = (table: TableCore, cells: Cells): void => {
      if (withheld.at(-1)?.table !== table) withheld.push({ table, rows: [] })
      ;(withheld.at(-1)!.rows as Cells[]).push(cells)
    }
    return mergePage(set, arrivals, {
      read,
      earlier: reads.before(read),
      sent,
      versionColumnOf,
      withhold,
      watcher,
    })
  }

  private arrivalsOf(first: TableCore, page: TransportPage): Arrival[] {
    return [{ table: first.name, rows: page.rows }, ...(page.related ?? [])].map(({ table: name, rows }) => {
      const table = this.connection.set.tables.require(name)
      return { table, rows: rows.map((row) => cellsFrom(table, row)) }
    })
  }
}

/** Rows that the application has asked for are no longer a remote list's to remove. */
export function keepRows(table: TableCore, slots: readonly number[]): void {
  const { borrowed } = coverageOf(table)
  if (borrowed.size > 0) for (const slot of slots) borrowed.delete(table.objects.existing(slot)!)
}

/** Notes whose children have all come, through every level of includes. */
function noteIncluded(table: TableCore, slots: Iterable<number>, includes: readonly Include[]): void {
  for (const include of includes) {
    const { relation, near, far } = endsOf(table, include)
    const reached = new Set<number>()
    for (const slot of slots) {
      if (include.to === 'children') coverageOf(far.table).addChildrenOf(table.objects.rowAt(slot), relation)
      const key = include.include.length === 0 ? null : near.of(table.rows.original[slot]!)
      if (key !== null) for (const other of far.slots(key, 'original')) reached.add(other)
    }
    noteIncluded(far.table, reached, include.include)
    table.log.touch()
  }
}
