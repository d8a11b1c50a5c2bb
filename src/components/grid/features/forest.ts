/** Rows under their parents, in the order that they have among themselves. Each array but `order` is by a row's index. */
export interface Forest {
  /** -1 for a root. */
  readonly parents: Int32Array
  /** The rows from top to bottom, each before its descendants. */
  readonly order: Int32Array
  /** A row's place in `order`. */
  readonly ranks: Int32Array
  readonly levels: Int32Array
  /** How many rows a branch has, with its head. */
  readonly sizes: Int32Array
  /** A row's place among its siblings, from 1. */
  readonly positions: Int32Array
  /** By a parent's index plus one, so that the roots are counted at 0. */
  readonly childCounts: Int32Array
}

/** Stored data may have a cycle, of which one row then becomes a root, so that none is lost from sight. */
function cutCycles(parents: Int32Array): void {
  const walks = new Int32Array(parents.length).fill(-1)
  for (let start = 0; start < parents.length; start++) {
    let at = start
    for (; at >= 0 && walks[at] === -1; at = parents[at]!) walks[at] = start
    if (at >= 0 && walks[at] === start) parents[at] = -1
  }
}

/** It takes over `parents`. It uses no recursion, since a tree may be as deep as it has rows. */
export function growForest(parents: Int32Array): Forest {
  const { length } = parents
  const numbers = (): Int32Array => new Int32Array(length)
  const [order, ranks, levels, sizes, positions, next] = [
    numbers(),
    numbers(),
    numbers(),
    numbers(),
    numbers(),
    numbers(),
  ]
  const childCounts = new Int32Array(length + 1)
  const firstChildren = new Int32Array(length + 1).fill(-1)
  cutCycles(parents)
  for (let row = 0; row < length; row++) positions[row] = ++childCounts[parents[row]! + 1]!
  for (let row = length - 1; row >= 0; row--) {
    next[row] = firstChildren[parents[row]! + 1]!
    firstChildren[parents[row]! + 1] = row
  }
  for (let rank = 0, row = firstChildren[0]!; rank < length; rank++) {
    order[rank] = row
    ranks[row] = rank
    levels[row] = parents[row]! < 0 ? 0 : levels[parents[row]!]! + 1
    if (firstChildren[row + 1]! >= 0) row = firstChildren[row + 1]!
    else {
      while (next[row]! < 0 && parents[row]! >= 0) row = parents[row]!
      row = next[row]!
    }
  }
  for (let rank = length - 1; rank >= 0; rank--) {
    const row = order[rank]!
    sizes[row]!++
    if (parents[row]! >= 0) sizes[parents[row]!]! += sizes[row]!
  }
  return { parents, order, ranks, levels, sizes, positions, childCounts }
}

/** The rows that are not inside a closed branch, and for every row the place of itself or of the branch that hides it. */
export function openRows(
  { order, sizes }: Forest,
  closed: Uint8Array,
): { shown: Int32Array; places: Int32Array } {
  const [shown, places] = [new Int32Array(order.length), new Int32Array(order.length)]
  let count = 0
  for (let rank = 0; rank < order.length; count++) {
    const row = (shown[count] = order[rank]!)
    for (const end = rank + (closed[row] ? sizes[row]! : 1); rank < end; rank++) places[order[rank]!] = count
  }
  return { shown: shown.subarray(0, count), places }
}
