import { resized } from '../storage/column-store.js'
import { NONE, type RowStore } from '../storage/row-store.js'

/**
 * The added, modified and deleted rows, with the one that changed last at the end. They are a linked list in typed
 * arrays, since a Set would be nearly half the cost of deleting a million rows. A link is a slot plus one, and link 0
 * joins the two ends.
 */
export class ChangedSlots implements Iterable<number> {
  size = 0
  private next = new Int32Array(1)
  private previous = new Int32Array(1)

  constructor(private readonly rows: RowStore) {}

  has(slot: number): boolean {
    return slot !== NONE && this.rows.original[slot] !== this.rows.current[slot]
  }

  /** The slot must not be in the list. */
  add(slot: number): void {
    const link = slot + 1
    if (link >= this.next.length) {
      this.next = resized(this.next, this.rows.current.length + 1)
      this.previous = resized(this.previous, this.next.length)
    }
    this.join(this.previous[0]!, link)
    this.join(link, 0)
    this.size++
  }

  /** The slot must be in the list. */
  delete(slot: number): void {
    this.join(this.previous[slot + 1]!, this.next[slot + 1]!)
    this.size--
  }

  [Symbol.iterator](): Iterator<number> {
    const slots = new Int32Array(this.size)
    for (let i = 0, link = 0; i < slots.length; i++) slots[i] = (link = this.next[link]!) - 1
    return slots.values()
  }

  private join(before: number, after: number): void {
    this.next[before] = after
    this.previous[after] = before
  }
}
