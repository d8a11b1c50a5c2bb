/** One reading, and what came out of the work, which must be the same whoever did it. */
export interface Sample {
  readonly value: number
  readonly rows?: string
}

/** What one process or one page measured, by the name of the measure. */
export type Samples = Record<string, Sample>

/** A hash that depends on every number and on their order. */
export class Checksum {
  private hash = 0
  private count = 0

  add(number: number): void {
    this.hash = (Math.imul(this.hash, 31) + number) | 0
    this.count++
  }

  toString(): string {
    return `${this.count} values, hash ${this.hash}`
  }
}

export function checksumOf(rows: Iterable<{ readonly ID: number }>): string {
  const checksum = new Checksum()
  for (const { ID } of rows) checksum.add(ID)
  return String(checksum)
}

export function timed<Result>(action: () => Result): [milliseconds: number, result: Result] {
  const start = performance.now()
  const result = action()
  return [performance.now() - start, result]
}

/** The mean time of `count` calls, the first and coldest one included. */
export function timedEach(count: number, action: (i: number) => unknown): number {
  const start = performance.now()
  for (let i = 0; i < count; i++) action(i)
  return (performance.now() - start) / count
}

export function expectEqual(actual: unknown, expected: unknown, what: string): void {
  if (actual !== expected) throw new Error(`${what} is ${String(actual)}, not ${String(expected)}.`)
}
