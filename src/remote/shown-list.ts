import type { CurrencyManager } from '../binding/contract.js'
import { SLOT } from '../data/bulk.js'
import type { DataView } from '../views/contract.js'
import type { Arranged, Listing } from './listing.js'
import { Positions } from './positions.js'
import { checkSettings, ListRequest } from './request.js'

/** Has a source's view show a listing, and keeps track of the positions of its rows. */
export class ShownList {
  private readonly view: DataView
  private kept: { listing: Listing; settings: object; changes: number; arranged: Arranged } | undefined
  private moves = 0

  constructor(
    private readonly source: CurrencyManager,
    public listing: Listing,
  ) {
    this.view = source.view
  }

  get revision(): number {
    void this.arranged
    return this.moves
  }

  get arranged(): Arranged {
    const { view, listing, kept } = this
    const { settings } = view
    const changes = view.table.core.revision
    if (kept?.listing === listing && kept.settings === settings && kept.changes === changes)
      return kept.arranged
    const arranged = this.arrange()
    if (kept?.listing !== listing || kept.arranged.signature !== arranged.signature) this.moves++
    this.kept = { listing, settings, changes, arranged }
    return arranged
  }

  /** Rebuilds the view after a change to the listing's pages or guests. */
  redraw(): void {
    const { view, listing } = this
    const { core } = view.table
    view.configure({
      ranking: {
        rankOf: (record) => listing.rankOf(record),
        check: (settings) => checkSettings(core, settings),
        isComplete: () =>
          listing.isAnswer &&
          listing.request.equals(new ListRequest(this.source.bound, listing.request.source)) &&
          this.arranged.positions.isComplete,
      },
    })
  }

  /**
   * Shows another listing in place of this one. The current row stays where it is being edited, and where the same
   * rows were asked for again: a form must not turn to another row because its own has been saved.
   */
  replace(listing: Listing): void {
    const { source, view } = this
    const { current, position, tracker } = source
    const isSame = this.listing.isAnswer && listing.request.equals(this.listing.request)
    const offset = isSame && position >= 0 ? this.arranged.positions.offsetAt(position) : 0
    if (current && !current.isNew && listing.offsetOf(current.row) === undefined) {
      const { rows } = view.table.core
      const slot = current.row[SLOT]
      const belongs =
        isSame && current.row !== listing.departed && listing.request.selects(rows.original[slot]!)
      const comesLast = listing.rankOf(rows.current[slot]!) !== undefined
      if (!comesLast && (belongs || tracker.hasEdit)) listing.hold(current.row, offset)
    }
    const isFirst = !this.listing.isAnswer && !tracker.hasEdit
    this.listing = listing
    this.redraw()
    if (!current || isFirst || view.indexOf(current) < 0)
      tracker.moveTo(this.arranged.positions.indexFrom(isSame ? position : 0))
  }

  private arrange(): Arranged {
    const { view, listing, source } = this
    const { link } = view.settings
    const records = view.records()
    if (listing.request.masterRow === source.master?.current?.row)
      return listing.arrange(records, (record) => !link || link.values.has(link.key.of(record)))
    // The master has only just moved, and the listing is still that of its last row.
    const entries = Array.from(records, () => ({ offset: 0, isGuest: true }))
    return { positions: new Positions(0, entries, []), differences: [], signature: '' }
  }
}
