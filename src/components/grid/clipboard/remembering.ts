const MOST_KEPT = 100_000

/** Runs a costly function once for each distinct input, as long as there are not too many to keep. */
export function remembering<Input, Result>(compute: (input: Input) => Result): (input: Input) => Result {
  const known = new Map<Input, Result>()
  return (input) => {
    const kept = known.get(input)
    if (kept !== undefined) return kept
    const result = compute(input)
    if (known.size < MOST_KEPT) known.set(input, result)
    return result
  }
}
