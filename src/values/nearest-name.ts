/** Longer names are compared by their start, which bounds the work. */
const MAX_COMPARED = 128

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let beforePrevious: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const current = [i]
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1)
      const swapped =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
          ? beforePrevious[j - 2]! + 1
          : Infinity
      current[j] = Math.min(previous[j]! + 1, current[j - 1]! + 1, replaced, swapped)
    }
    beforePrevious = previous
    previous = current
  }
  return previous[b.length]!
}

const comparable = (name: string): string => String(name).slice(0, MAX_COMPARED).toLowerCase()

/** A sentence to append to an error message, naming the nearest candidate; empty when none is near. */
export function suggest(name: string, candidates: Iterable<string>): string {
  const wanted = comparable(name)
  let nearest: string | undefined
  let least = Infinity
  for (const candidate of candidates) {
    const other = comparable(candidate)
    const distance = editDistance(wanted, other)
    const shorter = Math.min(wanted.length, other.length)
    const isPart = shorter >= 3 && (other.includes(wanted) || wanted.includes(other))
    const isNear = distance < shorter && distance <= Math.max(1, Math.floor(wanted.length / 3))
    if ((isPart || isNear) && distance < least) {
      nearest = candidate
      least = distance
    }
  }
  return nearest === undefined ? '' : ` Did you mean '${nearest}'?`
}
