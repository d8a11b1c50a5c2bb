import { firstNotBefore } from '../data/contract.js'

/** A row of a view. `offset` is its place among the server's rows, or for a guest, that of the row it comes before. */
export interface Entry {
  readonly offset: number
  readonly isGuest: boolean
}

/** Maps between a list's positions, its view's indexes and the server's offsets, for one state of the list. */
export class Positions {
  readonly count: number
  private readonly loaded: number[]
  private readonly guests: number[] = []
  private readonly guestOffsets: number[] = []

  /** `hidden` has the offsets that take no position, in rising order. */
  constructor(
    total: number,
    entries: readonly Entry[],
    private readonly hidden: readonly number[],
  ) {
    this.loaded = entries.map(({ offset, isGuest }) => {
      const position = offset - firstNotBefore(hidden.length, (i) => hidden[i]! - offset) + this.guests.length
      if (isGuest) this.guests.push(position)
      if (isGuest) this.guestOffsets.push(offset)
      return position
    })
    this.count = total - hidden.length + this.guests.length
  }

  get isComplete(): boolean {
    return this.loaded.length === this.count
  }

  /** An index past the last is that of the pending row. */
  positionOf(index: number): number {
    return index < 0 ? -1 : (this.loaded[index] ?? this.count)
  }

  indexAt(position: number): number {
    const index = this.indexFrom(position)
    return this.loaded[index] === position ? index : -1
  }

  /** The index of the first loaded row at or after a position. */
  indexFrom(position: number): number {
    const { loaded } = this
    return firstNotBefore(loaded.length, (i) => loaded[i]! - position)
  }

  /** How many positions come before an offset, and before the guests that stand just in front of it. */
  countBefore(offset: number): number {
    const below = (offsets: readonly number[]): number =>
      firstNotBefore(offsets.length, (i) => offsets[i]! - offset)
    return offset - below(this.hidden) + below(this.guestOffsets)
  }

  /** The offset of the row at a position, or for a guest, of the next of the server's. */
  offsetAt(position: number): number {
    const { guests } = this
    let offset = position - firstNotBefore(guests.length, (i) => guests[i]! - position)
    for (const hidden of this.hidden) if (hidden <= offset) offset++
    return offset
  }
}
