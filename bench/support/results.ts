import type { Samples } from './sample.js'

/** A measure has one `peer`. The column engines are measured besides. */
export type Side = 'ours' | 'peer' | 'Arquero' | 'DuckDB-Wasm'

/** Every reading of a run. It refuses one whose rows differ from those of another reading of the same measure. */
export class Results {
  private readonly readings = new Map<string, number[]>()
  private readonly rows = new Map<string, string>()

  add(side: Side, size: number, samples: Samples): void {
    for (const [measure, { value, rows }] of Object.entries(samples)) {
      const key = `${measure} ${size}`
      this.readings.set(`${side} ${key}`, [...this.all(side, size, measure), value])
      if (rows === undefined) continue
      const expected = this.rows.get(key) ?? rows
      if (rows !== expected)
        throw new Error(`${measure} gave other rows at ${size}: ${rows}, not ${expected}.`)
      this.rows.set(key, rows)
    }
  }

  median(side: Side, size: number, measure: string): number | undefined {
    const sorted = this.all(side, size, measure).toSorted((a, b) => a - b)
    if (sorted.length === 0) return undefined
    return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
  }

  toJSON(): Record<string, number[]> {
    return Object.fromEntries(this.readings)
  }

  private all(side: Side, size: number, measure: string): number[] {
    return this.readings.get(`${side} ${measure} ${size}`) ?? []
  }
}
