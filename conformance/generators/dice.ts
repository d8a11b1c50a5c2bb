/** A repeatable source of choices. */
export class Dice {
  private state: number

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1
  }

  below(limit: number): number {
    this.state ^= this.state << 13
    this.state ^= this.state >>> 17
    this.state ^= this.state << 5
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit)
  }

  chance(percent: number): boolean {
    return this.below(100) < percent
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!
  }

  oneOf<T>(...makers: (() => T)[]): T {
    return this.pick(makers)()
  }

  several<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make)
  }
}

/** Reads a generator's two arguments, or says what they are and exits. */
export function seedAndCount(parameters: readonly string[]): [seed: number, count: number] {
  const [seed = NaN, count = NaN] = parameters.map(Number)
  if (Number.isInteger(seed) && Number.isInteger(count) && count > 0) return [seed, count]
  console.error('Give a seed and a number of cases, both whole numbers.')
  process.exit(2)
}
