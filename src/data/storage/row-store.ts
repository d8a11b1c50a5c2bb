import type { Sieve } from '../../values/contract.js'
import { BLOCK_SIZE, BlockList } from '../indexes/block-list.js'
import { type ColumnStore, resized } from './column-store.js'

/** Stands for no record and no slot. */
export const NONE = -1

const grown = (capacity: number): number => Math.max(16, Math.ceil(capacity * 1.5))

/**
 * Where a table's rows are kept. A *record* is one version of a row's values: the same index into every
 * column's store. A *slot* is a row: it points at its original, current and proposed records. Both are
 * reused once free, so memory stays flat however many edits are made.
 */
export class RowStore {
  /** For each record, its slot. */
  owner = new Int32Array()
  original = new Int32Array()
  current = new Int32Array()
  readonly proposed = new Map<number, number>()
  /** For each slot, when its row joined the table. This settles ties in a sort. */
  sequence = new Float64Array()
  /** The slots of the rows that are in the table, in table order. */
  readonly order = new BlockList()

  /** For each slot, a number that rises in table order. `sequence` serves until a row is inserted mid-table. */
  private places: Float64Array | undefined
  private readonly stores: ColumnStore[] = []
  private readonly freeRecords: number[] = []
  private readonly freeSlots: number[] = []
  private recordCount = 0
  private slotCount = 0
  private lastSequence = 0

  /** Whether table order is still the order in which the rows were added. */
  get inSequence(): boolean {
    return this.places === undefined
  }

  addStore(store: ColumnStore): void {
    store.resize(this.owner.length)
    this.stores.push(store)
  }

  removeLastStore(): void {
    this.stores.pop()
  }

  /** Makes room for this many more rows in one step. */
  reserve(rows: number): void {
    const records = this.recordCount + rows - this.freeRecords.length
    if (records > this.owner.length)
      this.resizeRecords(Math.max(records + (records >> 6), grown(this.owner.length)))
    const slots = this.slotCount + rows - this.freeSlots.length
    if (slots > this.current.length)
      this.resizeSlots(Math.max(slots + (slots >> 6), grown(this.current.length)))
  }

  allocateSlot(): number {
    const slot = this.freeSlots.pop() ?? this.slotCount++
    if (slot === this.current.length) this.resizeSlots(grown(slot))
    this.original[slot] = this.current[slot] = NONE
    return slot
  }

  /** A record of nulls, or a copy of `source`. */
  allocateRecord(slot: number, source: number): number {
    const record = this.freeRecords.pop() ?? this.recordCount++
    if (record === this.owner.length) this.resizeRecords(grown(record))
    this.owner[record] = slot
    if (source !== NONE) for (const store of this.stores) store.copy(source, record)
    return record
  }

  /** Whether any freed record or slot waits to be used again. */
  get hasGaps(): boolean {
    return this.freeRecords.length > 0 || this.freeSlots.length > 0
  }

  /** Records of nulls that follow one another, each with a new slot as its owner. It gives the first. */
  allocateRun(count: number): number {
    this.reserve(count)
    const [record, slot] = [this.recordCount, this.slotCount]
    this.recordCount += count
    this.slotCount += count
    for (let i = 0; i < count; i++) this.owner[record + i] = slot + i
    this.original.fill(NONE, slot, slot + count)
    this.current.fill(NONE, slot, slot + count)
    return record
  }

  /** Frees those of `records` that no slot points at, and gives the slots that this left with no record. */
  sweep(records: readonly number[]): Set<number> {
    const emptied = new Set<number>()
    for (const record of records) {
      const slot = this.owner[record]!
      if (slot === NONE || this.current[slot] === record || this.original[slot] === record) continue
      const proposed = this.proposedOf(slot)
      if (proposed === record) continue
      for (const store of this.stores) store.set(record, null)
      this.owner[record] = NONE
      this.freeRecords.push(record)
      if (proposed === NONE && !this.inTable(slot)) emptied.add(slot)
    }
    for (const slot of emptied) this.freeSlots.push(slot)
    // An emptied table starts afresh, so that it can be loaded in runs again.
    if (this.freeRecords.length === this.recordCount) this.recordCount = this.freeRecords.length = 0
    if (this.freeSlots.length === this.slotCount) this.slotCount = this.freeSlots.length = 0
    return emptied
  }

  inTable(slot: number): boolean {
    return slot !== NONE && (this.current[slot] !== NONE || this.original[slot] !== NONE)
  }

  proposedOf(slot: number): number {
    return this.proposed.size === 0 ? NONE : (this.proposed.get(slot) ?? NONE)
  }

  /** The proposed record of a row that is being edited, and otherwise its current one. */
  latestOf(slot: number): number {
    const proposed = this.proposedOf(slot)
    return proposed === NONE ? this.current[slot]! : proposed
  }

  /** The current records, in table order. `sieve` gets them by the block, while each is in the processor's cache. */
  currentRecords(sieve?: Sieve): Int32Array {
    const records = new Int32Array(this.order.length)
    let count = 0
    this.order.forEachBlock((slots, size) => {
      const end = this.listCurrent(slots, size, records, count)
      count = sieve ? sieve(records, count, end) : end
    })
    return records.subarray(0, count)
  }

  placeOf(slot: number): number {
    return (this.places ?? this.sequence)[slot]!
  }

  indexOf(slot: number): number {
    const place = this.placeOf(slot)
    return this.order.search((other) => this.placeOf(other) - place)
  }

  nextSequence(): number {
    return ++this.lastSequence
  }

  /** Whether `slot` still holds a row that was in the table when `nextSequence` gave `moment`. */
  heldSince(slot: number, moment: number): boolean {
    return this.inTable(slot) && this.sequence[slot]! < moment
  }

  link(slot: number, index: number, sequence: number): void {
    this.sequence[slot] = sequence
    const { order } = this
    if (!this.places && index === order.length && sequence === this.lastSequence)
      return order.insert(index, slot)
    const before = index === 0 ? -Infinity : this.placeOf(order.at(index - 1))
    const after = index === order.length ? Infinity : this.placeOf(order.at(index))
    order.insert(index, slot)
    if (!this.places && before < sequence && sequence < after) return

    const places = (this.places ??= this.sequence.slice())
    const place = (places[slot] = (before + after) / 2)
    if (!(place > before && place < after)) this.spreadAround(index, places)
  }

  /** Makes records from `allocateRun` the table's last rows. */
  linkRun(first: number, count: number): void {
    const slots = this.owner.subarray(first, first + count)
    // Short runs would leave the order in many short blocks.
    const isAtOnce = !this.places && count >= BLOCK_SIZE
    for (let i = 0; i < count; i++) {
      const slot = slots[i]!
      this.original[slot] = this.current[slot] = first + i
      if (isAtOnce) this.sequence[slot] = this.nextSequence()
      else this.link(slot, this.order.length, this.nextSequence())
    }
    if (isAtOnce) this.order.append(slots)
  }

  /** Takes a row out of the table's order, and gives the index that it had. */
  unlink(slot: number): number {
    const index = this.indexOf(slot)
    this.order.remove(index)
    return index
  }

  private listCurrent(slots: Int32Array, size: number, records: Int32Array, start: number): number {
    const { current } = this
    let end = start
    for (let i = 0; i < size; i++) if ((records[end] = current[slots[i]!]!) >= 0) end++
    return end
  }

  /** Renumbers the shortest run of rows around `index` that has room. Longer runs need more, to stay rare. */
  private spreadAround(index: number, places: Float64Array): void {
    const { order } = this
    for (let reach = 0, needed = 2 ** -16; ; reach = reach * 2 + 1, needed *= 1.6) {
      const first = Math.max(index - reach, 0)
      const end = Math.min(index + reach + 1, order.length)
      const steps = end - first + 1
      const below = first > 0 ? places[order.at(first - 1)]! : undefined
      const above = end < order.length ? places[order.at(end)]! : undefined
      const low = below ?? (above ?? steps) - steps
      const gap = above === undefined ? 1 : (above - low) / steps
      const isOpenEnded = below === undefined || above === undefined
      if (!isOpenEnded && gap < Math.max(needed, Math.abs(low) * 2 ** -44)) continue
      for (let i = first; i < end; i++) places[order.at(i)] = low + gap * (i - first + 1)
      return
    }
  }

  private resizeRecords(capacity: number): void {
    this.owner = resized(this.owner, capacity)
    for (const store of this.stores) store.resize(capacity)
  }

  private resizeSlots(capacity: number): void {
    this.original = resized(this.original, capacity)
    this.current = resized(this.current, capacity)
    this.sequence = resized(this.sequence, capacity)
    this.places &&= resized(this.places, capacity)
  }
}
