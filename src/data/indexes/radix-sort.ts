const DIGIT_BITS = 11
const DIGIT_MASK = (1 << DIGIT_BITS) - 1

/** A word for each item, of which only the lowest `width` bits differ between items. */
interface Key {
  readonly words: Int32Array
  readonly width: number
}

/** Sorts `items` by `keys` (one word for each item, most significant array first), keeping ties in order. */
export function radixSort(items: Int32Array, keys: readonly Uint32Array[]): Int32Array {
  const { length } = items
  let order = new Int32Array(length)
  let words = new Int32Array(length)
  let nextOrder = new Int32Array(length)
  let nextWords = new Int32Array(length)
  for (let i = 0; i < length; i++) order[i] = i

  for (const key of packed(keys).reverse()) {
    gather(key.words, order, words)
    for (let shift = 0; shift < key.width; shift += DIGIT_BITS) {
      scatter(words, order, nextWords, nextOrder, shift)
      ;[order, nextOrder, words, nextWords] = [nextOrder, order, nextWords, words]
    }
  }
  gather(items, order, order)
  return order
}

/** Joins neighbouring keys that fit in one word. Each further word would be read in a scattered order, which is slow. */
function packed(keys: readonly Uint32Array[]): Key[] {
  const joined: Key[] = []
  for (const { buffer, byteOffset, length } of keys) {
    // As signed numbers, the same bits stay in the engine's integer registers.
    const words = new Int32Array(buffer, byteOffset, length)
    const width = widthOf(words)
    if (width === 0) continue
    const high = joined.at(-1)
    if (!high || high.width + width > 32) joined.push({ words, width })
    else joined[joined.length - 1] = { words: join(high.words, words, width), width: high.width + width }
  }
  return joined
}

function widthOf(words: Int32Array): number {
  let differing = 0
  for (let i = 0; i < words.length; i++) differing |= words[i]! ^ words[0]!
  return 32 - Math.clz32(differing)
}

function join(high: Int32Array, low: Int32Array, width: number): Int32Array {
  const words = new Int32Array(high.length)
  for (let i = 0; i < words.length; i++) words[i] = (high[i]! << width) | (low[i]! & ~(-1 << width))
  return words
}

function gather(from: Int32Array, order: Int32Array, to: Int32Array): void {
  for (let i = 0; i < order.length; i++) to[i] = from[order[i]!]!
}

function scatter(
  words: Int32Array,
  order: Int32Array,
  toWords: Int32Array,
  toOrder: Int32Array,
  shift: number,
): void {
  const offsets = new Int32Array(DIGIT_MASK + 2)
  for (let i = 0; i < words.length; i++) offsets[((words[i]! >>> shift) & DIGIT_MASK) + 1]!++
  for (let digit = 1; digit < offsets.length; digit++) offsets[digit]! += offsets[digit - 1]!
  for (let i = 0; i < words.length; i++) {
    const word = words[i]!
    const to = offsets[(word >>> shift) & DIGIT_MASK]!++
    toWords[to] = word
    toOrder[to] = order[i]!
  }
}
