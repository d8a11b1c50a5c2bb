import { NONE, type RowStore } from '../storage/row-store.js'

const SPARE = 1024

/**
 * The added, modified and deleted rows, with the one that changed last at the end. A Set would be nearly half the
 * cost of deleting a million rows, so each change is only noted, and the notes that it outdates are dropped later.
 */
export class ChangedSlots implements Iterable<number> {
  size = 0
  private noted: number[] = []

  constructor(private readonly rows: RowStore) {}

  has(slot: number): boolean {
    return slot !== NONE && this.rows.original[slot] !== this.rows.current[slot]
  }

  /** Follows a row that has just been pointed at other records. */
  follow(slot: number, wasChanged: boolean): void {
    if (wasChanged) this.size--
    if (this.has(slot)) {
      this.size++
      this.noted.push(slot)
    }
    if (this.noted.length > 4 * this.size + SPARE) this.dropOutdated()
  }

  [Symbol.iterator](): Iterator<number> {
    if (this.noted.length > this.size) this.dropOutdated()
    return this.noted.slice().values()
  }

  private dropOutdated(): void {
    this.noted = [...new Set(this.noted.filter((slot) => this.has(slot)).reverse())].reverse()
  }
}
