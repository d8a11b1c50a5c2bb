import {
  type Connection,
  type FilledPage,
  Filler,
  type Include,
  type TransportQuery,
} from '../adapters/contract.js'
import { type DataRow, evict, type TableCore, type Taken } from '../data/contract.js'
import type { Listing, PageRows } from './listing.js'
import type { ListRequest } from './request.js'

/** Brings a remote list's pages into its table, and takes their rows out again when nothing needs them. */
export class PageReader {
  private readonly filler: Filler

  constructor(
    connection: Connection,
    private readonly table: TableCore,
    private readonly pageSize: number,
    private readonly include: readonly Include[],
  ) {
    this.filler = new Filler(connection)
  }

  /** The first page to be read of a new listing, with the count. */
  async open(request: ListRequest, page: number, signal: AbortSignal): Promise<[total: number, PageRows]> {
    const { rows, total } = await this.read(request, page * this.pageSize, this.pageSize, true, signal)
    if (total !== undefined) return [total, rows]
    const message = `The server did not say how many rows ${this.table.name} has, which a remote list needs.`
    throw this.table.error('BadResponse', message)
  }

  /**
   * A further page, or undefined if the server's rows have shifted since the others were read. It overlaps each
   * loaded neighbour by a row, which finds that out for far less than a count costs.
   */
  async extend(listing: Listing, page: number, signal: AbortSignal): Promise<PageRows | undefined> {
    const start = page * this.pageSize
    const end = Math.min(start + this.pageSize, listing.total)
    const from = start - Number(listing.pages.has(page - 1))
    const to = end + Number(listing.pages.has(page + 1))
    const { rows } = await this.read(listing.request, from, to - from, false, signal)
    const fits = (row: DataRow | undefined, i: number): boolean =>
      !row || ((listing.offsetOf(row) ?? from + i) === from + i && (listing.rowAt(from + i) ?? row) === row)
    return rows.length === to - from && rows.every(fits) ? rows.slice(start - from, end - from) : undefined
  }

  /** Removes the rows that only a remote list brought, and that none shows any more. */
  giveBack(): void {
    const { table } = this
    const { borrowed, borrowers } = table.coverage
    const current = new Set(Array.from(table.editors, ({ currentRow }) => currentRow))
    const isNeeded = (row: DataRow): boolean =>
      current.has(row) || [...borrowers].some((borrower) => borrower.needs(row))
    evict(
      table,
      [...borrowed].filter((row) => row.rowState === 'unchanged' && !isNeeded(row)),
    )
    for (const row of borrowed) if (row.rowState === 'detached') borrowed.delete(row)
  }

  /** Included rows are not borrowed, since their parents now count on having them all. */
  private borrow(query: TransportQuery, signal: AbortSignal): Promise<FilledPage> {
    const onRows = (taken: Taken, isRelated: boolean): void =>
      isRelated || this.table.coverage.extent === 'all' ? taken.keep() : taken.borrow()
    return this.filler.fillPage(query, { signal, onRows }, true)
  }

  private async read(
    request: ListRequest,
    offset: number,
    limit: number,
    count: boolean,
    signal: AbortSignal,
  ): Promise<{ rows: PageRows; total: number | undefined }> {
    const { table, include } = this
    if (!request.query) return { rows: [], total: 0 }
    const query: TransportQuery = { ...request.query, sort: request.sort || undefined, include }
    const rows: (DataRow | undefined)[] = []
    const borrower = { needs: (row: DataRow) => rows.includes(row) }
    let total: number | undefined
    table.coverage.borrowers.add(borrower)
    try {
      // A server may have a smaller limit on a page than this list has.
      for (
        let part: Partial<TransportQuery> | undefined = { offset: offset || undefined, limit, count };
        part;
      ) {
        const page = await this.borrow({ ...query, ...part }, signal)
        for (const row of page.rows) rows.push(row)
        total ??= page.total
        const hasMore = page.next !== undefined && page.received > 0 && rows.length < limit
        part = hasMore ? { after: page.next, limit: limit - rows.length } : undefined
      }
    } finally {
      table.coverage.borrowers.delete(borrower)
    }
    return { rows: rows.slice(0, limit), total }
  }
}
