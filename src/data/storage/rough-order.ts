import { radixSort } from '../indexes/radix-sort.js'

/** How many characters are looked at, after those that all the texts start with. */
const DEPTH = 16
const PER_WORD = 4
/** The plain characters, in the order of Unicode's root collation. Their capitals and accented forms weigh the same. */
const PLAIN = ' _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz'
const SPACE = 1
/** Set in the weight of any other character. */
const UNSURE = 0x80

export interface RoughOrder {
  /** The indexes of the texts. */
  readonly order: Int32Array
  /**
   * For each place in that order, a number that rises with the weights, or 0 for a text that is not plain. The root
   * collation orders two texts as their tiers do, where those differ and neither is 0.
   */
  readonly tiers: Int32Array
}

/**
 * Puts texts nearly in dictionary order. It ignores case and accents and knows no locale, so it is only a start
 * for a true sort, which then needs at most about one comparison for each text in place of twenty.
 */
export function roughOrder(texts: readonly string[]): RoughOrder {
  const { length } = texts
  const shared = sharedLength(texts)
  const words = Array.from({ length: DEPTH / PER_WORD }, () => new Uint32Array(length))
  const weights = new Uint8Array(0x10000)
  const weigh = (code: number): number => (weights[code] ||= weightOf(code))
  const indexes = new Int32Array(length)
  const isPlain = new Uint8Array(length)
  for (let i = 0; i < length; i++) {
    const text = texts[i]!
    // Spaces at the end do not count in a comparison.
    const last = text ? weigh(text.charCodeAt(text.length - 1)) : SPACE
    let seen = last === SPACE ? UNSURE : last
    for (let at = shared, part = 0; at < text.length && part < words.length; part++) {
      let word = 0
      for (const end = at + PER_WORD; at < end; at++) {
        const weight = at < text.length ? weigh(text.charCodeAt(at)) : 0
        word = (word << 8) | weight
        seen |= weight
      }
      words[part]![i] = word
    }
    indexes[i] = i
    isPlain[i] = seen < UNSURE ? 1 : 0
  }
  const order = radixSort(indexes, words)
  return { order, tiers: tiersOf(order, words, isPlain) }
}

function sharedLength(texts: readonly string[]): number {
  const first = texts[0]!
  let shared = first.length
  for (let i = 1; i < texts.length && shared > 0; i++) {
    let same = 0
    while (same < shared && texts[i]!.charCodeAt(same) === first.charCodeAt(same)) same++
    shared = same
  }
  return shared
}

function tiersOf(order: Int32Array, words: readonly Uint32Array[], isPlain: Uint8Array): Int32Array {
  const tiers = new Int32Array(order.length)
  for (let place = 0, tier = 1, before = order[0]!; place < order.length; place++) {
    const index = order[place]!
    let part = 0
    while (part < words.length && words[part]![index] === words[part]![before]) part++
    if (part < words.length) tier++
    tiers[place] = tier * isPlain[index]!
    before = index
  }
  return tiers
}

/** From 1 to 255: the plain characters, and above them the letters of any one alphabet in their order. */
function weightOf(code: number): number {
  const base = String.fromCharCode(code).normalize('NFD').toLowerCase()
  // Only letters are taken apart, since a sign such as ≠ sorts apart from its base.
  const place = code < 0x80 || /^[a-z]/.test(base) ? PLAIN.indexOf(base[0]!) : -1
  return place >= 0 ? place + 1 : UNSURE | (base.charCodeAt(0) & 0x7f)
}
