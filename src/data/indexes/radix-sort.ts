const DIGIT_BITS = 11
const DIGIT_MASK = (1 << DIGIT_BITS) - 1

/** Sorts `items` by `keys` (one word for each item, most significant array first), keeping ties in order. */
export function radixSort(items: Int32Array, keys: readonly Uint32Array[]): Int32Array {
  const { length } = items
  let order = new Int32Array(length)
  let words = new Uint32Array(length)
  let nextOrder = new Int32Array(length)
  let nextWords = new Uint32Array(length)
  for (let i = 0; i < length; i++) order[i] = i

  for (const key of keys.toReversed()) {
    let differing = 0
    for (let i = 0; i < length; i++) differing |= (words[i] = key[order[i]!]!) ^ key[0]!
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (((differing >>> shift) & DIGIT_MASK) === 0) continue
      scatter(words, order, nextWords, nextOrder, shift)
      ;[order, nextOrder, words, nextWords] = [nextOrder, order, nextWords, words]
    }
  }
  for (let i = 0; i < length; i++) order[i] = items[order[i]!]!
  return order
}

function scatter(
  words: Uint32Array,
  order: Int32Array,
  toWords: Uint32Array,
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
