import type { ColumnType } from '../../values/contract.js'
import type { ColumnStore, Comparer } from './column-store.js'
import { DecimalStore } from './decimal-store.js'
import { DictionaryStore } from './dictionary-store.js'
import { BigIntStore, BooleanStore, NumberStore } from './number-stores.js'
import { rankedKeys } from './sort-keys.js'

/** Values that are not primitives. */
class ObjectStore implements ColumnStore {
  private readonly values: unknown[] = []

  get(record: number): unknown {
    return this.values[record]
  }

  set(record: number, value: unknown): void {
    this.values[record] = value
  }

  copy(from: number, to: number): void {
    this.values[to] = this.values[from]
  }

  resize(capacity: number): void {
    while (this.values.length < capacity) this.values.push(null)
  }

  sortKeys(records: Int32Array, compare: Comparer): Uint32Array[] {
    return rankedKeys(this, records, compare)
  }
}

export function createStore(type: ColumnType): ColumnStore {
  switch (type) {
    case 'boolean':
      return new BooleanStore()
    case 'byte':
    case 'sbyte':
    case 'int16':
    case 'uint16':
    case 'int32':
      return new NumberStore(new Int32Array())
    case 'uint32':
    case 'single':
    case 'double':
      return new NumberStore(new Float64Array())
    case 'int64':
      return new BigIntStore(new BigInt64Array())
    case 'uint64':
      return new BigIntStore(new BigUint64Array())
    case 'decimal':
      return new DecimalStore()
    case 'string':
    case 'char':
    case 'uri':
    case 'guid':
    case 'date':
    case 'dateTime':
    case 'dateTimeOffset':
    case 'timeSpan':
      return new DictionaryStore()
    case 'binary':
    case 'object':
      return new ObjectStore()
  }
}
