/** How many values on each side are tried, to tell a range from a rule such as "even numbers". */
const SAMPLES = 12n

/** The part of a range that a rule lets through, where that is one unbroken part. Otherwise the whole range. */
export function narrowRange(
  least: bigint,
  most: bigint,
  accepts: (value: bigint) => boolean,
): [bigint, bigint] {
  const powers = Array.from({ length: String(most).length }, (_, i) => 10n ** BigInt(i))
  const inside = [0n, ...powers, ...powers.map((power) => 2n * power), -1n, most, least].find(
    (value) => least <= value && value <= most && accepts(value),
  )
  if (inside === undefined) return [least, most]
  const edgeTowards = (limit: bigint): bigint => {
    if (accepts(limit)) return limit
    let [taken, refused] = [inside, limit]
    while (taken - refused > 1n || refused - taken > 1n) {
      const middle = (taken + refused) / 2n
      if (accepts(middle)) taken = middle
      else refused = middle
    }
    for (let i = 1n; i < SAMPLES; i++) if (accepts(refused + ((limit - refused) * i) / SAMPLES)) return limit
    return taken
  }
  return [edgeTowards(least), edgeTowards(most)]
}
