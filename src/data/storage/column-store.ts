import { type RowTest, sameValue, type Sieve } from '../../values/contract.js'

/** `isRootCollation` is as in `Collation`. */
export type Comparer = ((a: unknown, b: unknown) => number) & { isRootCollation?: boolean }

/** The values of one column, indexed by record number. A record that was never set holds null. */
export interface ColumnStore {
  get(record: number): unknown
  /** `value` is null or already in the column's canonical form. */
  set(record: number, value: unknown): void
  /** As `set` with each converted value, on records of nulls from `first` on. */
  setRun?(first: number, values: readonly unknown[], convert: (value: unknown) => unknown): void
  copy(from: number, to: number): void
  resize(capacity: number): void
  /** Unsigned words, most significant first, that order `records` as `compare` does, with nulls first. */
  sortKeys(records: Int32Array, compare: Comparer): Uint32Array[]
  /** Turns a function of the value into a function of the record that runs once for each distinct value. */
  memoize?<T>(compute: (value: unknown) => T): RowTest<number, T>
  /** Keeps the records whose number is below, at or above `bound`, as bits 0, 1 and 2 of `sides` say. NaN is below. */
  numberSieve?(bound: number, sides: number): Sieve
  /** The sum of these records' numbers, added in this order, and how many they are. */
  total?(records: ArrayLike<number>): [sum: number, count: number]
  /** A decimal as a number, where that is known without making its text, and otherwise null. */
  nearestDouble?(record: number): number | null
  /** Sets a decimal from a number whose own text is canonical and of at most 15 characters. */
  setShortDecimal?(record: number, value: number): void
}

/** A record's value, but a decimal as a number where one holds it faithfully, which spares making its text. */
export function quickValue(store: ColumnStore, record: number): unknown {
  return store.nearestDouble?.(record) ?? store.get(record)
}

export function sameIn(store: ColumnStore, a: number, b: number): boolean {
  return sameValue(quickValue(store, a), quickValue(store, b))
}

interface ResizableArray {
  readonly length: number
  set(source: never): void
}

/** A longer copy of a typed array. */
export function resized<T extends ResizableArray>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length)
  longer.set(array as never)
  return longer
}
