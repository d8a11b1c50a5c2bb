import type { ColumnStore, Comparer } from './column-store.js'
import { NumberStore } from './number-stores.js'
import { rankedKeys } from './sort-keys.js'

/** A double gives back any decimal of 15 digits unchanged, and prints it without an exponent from 1e-6 up. */
const EXACT_DIGITS = 15
const SMALLEST_PLAIN = 1e-6

/** Exact decimals. Those that a double holds faithfully, which is nearly all, are kept and sorted as doubles. */
export class DecimalStore implements ColumnStore {
  private readonly short = new NumberStore(new Float64Array())
  private readonly long = new Map<number, string>()

  get(record: number): string | null {
    const value = this.short.get(record)
    if (value !== null) return String(value)
    return this.long.get(record) ?? null
  }

  nearestDouble(record: number): number | null {
    return this.short.get(record)
  }

  setShortDecimal(record: number, value: number): void {
    this.forgetLong(record)
    this.short.set(record, value)
  }

  set(record: number, value: unknown): void {
    this.forgetLong(record)
    const text = value as string | null
    const number = text === null ? null : Number(text)
    if (
      text === null ||
      (text.length <= EXACT_DIGITS && (number === 0 || Math.abs(number!) >= SMALLEST_PLAIN))
    ) {
      this.short.set(record, number)
    } else {
      this.short.set(record, null)
      this.long.set(record, text)
    }
  }

  copy(from: number, to: number): void {
    if (this.long.size === 0) this.short.copy(from, to)
    else this.set(to, this.get(from))
  }

  resize(capacity: number): void {
    this.short.resize(capacity)
  }

  sortKeys(records: Int32Array, compare: Comparer): Uint32Array[] {
    return this.long.size === 0 ? this.short.sortKeys(records) : rankedKeys(this, records, compare)
  }

  private forgetLong(record: number): void {
    if (this.long.size > 0) this.long.delete(record)
  }
}
