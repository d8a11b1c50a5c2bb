import { resized } from '../storage/column-store.js'

export const BLOCK_SIZE = 1024

/** A list of integers that stays quick to index, search, insert into and remove from at any length. */
export class BlockList {
  length = 0
  /** None is empty, and each may have room to spare. */
  private readonly blocks: Int32Array[] = []
  /** The index of each block's first item, and then the length. */
  private readonly starts = [0]
  /** Reads tend to be neighbours, so the last block used is tried first. */
  private recent = 0

  constructor(items?: Int32Array) {
    if (items) this.append(items)
  }

  at(index: number): number {
    const block = this.blockAt(index)
    return this.blocks[block]![index - this.starts[block]!]!
  }

  replace(index: number, item: number): void {
    const block = this.blockAt(index)
    this.blocks[block]![index - this.starts[block]!] = item
  }

  /** The first index whose item is not before the one sought. `compare` is negative for items before it. */
  search(compare: (item: number) => number): number {
    const { blocks } = this
    const block = firstNotBefore(blocks.length, (i) => compare(blocks[i]![this.sizeOf(i) - 1]!))
    const items = blocks[block]
    return this.starts[block]! + (items ? firstNotBefore(this.sizeOf(block), (i) => compare(items[i]!)) : 0)
  }

  append(items: Int32Array): void {
    for (let from = 0; from < items.length; from += BLOCK_SIZE) {
      const block = items.slice(from, from + BLOCK_SIZE)
      this.blocks.push(block)
      this.starts.push((this.length += block.length))
    }
  }

  insert(index: number, item: number): void {
    const { blocks, starts } = this
    const isLast = index === this.length
    const block = isLast ? blocks.length - 1 : this.blockAt(index)
    if (isLast && (block < 0 || this.sizeOf(block) >= BLOCK_SIZE)) return this.append(Int32Array.of(item))
    const size = this.sizeOf(block)
    const offset = index - starts[block]!
    if (size === blocks[block]!.length) blocks[block] = resized(blocks[block]!, size * 2)
    const items = blocks[block]!
    if (!isLast) items.copyWithin(offset + 1, offset, size)
    items[offset] = item
    this.shiftAfter(block, 1)
    if (size + 1 < 2 * BLOCK_SIZE) return
    blocks.splice(block + 1, 0, items.slice(BLOCK_SIZE))
    starts.splice(block + 1, 0, starts[block]! + BLOCK_SIZE)
  }

  remove(index: number): void {
    const block = this.blockAt(index)
    const size = this.sizeOf(block)
    const offset = index - this.starts[block]!
    if (offset + 1 < size) this.blocks[block]!.copyWithin(offset, offset + 1, size)
    this.shiftAfter(block, -1)
    if (size > 1) return
    this.blocks.splice(block, 1)
    this.starts.splice(block, 1)
    this.recent = 0
  }

  /** Shows `visit` each block, of which the first `size` items count. */
  forEachBlock(visit: (items: Int32Array, size: number, start: number) => void): void {
    this.blocks.forEach((items, block) => visit(items, this.sizeOf(block), this.starts[block]!))
  }

  toArray(): Int32Array {
    const all = new Int32Array(this.length)
    this.forEachBlock((items, size, start) =>
      all.set(size < items.length ? items.subarray(0, size) : items, start),
    )
    return all
  }

  private sizeOf(block: number): number {
    return this.starts[block + 1]! - this.starts[block]!
  }

  private blockAt(index: number): number {
    const { starts, recent } = this
    return index >= starts[recent]! && index < starts[recent + 1]! ? recent : this.findBlock(index)
  }

  private findBlock(index: number): number {
    const { starts, blocks } = this
    return (this.recent = firstNotBefore(blocks.length, (i) => starts[i]! - index - 1) - 1)
  }

  private shiftAfter(block: number, by: number): void {
    const { starts } = this
    for (let i = block + 1; i < starts.length; i++) starts[i]! += by
    this.length += by
  }
}

export function firstNotBefore(length: number, compare: (index: number) => number): number {
  let low = 0
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1
    if (compare(middle) < 0) low = middle + 1
    else high = middle
  }
  return low
}
