import { type ColumnStore, type Comparer, resized } from './column-store.js'
import { rank } from './sort-keys.js'

const NULL_CODE = 0

/** Text, with each distinct value kept once. A value is forgotten when its last record lets go of it. */
export class DictionaryStore implements ColumnStore {
  private codes = new Int32Array()
  private readonly values: (string | null)[] = [null]
  private readonly uses: number[] = [0]
  private readonly codeOf = new Map<string, number>()
  private readonly freeCodes: number[] = []

  get(record: number): string | null {
    return this.values[this.codes[record]!] as string | null
  }

  set(record: number, value: unknown): void {
    this.assign(record, value === null ? NULL_CODE : this.intern(value as string))
  }

  copy(from: number, to: number): void {
    this.assign(to, this.codes[from]!)
  }

  resize(capacity: number): void {
    this.codes = resized(this.codes, capacity)
  }

  sortKeys(records: Int32Array, compare: Comparer): Uint32Array[] {
    const rankOfCode = new Uint32Array(this.values.length)
    const used: number[] = []
    const keys = new Uint32Array(records.length)
    for (let i = 0; i < records.length; i++) {
      const code = (keys[i] = this.codes[records[i]!]!)
      if (code === NULL_CODE || rankOfCode[code] !== 0) continue
      rankOfCode[code] = 1
      used.push(code)
    }
    const ranks = rank(
      used.map((code) => this.values[code]),
      compare,
    )
    used.forEach((code, i) => (rankOfCode[code] = ranks[i]!))
    for (let i = 0; i < keys.length; i++) keys[i] = rankOfCode[keys[i]!]!
    return [keys]
  }

  memoize<T>(compute: (value: unknown) => T): (record: number) => T {
    // Codes are reused, so each result is kept with the value that it was computed from.
    const inputs: unknown[] = []
    const results: T[] = []
    return (record) => {
      const code = this.codes[record]!
      const value = this.values[code]
      if (inputs[code] !== value) {
        results[code] = compute(value)
        inputs[code] = value
      }
      return results[code] as T
    }
  }

  private intern(value: string): number {
    let code = this.codeOf.get(value)
    if (code === undefined) {
      code = this.freeCodes.pop() ?? this.values.length
      this.values[code] = value
      this.uses[code] = 0
      this.codeOf.set(value, code)
    }
    return code
  }

  private assign(record: number, code: number): void {
    const previous = this.codes[record]!
    this.codes[record] = code
    if (code !== NULL_CODE) this.uses[code]!++
    if (previous === NULL_CODE || --this.uses[previous]! > 0) return
    this.codeOf.delete(this.values[previous]!)
    this.values[previous] = null
    this.freeCodes.push(previous)
  }
}
