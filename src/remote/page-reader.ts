import { type Connection, type FilledPage, Filler, type TransportQuery } from '../adapters/contract.js'
import type { RemoteGroup } from '../binding/contract.js'
import { type DataRow, evict, type TableCore, type Taken } from '../data/contract.js'
import type { Edges, Listing, PageRows } from './listing.js'
import type { ListRequest } from './request.js'

/** Brings a remote list's pages into its table, and takes their rows out again when nothing needs them. */
export class PageReader {
  private readonly filler: Filler
  private readonly pagesByKey: boolean

  constructor(
    private readonly connection: Connection,
    private readonly table: TableCore,
    private readonly pageSize: number,
    private readonly along: Pick<TransportQuery, 'include' | 'computed'>,
  ) {
    this.filler = new Filler(connection)
    this.pagesByKey = connection.transport.pagesByKey ?? false
  }

  /** The outermost groups of a request, or undefined if it has none. */
  async groups({ query, grouping }: ListRequest, signal: AbortSignal): Promise<RemoteGroup[] | undefined> {
    if (!query || grouping.depth === 0) return undefined
    return grouping.nest(
      await this.connection.groups(query, { by: grouping.fieldsTo(grouping.depth) }, signal),
    )
  }

  /** Whether a request's rows are without a saved one. For a named query, only the server can tell. */
  async lacks({ query }: ListRequest, row: DataRow, signal: AbortSignal): Promise<boolean> {
    const { columns } = this.table.primaryKey!
    if (!query || !row.hasVersion('original')) return false
    const match = {
      columns: columns.map(({ name }) => name),
      keys: [columns.map((column) => row.get(column, 'original'))],
    }
    return (await this.connection.fetch({ ...query, match, limit: 0, count: true }, signal)).total === 0
  }

  /** The first page to be read of a new listing, with the count. */
  async open(
    request: ListRequest,
    page: number,
    signal: AbortSignal,
  ): Promise<[total: number, PageRows, Edges]> {
    const { rows, total, edges } = await this.read(
      request,
      { offset: page * this.pageSize || undefined, count: true },
      this.pageSize,
      signal,
    )
    if (total !== undefined) return [total, rows, edges]
    const message = `The server did not say how many rows ${this.table.name} has, which a remote list needs.`
    throw this.table.error('BadResponse', message)
  }

  /**
   * A further page, or undefined if it does not fit the others, because the server's rows have shifted. It goes on by
   * key from a loaded neighbour where it can. It overlaps any other by a row, which costs far less than a count.
   */
  async extend(listing: Listing, page: number, signal: AbortSignal): Promise<PageRows | undefined> {
    const start = page * this.pageSize
    const end = Math.min(start + this.pageSize, listing.total)
    const next = listing.edges.get(page - 1)?.next
    const previous = next === undefined ? listing.edges.get(page + 1)?.previous : undefined
    const from = start - Number(listing.pages.has(page - 1) && next === undefined)
    const to = end + Number(listing.pages.has(page + 1) && previous === undefined)
    const after = next ?? previous
    const origin = after === undefined ? { offset: from || undefined } : { after }
    const { rows, edges } = await this.read(
      listing.request,
      origin,
      to - from,
      signal,
      previous !== undefined,
    )
    const fits = (row: DataRow | undefined, i: number): boolean =>
      !row || ((listing.offsetOf(row) ?? from + i) === from + i && (listing.rowAt(from + i) ?? row) === row)
    // Going by key hides a shift, which shows at last as rows beyond the end.
    const overruns =
      next !== undefined
        ? to === listing.total && edges.next
        : previous !== undefined && from === 0 && edges.previous
    if (overruns || rows.length !== to - from || !rows.every(fits)) return undefined
    listing.edges.set(page, {
      previous: from === start ? edges.previous : undefined,
      next: to === end ? edges.next : undefined,
    })
    return rows.slice(start - from, end - from)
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
    return this.filler.fillPage(query, { signal, onRows })
  }

  private async read(
    request: ListRequest,
    origin: Pick<TransportQuery, 'offset' | 'after' | 'count'>,
    limit: number,
    signal: AbortSignal,
    isBackward = false,
  ): Promise<{ rows: PageRows; total: number | undefined; edges: Edges }> {
    const { table, along } = this
    if (!request.query) return { rows: [], total: 0, edges: {} }
    const query: TransportQuery = { ...request.query, sort: request.sort || undefined, ...along }
    const parts: FilledPage[] = []
    const borrower = { needs: (row: DataRow) => parts.some(({ rows }) => rows.includes(row)) }
    let received = 0
    table.coverage.borrowers.add(borrower)
    try {
      // A server may have a smaller limit on a page than this list has.
      for (let part: Partial<TransportQuery> | undefined = { ...origin, limit }; part;) {
        const page = await this.borrow({ ...query, ...part }, signal)
        parts[isBackward ? 'unshift' : 'push'](page)
        received += page.received
        const after = isBackward ? page.previous : page.next
        part =
          after !== undefined && page.received > 0 && received < limit
            ? { after, limit: limit - received }
            : undefined
      }
    } finally {
      table.coverage.borrowers.delete(borrower)
    }
    const edges =
      this.pagesByKey && received <= limit ? { previous: parts[0]!.previous, next: parts.at(-1)!.next } : {}
    const total = parts.find((page) => page.total !== undefined)?.total
    return { rows: parts.flatMap(({ rows }) => rows).slice(0, limit), total, edges }
  }
}
