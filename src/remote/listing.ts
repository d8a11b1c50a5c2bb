import type { RemoteGroup } from '../binding/contract.js'
import { NONE, SLOT } from '../data/bulk.js'
import type { DataRow, TableCore } from '../data/contract.js'
import { Positions } from './positions.js'
import type { ListRequest } from './request.js'

/** A row that the data set would not take leaves a hole. */
export type PageRows = readonly (DataRow | undefined)[]

/** What leads on by key from each end of a page, where the transport has said. */
export interface Edges {
  readonly previous?: unknown
  readonly next?: unknown
}

/**
 * The server's answer to one query: its row count, the pages that are loaded, and where unsaved rows fit among them.
 *
 * A row is shown at the server's index for it, even if it has been edited. The exceptions are called guests: an unsaved
 * row that the server does not count comes last, and the `held` row keeps the place that it had.
 */
export class Listing {
  /** False for the empty listing that stands in while there is no answer. */
  readonly isAnswer: boolean
  readonly total: number
  /** The outermost groups, if the rows are grouped. */
  groups: readonly RemoteGroup[] = []
  /** The current row, if the server has said that its named query no longer gives it. */
  departed: DataRow | undefined
  readonly pages = new Map<number, PageRows>()
  readonly edges = new Map<number, Edges>()
  /** The rows that a named query has given. Only the server knows which others it would. */
  private readonly listed = new WeakSet<DataRow>()
  private readonly offsets = new Map<DataRow, number>()
  private readonly guests = new Map<DataRow, number>()
  private held: DataRow | undefined
  private nextRank: number
  /** Rows that the server counts at an unknown offset, and that are not shown there. */
  private readonly absent = new Set<DataRow>()

  constructor(
    private readonly table: TableCore,
    readonly request: ListRequest,
    total: number | undefined,
    private readonly pageSize: number,
  ) {
    this.isAnswer = total !== undefined
    this.nextRank = this.total = total ?? 0
  }

  has(row: DataRow): boolean {
    return this.offsets.has(row) || this.guests.has(row)
  }

  rowAt(offset: number): DataRow | undefined {
    return this.pages.get(this.pageOf(offset))?.[offset % this.pageSize]
  }

  offsetOf(row: DataRow): number | undefined {
    return this.offsets.get(row)
  }

  pageOf(offset: number): number {
    return Math.floor(offset / this.pageSize)
  }

  addPage(page: number, rows: PageRows): void {
    this.pages.set(page, rows)
    rows.forEach((row, i) => {
      if (!row) return
      this.listed.add(row)
      this.offsets.set(row, page * this.pageSize + i)
      if (row !== this.held) this.guests.delete(row)
    })
  }

  /** Keeps a page that has the `needed` or `held` row, or a deleted row, since the list's indexes allow for that gap. */
  dropPage(page: number, needed: DataRow | undefined): boolean {
    const rows = this.pages.get(page)!
    if (rows.some((row) => !row || row === needed || row === this.held || !row.hasVersion('current')))
      return false
    for (const row of rows) this.offsets.delete(row!)
    this.edges.delete(page)
    return this.pages.delete(page)
  }

  /** Shows rows in a listing that is no answer, until one comes. */
  standIn(rows: readonly DataRow[]): this {
    for (const row of rows) this.guests.set(row, this.nextRank++)
    return this
  }

  /** Shows a row just before the server's row at `offset`. */
  hold(row: DataRow, offset: number): void {
    this.held = row
    this.guests.set(row, Math.min(offset, this.total) - 0.5)
  }

  /** A guest keeps its rank for the life of the listing, so that neither an edit nor a save makes it jump. */
  rankOf(record: number): number | undefined {
    const { rows, objects, changed } = this.table
    const slot = rows.owner[record]!
    const row = changed.has(slot) ? objects.rowAt(slot) : objects.existing(slot)
    const rank = row && (this.guests.get(row) ?? this.offsets.get(row))
    if (rank !== undefined || !changed.has(slot)) return rank
    if (this.request.source && rows.original[slot] !== NONE) return undefined
    if (this.request.selects(rows.original[slot]!) || !this.request.passes(record)) return undefined
    this.guests.set(row!, this.nextRank)
    return this.nextRank++
  }

  /** Lets go of the guests that were here only for a change that has been rejected. It tells whether there were any. */
  dismissGuests(): boolean {
    const gone = [...this.guests.keys()].filter(
      (row) =>
        row !== this.held &&
        row.rowState === 'unchanged' &&
        !this.request.passes(this.table.rows.current[row[SLOT]]!),
    )
    for (const row of gone) this.guests.delete(row)
    return gone.length > 0
  }

  /** Lays out the records of the list's view. `signature` differs whenever the rows' positions do. */
  arrange(records: Int32Array, isLinked: (record: number) => boolean): Arranged {
    const { table, offsets, guests, absent, total, request } = this
    const { rows, objects } = table
    const shown = Array.from(records, (record) => objects.rowAt(rows.owner[record]!))
    const inPlace = new Set(shown.filter((row) => !guests.has(row)))
    const hidden: number[] = []
    for (const [page, pageRows] of this.pages)
      pageRows.forEach((row, i) => (row && inPlace.has(row)) || hidden.push(page * this.pageSize + i))

    const differences: [number, number][] = []
    for (const row of absent) if (row.rowState === 'unchanged' && row !== this.held) absent.delete(row)
    const unsettled = new Set([...guests.keys(), ...Array.from(table.changed, (slot) => objects.rowAt(slot))])
    for (const row of unsettled) {
      if (row.rowState === 'detached') continue
      const [original, current] = [rows.original[row[SLOT]]!, rows.current[row[SLOT]]!]
      const isThere =
        offsets.has(row) || (request.selects(original) && (!request.source || this.listed.has(row)))
      const isHere = current !== NONE && isLinked(current) && (isThere || guests.has(row))
      if (isThere && (!isHere || row === this.held)) absent.add(row)
      else absent.delete(row)
      if (isThere || isHere) differences.push([isThere ? original : NONE, isHere ? current : NONE])
    }

    // An absent row is somewhere among those that are not loaded. Until its page comes, it is taken for the last.
    let unplaced = [...absent].filter((row) => !offsets.has(row)).length
    for (let offset = total - 1; offset >= 0 && unplaced > 0; offset--) {
      if (this.pages.has(this.pageOf(offset))) continue
      hidden.push(offset)
      unplaced--
    }
    hidden.sort((a, b) => a - b)
    const entries = shown.map((row) => ({
      offset: Math.min(total, Math.floor((guests.get(row) ?? offsets.get(row)!) + 0.5)),
      isGuest: guests.has(row),
    }))
    const signature = `${hidden.join()};${shown.flatMap((row) => guests.get(row) ?? []).join()}`
    return { positions: new Positions(total, entries, hidden), differences, signature }
  }
}

export interface Arranged {
  readonly positions: Positions
  readonly differences: readonly (readonly [there: number, here: number])[]
  readonly signature: string
}
