import type { ColumnStore, Comparer } from './column-store.js'

/** The rank of each value, counting from 1. Values that compare equal share a rank. */
export function rank(values: readonly unknown[], compare: Comparer): Uint32Array {
  const order = Array.from(values.keys()).sort((a, b) => compare(values[a], values[b]))
  const ranks = new Uint32Array(values.length)
  let current = 0
  order.forEach((index, place) => {
    if (place === 0 || compare(values[order[place - 1]!], values[index]) !== 0) current++
    ranks[index] = current
  })
  return ranks
}

/** Sort keys for any store, made by comparing each distinct value with the others once. */
export function rankedKeys(store: ColumnStore, records: Int32Array, compare: Comparer): Uint32Array[] {
  const distinct = new Map<unknown, number>()
  const keys = new Uint32Array(records.length)
  for (let i = 0; i < records.length; i++) {
    const value = store.get(records[i]!)
    if (value === null) continue
    let id = distinct.get(value)
    if (id === undefined) distinct.set(value, (id = distinct.size + 1))
    keys[i] = id
  }
  const ranks = rank([...distinct.keys()], compare)
  return [keys.map((id) => (id === 0 ? 0 : ranks[id - 1]!))]
}

/** Sort keys for numbers. Null comes first and NaN next, as in .NET. */
export function numberKeys(
  values: ArrayLike<number>,
  present: Uint8Array,
  records: Int32Array,
): Uint32Array[] {
  let min = Infinity
  let max = -Infinity
  let whole = true
  for (let i = 0; i < records.length && whole; i++) {
    const record = records[i]!
    if (present[record] === 0) continue
    const value = values[record]!
    whole = Number.isSafeInteger(value)
    if (value < min) min = value
    if (value > max) max = value
  }
  if (!whole || max - min >= 0xffffffff) return floatKeys(values, present, records)

  const keys = new Uint32Array(records.length)
  for (let i = 0; i < records.length; i++) {
    const record = records[i]!
    if (present[record] !== 0) keys[i] = values[record]! - min + 1
  }
  return [keys]
}

/** IEEE 754 bits order as unsigned integers once negatives are inverted and the others get the top bit. */
function floatKeys(values: ArrayLike<number>, present: Uint8Array, records: Int32Array): Uint32Array[] {
  const high = new Uint32Array(records.length)
  const low = new Uint32Array(records.length)
  const bits = new DataView(new ArrayBuffer(8))
  for (let i = 0; i < records.length; i++) {
    const record = records[i]!
    if (present[record] === 0) continue
    const value = values[record]!
    if (Number.isNaN(value)) {
      low[i] = 1
      continue
    }
    bits.setFloat64(0, value === 0 ? 0 : value)
    high[i] = value < 0 ? ~bits.getUint32(0) : bits.getUint32(0) | 0x80000000
    low[i] = value < 0 ? ~bits.getUint32(4) : bits.getUint32(4)
  }
  return [high, low]
}
