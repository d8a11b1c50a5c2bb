import {
  ALL_ROWS,
  type Arrangement,
  BlockList,
  type CompiledFilter,
  compileRowFilter,
  NONE,
  RecordScope,
  recordState,
  type RowChange,
  scanRecords,
  SortOrder,
  type TableObserver,
} from '../data/bulk.js'
import { CURRENT_ROWS, RecordFilter, type RowFilter, type TableCore } from '../data/contract.js'
import { allOf } from '../expression/contract.js'
import type { RowTest } from '../values/contract.js'
import { RankOrder } from './rank-order.js'
import type { RowLink } from './row-link.js'

/** How a list changed. `reset` means that anything may have. */
export type ListChange =
  | { readonly type: 'itemAdded' | 'itemChanged' | 'itemDeleted'; readonly index: number }
  | { readonly type: 'itemMoved'; readonly index: number; readonly oldIndex: number }
  | { readonly type: 'reset' }

export interface ViewQuery extends Arrangement {
  /** A record must pass all of these. */
  readonly filters: readonly (RowFilter | RecordFilter)[]
  readonly sort: string
  readonly stateMask: number
  readonly link: RowLink | undefined
  readonly heldSlot?: number | undefined
  readonly spared?: ReadonlySet<number> | null
  readonly rankOf?: (record: number) => number | undefined
}

/** Within a bulk change, an index is dropped and built afresh once about this share of its rows has changed. */
const REBUILD_SHARE = 1 / 16
const REBUILD_MINIMUM = 256

/** The records that a view shows, in order. It is built once and then follows each change to its table. */
export class ViewIndex implements TableObserver {
  readonly order: SortOrder
  private readonly sortsMutableValues: boolean
  private filters: CompiledFilter[]
  private records: BlockList | undefined
  /** The data's revision when this last matched it, while it is not following. */
  private detachedAt: number | undefined
  private bulkDepth = 0
  private bulkChanges = 0
  private changingAt = -1
  /** The index last read or found. A binding source asks for its current row's many times over. */
  private recent = 0
  private readonly doubtful = new Set<number>()

  /** Throws if the query is faulty or its filter fails on a row. */
  constructor(
    private readonly table: TableCore,
    public query: ViewQuery,
    private readonly onChange: (change: ListChange, slot: number) => void,
    private readonly tally: (record: number, by: 1 | -1) => void,
  ) {
    this.order = query.rankOf ? new RankOrder(table, query.rankOf) : new SortOrder(table, query.sort, query)
    this.sortsMutableValues = this.order.fields.some(
      ({ column: { type } }) => type === 'binary' || type === 'object',
    )
    this.filters = this.compile()
    this.records = this.build(this.matcher())
    this.detachedAt = table.log.revision
  }

  get list(): BlockList {
    this.catchUp()
    if (this.records) return this.records
    // A listener may read the view at each step of a bulk change, and must not cause a build each time.
    this.bulkChanges = 0
    return (this.records = this.build(this.accepts))
  }

  /** The same object for as long as every change has been followed and tallied. Reading it builds nothing. */
  get edition(): object | undefined {
    return this.records
  }

  /** Shows the rows of another link, keeping what was compiled. Throws if a filter fails on one, and stays as it was. */
  relink(link: RowLink | undefined): void {
    this.catchUp()
    const query = { ...this.query, link }
    this.records = this.build(this.matcher(), query)
    this.query = query
  }

  /** Starts to follow the table. */
  attach(): void {
    if (this.detachedAt === undefined) return
    this.catchUp()
    this.detachedAt = undefined
    this.watch()
    this.table.observers.add(this)
  }

  /** Stops following. The index can still be read, at the cost of a rebuild if anything has changed. */
  detach(): void {
    this.detachedAt ??= this.table.log.revision
    this.table.observers.remove(this)
    for (const { scope } of this.filters) scope.dispose()
    this.doubtful.clear()
  }

  at(index: number): number {
    return this.list.at((this.recent = index))
  }

  /** The index of a record, which may have just left its row. -1 if the view does not hold it. */
  indexOf(record: number): number {
    if (record === NONE) return -1
    const { list } = this
    // A paste goes down the list, so the next index is the next best guess.
    for (let i = this.recent; i < Math.min(this.recent + 2, list.length); i++)
      if (list.at(i) === record) return (this.recent = i)
    const index = list.search((other) => this.order.compare(other, record))
    // A row's two versions may sort alike.
    for (let i = index; i < Math.min(index + 2, list.length); i++)
      if (list.at(i) === record) return (this.recent = i)
    // Bytes or a Date may have been changed in place, which leaves the list out of order.
    return this.sortsMutableValues ? list.toArray().indexOf(record) : -1
  }

  rowChanged({ slot, oldOriginal, oldCurrent, original, current }: RowChange): void {
    if (!this.isFollowing()) return
    if (this.query.stateMask === CURRENT_ROWS) {
      if (oldCurrent !== current) this.replace(slot, this.leave(oldCurrent), current)
      return
    }
    const leaving: number[] = []
    const entering: number[] = []
    for (const record of new Set([oldCurrent, oldOriginal, current, original])) {
      const before = this.shows(slot, record, oldOriginal, oldCurrent)
      if (before !== this.shows(slot, record, original, current)) (before ? leaving : entering).push(record)
    }
    for (let i = 0; i < Math.max(leaving.length, entering.length); i++) {
      this.replace(slot, this.leave(leaving[i] ?? NONE), entering[i] ?? NONE)
    }
  }

  cellChanging(record: number): void {
    this.changingAt = this.isFollowing() ? this.leave(record) : -1
  }

  cellChanged(record: number): void {
    if (this.records) this.replace(this.table.rows.owner[record]!, this.changingAt, this.inState(record))
  }

  errorsChanged(slot: number): void {
    if (!this.isFollowing()) return
    const { original, current } = this.table.rows
    // An unchanged row is reported twice, as in ADO.NET.
    for (const record of [original[slot]!, current[slot]!]) this.report(slot, this.indexOf(record))
  }

  columnAdded(): void {
    if (this.bulkDepth === 0) this.onChange({ type: 'reset' }, NONE)
  }

  bulkStarted(): void {
    if (this.bulkDepth++ === 0) this.bulkChanges = 0
  }

  bulkEnded(): void {
    if (--this.bulkDepth === 0) this.onChange({ type: 'reset' }, NONE)
  }

  collationChanged(): void {
    for (const { scope } of this.filters) scope.dispose()
    this.filters = this.compile()
    this.watch()
    this.invalidate()
  }

  private catchUp(): void {
    if (this.detachedAt === undefined || this.detachedAt === this.table.log.revision) return
    this.detachedAt = this.table.log.revision
    this.filters = this.compile()
    this.records = undefined
  }

  private compile(): CompiledFilter[] {
    return this.query.filters.map((filter) =>
      filter instanceof RecordFilter
        ? { scope: new RecordScope(this.table), test: filter.test }
        : compileRowFilter(this.table, filter),
    )
  }

  private matcher(): RowTest | undefined {
    const tests = this.filters.flatMap(({ test }) => test ?? [])
    const passes = tests.length < 2 ? tests[0] : allOf(tests)
    const { spared } = this.query
    return spared && passes
      ? (record) => spared.has(this.table.rows.owner[record]!) || passes(record)
      : passes
  }

  /** A filter that fails on a row must not undo that row's change, so the row is left out and the error reported. */
  private readonly accepts = (record: number): boolean => {
    const { link, heldSlot, rankOf } = this.query
    // A row that has no rank has no place to be held in.
    if (this.table.rows.owner[record] === heldSlot) return !rankOf || rankOf(record) !== undefined
    if (link && !link.values.has(link.key.of(record))) return false
    if (this.query.spared?.has(this.table.rows.owner[record]!)) return true
    try {
      for (const { test } of this.filters) if (test && !test(record)) return false
      return true
    } catch (error) {
      if (this.table.log.inOperation) this.table.log.report(error)
      return false
    }
  }

  private build(test: RowTest | undefined, { link, stateMask, heldSlot } = this.query): BlockList {
    const { table } = this
    if (heldSlot !== undefined) {
      const passes = (record: number): boolean => this.inState(record) !== NONE && this.accepts(record)
      return new BlockList(this.order.sort(scanRecords(table, stateMask | CURRENT_ROWS, passes)))
    }
    if (!link) return new BlockList(this.order.sort(scanRecords(table, stateMask, test)))

    const { key, values } = link
    if (stateMask === CURRENT_ROWS) {
      const { rows } = table
      const found: number[] = []
      for (const value of values) key.current.all(value, found)
      found.sort((a, b) => rows.placeOf(rows.owner[a]!) - rows.placeOf(rows.owner[b]!))
      return new BlockList(
        this.order.sort(new Int32Array(test ? found.filter((record) => test(record)) : found)),
      )
    }
    const indexes = stateMask & ~CURRENT_ROWS ? [key.current, key.superseded] : [key.current]
    const records = new Set([...values].flatMap((value) => indexes.flatMap((index) => index.all(value))))
    const slots = table.inTableOrder(new Set(Array.from(records, (record) => table.rows.owner[record]!)))
    const passes = (record: number): unknown => records.has(record) && (!test || test(record))
    return new BlockList(this.order.sort(scanRecords(table, stateMask, passes, slots)))
  }

  /** A filter that reads other rows is tried again on the rows that their changes reach. */
  private watch(): void {
    const mark = (slot: number): void => {
      if (this.doubtful.size === 0) this.table.log.soon(() => this.retest())
      this.doubtful.add(slot)
    }
    for (const { scope } of this.filters)
      scope.watch(
        scope.references.filter(({ from }) => from !== 'row'),
        mark,
      )
  }

  private retest(): void {
    const slots = [...this.doubtful]
    this.doubtful.clear()
    if (slots.includes(ALL_ROWS) || (slots.length > 0 && this.query.stateMask & ~CURRENT_ROWS))
      return this.invalidate()
    for (const slot of this.records ? slots : []) {
      const record = this.inState(this.table.rows.current[slot]!)
      const index = this.indexOf(record)
      if (record !== NONE && index >= 0 !== this.accepts(record))
        this.replace(slot, this.leave(record), record)
    }
  }

  private invalidate(): void {
    this.records = undefined
    if (this.bulkDepth === 0) this.onChange({ type: 'reset' }, NONE)
  }

  /** Whether to apply the next change. Otherwise there is no index, and the next read builds one. */
  private isFollowing(): boolean {
    if (this.bulkDepth === 0) {
      // The change is already in the table, so a listener can be told only that something happened.
      if (!this.records) this.invalidate()
    } else if (this.records && ++this.bulkChanges > REBUILD_MINIMUM + this.records.length * REBUILD_SHARE) {
      this.records = undefined
    }
    return this.records !== undefined
  }

  /** The record if the view shows its state, and otherwise NONE. */
  private inState(record: number): number {
    if (record === NONE) return NONE
    const { owner, original, current } = this.table.rows
    const slot = owner[record]!
    return this.shows(slot, record, original[slot]!, current[slot]!) ? record : NONE
  }

  /** A held row that the view would not show in either version is shown in its current one. */
  private shows(slot: number, record: number, original: number, current: number): boolean {
    const { stateMask, heldSlot } = this.query
    if (recordState(record, original, current) & stateMask) return true
    const isHeld = slot === heldSlot && record === current && record !== NONE
    return isHeld && !(recordState(original, original, current) & stateMask)
  }

  /** The index of a record that is about to be replaced, while its values can still be read. */
  private leave(record: number): number {
    const index = this.indexOf(record)
    if (index >= 0) this.tally(record, -1)
    return index
  }

  /** Takes out the item at `oldIndex`, if any, and puts in `record` if it belongs. */
  private replace(slot: number, oldIndex: number, record: number): void {
    const { list } = this
    if (record === NONE || !this.accepts(record)) {
      if (oldIndex >= 0) list.remove(oldIndex)
      return this.report(slot, -1, oldIndex)
    }
    const tie = this.table.rows.current[slot] === record ? -1 : 1
    const compare = (other: number): number => this.order.compare(other, record) || tie
    // Most edits leave a row where it is, which its two neighbours can tell.
    const stays =
      oldIndex >= 0 &&
      (oldIndex === 0 || compare(list.at(oldIndex - 1)) < 0) &&
      (oldIndex === list.length - 1 || compare(list.at(oldIndex + 1)) > 0)
    let index = oldIndex
    if (stays) list.replace(index, record)
    else {
      if (oldIndex >= 0) list.remove(oldIndex)
      list.insert((index = list.search(compare)), record)
    }
    this.tally(record, 1)
    this.report(slot, index, oldIndex)
  }

  private report(slot: number, index: number, oldIndex = index): void {
    if (this.bulkDepth > 0 || (index < 0 && oldIndex < 0)) return
    if (index < 0) this.onChange({ type: 'itemDeleted', index: oldIndex }, slot)
    else if (oldIndex < 0) this.onChange({ type: 'itemAdded', index }, slot)
    else
      this.onChange(
        index === oldIndex ? { type: 'itemChanged', index } : { type: 'itemMoved', index, oldIndex },
        slot,
      )
  }
}
