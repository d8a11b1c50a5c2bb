import type { Sieve } from '../../values/contract.js'
import { type ColumnStore, type Comparer, resized } from './column-store.js'
import { numberKeys, rankedKeys } from './sort-keys.js'

/** Numbers of any width up to a double. */
export class NumberStore implements ColumnStore {
  private present = new Uint8Array()

  constructor(private values: Int32Array | Float64Array) {}

  get(record: number): number | null {
    return this.present[record] === 0 ? null : this.values[record]!
  }

  set(record: number, value: unknown): void {
    this.present[record] = value === null ? 0 : 1
    if (value !== null) this.values[record] = value as number
  }

  setRun(first: number, values: readonly unknown[], convert: (value: unknown) => unknown): void {
    const { present, values: stored } = this
    for (let i = 0; i < values.length; i++) {
      const value = convert(values[i]) as number | null
      if (value === null) continue
      present[first + i] = 1
      stored[first + i] = value
    }
  }

  copy(from: number, to: number): void {
    this.present[to] = this.present[from]!
    this.values[to] = this.values[from]!
  }

  resize(capacity: number): void {
    this.present = resized(this.present, capacity)
    this.values = resized(this.values, capacity)
  }

  sortKeys(records: Int32Array): Uint32Array[] {
    return numberKeys(this.values, this.present, records)
  }

  total(records: ArrayLike<number>): [sum: number, count: number] {
    const { values, present } = this
    let sum = 0
    let count = 0
    for (let i = 0; i < records.length; i++) {
      if (present[records[i]!] === 0) continue
      sum += values[records[i]!]!
      count++
    }
    return [sum, count]
  }

  numberSieve(bound: number, sides: number): Sieve {
    return (records, start, end) => {
      const { values, present } = this
      let kept = start
      // There is no branch, which the processor would guess wrong for every other row.
      for (let i = start; i < end; i++) {
        const record = (records[kept] = records[i]!)
        const value = values[record]!
        kept += present[record]! & (sides >> (+(value >= bound) + +(value > bound)))
      }
      return kept
    }
  }
}

/** 64-bit integers. */
export class BigIntStore implements ColumnStore {
  private present = new Uint8Array()

  constructor(private values: BigInt64Array | BigUint64Array) {}

  get(record: number): bigint | null {
    return this.present[record] === 0 ? null : this.values[record]!
  }

  set(record: number, value: unknown): void {
    this.present[record] = value === null ? 0 : 1
    if (value !== null) this.values[record] = value as bigint
  }

  copy(from: number, to: number): void {
    this.set(to, this.get(from))
  }

  resize(capacity: number): void {
    this.present = resized(this.present, capacity)
    this.values = resized(this.values, capacity)
  }

  sortKeys(records: Int32Array, compare: Comparer): Uint32Array[] {
    return rankedKeys(this, records, compare)
  }
}

/** Null, false and true as 0, 1 and 2, which is also their order. */
export class BooleanStore implements ColumnStore {
  private codes = new Uint8Array()

  get(record: number): boolean | null {
    const code = this.codes[record]
    return code === 0 ? null : code === 2
  }

  set(record: number, value: unknown): void {
    this.codes[record] = value === null ? 0 : value ? 2 : 1
  }

  copy(from: number, to: number): void {
    this.codes[to] = this.codes[from]!
  }

  resize(capacity: number): void {
    this.codes = resized(this.codes, capacity)
  }

  sortKeys(records: Int32Array): Uint32Array[] {
    const keys = new Uint32Array(records.length)
    for (let i = 0; i < records.length; i++) keys[i] = this.codes[records[i]!]!
    return [keys]
  }
}
