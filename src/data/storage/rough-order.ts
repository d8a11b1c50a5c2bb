import { radixSort } from '../indexes/radix-sort.js'

/** How many characters are looked at, after those that all the texts start with. */
const DEPTH = 16
const PER_WORD = 4

/**
 * The indexes of texts, nearly in dictionary order. It ignores case and accents and knows no locale, so it is only
 * a start for a true sort, which then needs about one comparison for each text in place of twenty.
 */
export function roughOrder(texts: readonly string[]): Int32Array {
  const first = texts[0]!
  let shared = first.length
  let longest = 0
  for (const text of texts) {
    let same = 0
    while (same < shared && text.charCodeAt(same) === first.charCodeAt(same)) same++
    shared = same
    longest = Math.max(longest, text.length)
  }
  const depth = Math.min(DEPTH, longest - shared)
  const words = Array.from({ length: Math.ceil(depth / PER_WORD) }, () => new Uint32Array(texts.length))
  const weights = new Uint8Array(0x10000)
  const indexes = new Int32Array(texts.length)
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i]!
    indexes[i] = i
    for (let at = 0, end = Math.min(depth, text.length - shared); at < end; at++) {
      const code = text.charCodeAt(shared + at)
      const weight = (weights[code] ||= weightOf(code))
      words[Math.floor(at / PER_WORD)]![i]! |= weight << (24 - 8 * (at % PER_WORD))
    }
  }
  return radixSort(indexes, words)
}

/** From 1 to 255: ASCII as it is, and above it the letters of any one alphabet in their order. */
function weightOf(code: number): number {
  const base = String.fromCharCode(code).normalize('NFD').toLowerCase().charCodeAt(0)
  return base < 0x80 ? base || 1 : 0x80 | (base & 0x7f)
}
