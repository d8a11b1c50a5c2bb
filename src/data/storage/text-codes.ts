import { resized } from './column-store.js'

/** Stands for null, and for a text that has no code. */
export const NO_CODE = 0

/**
 * Gives each distinct text a small number. A Map would do, but it leaves the engine's fast code to hash each text
 * that it has not met before, and takes several times the memory.
 */
export class TextCodes {
  readonly texts: (string | null)[] = [null]
  private buckets = new Int32Array(16)
  private hashes = new Int32Array(16)
  /** For each code, the next in its bucket. */
  private next = new Int32Array(16)
  private readonly free: number[] = []
  /** Keeps anyone from preparing texts that share a bucket. */
  private readonly seed = (Math.random() * 2 ** 30) | 0

  hashOf(text: string): number {
    let hash = this.seed
    for (let i = 0; i < text.length; i++) {
      hash = Math.imul(hash ^ text.charCodeAt(i), 0x5bd1e995)
      hash ^= hash >>> 15
    }
    return hash
  }

  find(text: string, hash: number): number {
    const { buckets, hashes, next, texts } = this
    let code = buckets[hash & (buckets.length - 1)]!
    while (code !== NO_CODE && (hashes[code] !== hash || texts[code] !== text)) code = next[code]!
    return code
  }

  /** The text must have no code yet. */
  add(text: string, hash: number): number {
    const code = this.free.pop() ?? this.texts.length
    if (code === this.hashes.length) this.grow()
    this.texts[code] = text
    this.hashes[code] = hash
    this.chain(code)
    return code
  }

  remove(code: number): void {
    const { buckets, next } = this
    const bucket = this.hashes[code]! & (buckets.length - 1)
    let before = buckets[bucket]!
    if (before === code) buckets[bucket] = next[code]!
    else {
      while (next[before] !== code) before = next[before]!
      next[before] = next[code]!
    }
    this.texts[code] = null
    this.free.push(code)
  }

  private chain(code: number): void {
    const bucket = this.hashes[code]! & (this.buckets.length - 1)
    this.next[code] = this.buckets[bucket]!
    this.buckets[bucket] = code
  }

  /** Only when no code is free, so every one below the old size is in use. */
  private grow(): void {
    const size = this.hashes.length
    this.hashes = resized(this.hashes, size * 2)
    this.next = new Int32Array(size * 2)
    // With half of the buckets empty, a search seldom passes another text.
    this.buckets = new Int32Array(size * 4)
    for (let code = 1; code < size; code++) this.chain(code)
  }
}
