import type { ColumnStore, Comparer } from './column-store.js'
import { roughOrder } from './rough-order.js'

/** Fewer texts than this are sorted sooner than they are put in rough order. */
const ROUGH_THRESHOLD = 1000
/** Numbers of up to six decimal places, as money and measures are, sort as whole ones. */
const LARGEST_FACTOR = 1e6

/** The rank of each value, counting from 1. Values that compare equal share a rank. */
export function rank(values: readonly unknown[], compare: Comparer): Uint32Array {
  const isMuchText = values.length >= ROUGH_THRESHOLD && values.every((value) => typeof value === 'string')
  const rough = isMuchText ? roughOrder(values) : undefined
  const order = rough?.order ?? Int32Array.from(values.keys())
  const tiers = compare.isRootCollation ? rough?.tiers : undefined
  const compareAt = (a: number, b: number): number =>
    (tiers && tiers[a] && tiers[b] && tiers[a] - tiers[b]) || compare(values[order[a]!], values[order[b]!])
  const places = new Array<number>(values.length)
  for (let place = 0; place < places.length; place++) places[place] = place
  // A sort must compare each of several equal values with another of them, so only those are compared again.
  const isTied = new Uint8Array(values.length)
  places.sort((a, b) => {
    const difference = compareAt(a, b)
    if (!difference) isTied[a] = isTied[b] = 1
    return difference
  })
  const ranks = new Uint32Array(values.length)
  for (let i = 0, current = 0; i < places.length; i++) {
    const place = places[i]!
    if (!(i > 0 && isTied[place] && compareAt(places[i - 1]!, place) === 0)) current++
    ranks[order[place]!] = current
  }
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
  let factor = 1
  for (let i = 0; i < records.length && factor <= LARGEST_FACTOR; i++) {
    const record = records[i]!
    if (present[record] === 0) continue
    const value = values[record]!
    while (factor <= LARGEST_FACTOR && Math.round(value * factor) / factor !== value) factor *= 10
    if (value < min) min = value
    if (value > max) max = value
  }
  const least = Math.round(min * factor)
  const greatest = Math.round(max * factor)
  // Below 2 ** 48 a product's rounding error cannot reach the next whole number.
  const isExact = factor <= LARGEST_FACTOR && Math.max(-least, greatest) < 2 ** 48
  if (!isExact || greatest - least >= 0xffffffff) return floatKeys(values, present, records)

  const keys = new Uint32Array(records.length)
  for (let i = 0; i < records.length; i++) {
    const record = records[i]!
    if (present[record] !== 0) keys[i] = Math.round(values[record]! * factor) - least + 1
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
