const BLOCK_SIZE = 1024

/** A list of integers that stays quick to index, search, insert into and remove from at any length. */
export class BlockList {
  length = 0
  private readonly blocks: number[][] = []
  /** The index of each block's first item. */
  private readonly starts: number[] = []
  /** Reads tend to be neighbours, so the last block used is tried first. */
  private recent = 0

  constructor(items?: Int32Array) {
    for (; items && this.length < items.length; this.length += this.blocks.at(-1)!.length) {
      const block = new Array<number>(Math.min(BLOCK_SIZE, items.length - this.length))
      for (let i = 0; i < block.length; i++) block[i] = items[this.length + i]!
      this.blocks.push(block)
      this.starts.push(this.length)
    }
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
    const block = firstNotBefore(blocks.length, (i) => compare(blocks[i]![blocks[i]!.length - 1]!))
    const items = blocks[block]
    return items ? this.starts[block]! + firstNotBefore(items.length, (i) => compare(items[i]!)) : this.length
  }

  insert(index: number, item: number): void {
    if (index === this.length) return this.push(item)
    const block = this.blockAt(index)
    const items = this.blocks[block]!
    items.splice(index - this.starts[block]!, 0, item)
    this.shiftAfter(block, 1)
    if (items.length < 2 * BLOCK_SIZE) return
    this.blocks.splice(block + 1, 0, items.splice(BLOCK_SIZE))
    this.starts.splice(block + 1, 0, this.starts[block]! + BLOCK_SIZE)
  }

  remove(index: number): void {
    const block = this.blockAt(index)
    const items = this.blocks[block]!
    items.splice(index - this.starts[block]!, 1)
    this.shiftAfter(block, -1)
    if (items.length > 0) return
    this.blocks.splice(block, 1)
    this.starts.splice(block, 1)
    this.recent = 0
  }

  toArray(): Int32Array {
    const items = new Int32Array(this.length)
    this.blocks.forEach((block, i) => items.set(block, this.starts[i]))
    return items
  }

  private push(item: number): void {
    const last = this.blocks[this.blocks.length - 1]
    if (last && last.length < BLOCK_SIZE) {
      last.push(item)
    } else {
      this.blocks.push([item])
      this.starts.push(this.length)
    }
    this.length++
  }

  private blockAt(index: number): number {
    const { starts, recent } = this
    const offset = index - starts[recent]!
    if (offset >= 0 && offset < this.blocks[recent]!.length) return recent
    return (this.recent = firstNotBefore(starts.length, (i) => starts[i]! - index - 1) - 1)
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
