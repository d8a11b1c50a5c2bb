import { resized } from '../storage/column-store.js'

/** A primitive that is equal for exactly those records whose key columns are equal. */
export type KeyValue = unknown

/**
 * Finds records by key. It lives in typed arrays, because a Map of a million keys takes four times the memory.
 * A bucket chains the first record of each distinct key, and the records of one key form a list of their own,
 * so that a key with many records slows neither its neighbours nor its own removals.
 * Links hold a record's number plus one, which leaves zero to mean "none".
 */
export class HashIndex {
  private buckets = new Int32Array(16)
  private hashes = new Int32Array()
  private nextKey = new Int32Array()
  /** Left empty until some key has a second record. */
  private nextTwin = new Int32Array()
  private previousTwin = new Int32Array()
  private keyCount = 0

  constructor(
    private readonly keyOf: (record: number) => KeyValue,
    private readonly capacity: () => number,
  ) {}

  /** Any one record with this key, or -1. */
  first(key: KeyValue): number {
    return this.head(key, hashOf(key))
  }

  /** Another record with the same key, or -1. From `first`, this visits each of them once. */
  next(record: number): number {
    return record < this.nextTwin.length ? this.nextTwin[record]! - 1 : -1
  }

  hasTwin(record: number): boolean {
    return record < this.nextTwin.length && (this.nextTwin[record] !== 0 || this.previousTwin[record] !== 0)
  }

  /** Adds every record with this key to `records`. */
  all(key: KeyValue, records: number[] = []): number[] {
    for (let record = this.first(key); record >= 0; record = this.next(record)) records.push(record)
    return records
  }

  /** Without `mayRepeat`, a record whose key is there already is left out. It tells whether the record was added. */
  add(record: number, mayRepeat = true): boolean {
    if (record >= this.hashes.length) {
      this.hashes = resized(this.hashes, this.capacity())
      this.nextKey = resized(this.nextKey, this.capacity())
    }
    const key = this.keyOf(record)
    const hash = (this.hashes[record] = hashOf(key))
    const head = this.head(key, hash)
    if (head >= 0) {
      if (mayRepeat) this.addTwin(head, record)
      return mayRepeat
    }
    if (++this.keyCount > this.buckets.length) this.rehash(this.buckets.length * 4)
    this.chain(record)
    return true
  }

  /** Makes room at once for a different key in every record, which spares a load the steps on the way there. */
  expectUnique(): void {
    const size = 2 ** Math.ceil(Math.log2(this.capacity()))
    if (size > this.buckets.length) this.rehash(size)
  }

  remove(record: number): void {
    const twin = this.next(record)
    const previous = record < this.previousTwin.length ? this.previousTwin[record]! - 1 : -1
    if (twin >= 0 || previous >= 0) this.nextTwin[record] = this.previousTwin[record] = 0
    if (twin >= 0) this.previousTwin[twin] = previous + 1
    if (previous >= 0) {
      this.nextTwin[previous] = twin + 1
      return
    }
    this.unchain(record)
    if (twin >= 0) this.chain(twin)
    else this.keyCount--
  }

  private head(key: KeyValue, hash: number): number {
    let record = this.buckets[hash & (this.buckets.length - 1)]! - 1
    while (record >= 0 && !(this.hashes[record] === hash && sameKey(this.keyOf(record), key))) {
      record = this.nextKey[record]! - 1
    }
    return record
  }

  private addTwin(head: number, record: number): void {
    if (this.nextTwin.length < this.hashes.length) {
      this.nextTwin = resized(this.nextTwin, this.hashes.length)
      this.previousTwin = resized(this.previousTwin, this.hashes.length)
    }
    const after = (this.nextTwin[record] = this.nextTwin[head]!)
    if (after !== 0) this.previousTwin[after - 1] = record + 1
    this.previousTwin[record] = head + 1
    this.nextTwin[head] = record + 1
  }

  private chain(record: number): void {
    const bucket = this.hashes[record]! & (this.buckets.length - 1)
    this.nextKey[record] = this.buckets[bucket]!
    this.buckets[bucket] = record + 1
  }

  private unchain(record: number): void {
    const bucket = this.hashes[record]! & (this.buckets.length - 1)
    let link = this.buckets[bucket]!
    if (link === record + 1) {
      this.buckets[bucket] = this.nextKey[record]!
      return
    }
    while (this.nextKey[link - 1] !== record + 1) link = this.nextKey[link - 1]!
    this.nextKey[link - 1] = this.nextKey[record]!
  }

  private rehash(size: number): void {
    const old = this.buckets
    this.buckets = new Int32Array(size)
    for (let link of old) {
      while (link !== 0) {
        const record = link - 1
        link = this.nextKey[record]!
        this.chain(record)
      }
    }
  }
}

export function sameKey(a: KeyValue, b: KeyValue): boolean {
  return a === b || (a !== a && b !== b)
}

function hashOf(key: KeyValue): number {
  // Keys tend to come in runs. Neighbours get neighbouring buckets, which spares a cache miss for each.
  if (typeof key === 'number' && (key | 0) === key) return (mixed(key >> 6) + (key & 63)) | 0
  let hash = 0x811c9dc5
  if (typeof key !== 'object') {
    const text = String(key)
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193)
  }
  return mixed(hash)
}

function mixed(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b)
  return hash ^ (hash >>> 16)
}
