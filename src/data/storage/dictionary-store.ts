import { type RowTest, type Sieve, sieveOf } from '../../values/contract.js'
import { type ColumnStore, type Comparer, resized } from './column-store.js'
import { rank } from './sort-keys.js'
import { NO_CODE, TextCodes } from './text-codes.js'

/** Text, with each distinct value kept once. A value is forgotten when its last record lets go of it. */
export class DictionaryStore implements ColumnStore {
  /** Two bytes for each record, until there are too many texts for that. */
  private codes: Uint16Array | Int32Array = new Uint16Array()
  private readonly dictionary = new TextCodes()
  private readonly values = this.dictionary.texts
  private readonly uses: number[] = [0]

  get(record: number): string | null {
    return this.values[this.codes[record]!] as string | null
  }

  set(record: number, value: unknown): void {
    this.assign(record, value === null ? NO_CODE : this.intern(value as string))
  }

  setRun(first: number, values: readonly unknown[], convert: (value: unknown) => unknown): void {
    const { dictionary, uses } = this
    for (let i = 0; i < values.length; i++) {
      const value = values[i]
      const given = typeof value === 'string' ? value : (convert(value) as string | null)
      if (given === null) continue
      const hash = dictionary.hashOf(given)
      let code = dictionary.find(given, hash)
      // Text that is here already is canonical, so only a new one needs converting.
      if (code === NO_CODE) {
        const text = given === value ? (convert(value) as string) : given
        code = text === given ? this.add(text, hash) : this.intern(text)
      }
      uses[(this.codes[first + i] = code)]!++
    }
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
      if (code === NO_CODE || rankOfCode[code] !== 0) continue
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

  memoize<T>(compute: (value: unknown) => T): RowTest<number, T> {
    // Codes are reused, so each result is kept with the value that it was computed from.
    const inputs: unknown[] = []
    const results: T[] = []
    const read = (record: number): T => {
      const code = this.codes[record]!
      const value = this.values[code]
      if (inputs[code] !== value) {
        results[code] = compute(value)
        inputs[code] = value
      }
      return results[code] as T
    }
    return Object.assign(read, { sieve: () => this.sieve(compute) })
  }

  private sieve(test: (value: unknown) => unknown): Sieve {
    const isTested = new Uint8Array(this.values.length)
    const fails = new Uint8Array(this.values.length)
    const testRest = sieveOf((record) => {
      const code = this.codes[record]!
      if (isTested[code] === 0) fails[code] = test(this.values[code]) ? 0 : 1
      isTested[code] = 1
      return fails[code] === 0
    })
    return (records, start, end) => testRest(records, start, this.dropKnown(fails, records, start, end))
  }

  /** It calls no test, so the engine compiles it once for all filters. */
  private dropKnown(fails: Uint8Array, records: Int32Array, start: number, end: number): number {
    const { codes } = this
    let kept = start
    for (let i = start; i < end; i++) if (fails[codes[records[i]!]!] === 0) records[kept++] = records[i]!
    return kept
  }

  private intern(value: string): number {
    const hash = this.dictionary.hashOf(value)
    return this.dictionary.find(value, hash) || this.add(value, hash)
  }

  private add(value: string, hash: number): number {
    const code = this.dictionary.add(value, hash)
    if (code > 0xffff && this.codes instanceof Uint16Array) this.codes = new Int32Array(this.codes)
    this.uses[code] = 0
    return code
  }

  private assign(record: number, code: number): void {
    const previous = this.codes[record]!
    this.codes[record] = code
    if (code !== NO_CODE) this.uses[code]!++
    if (previous !== NO_CODE && --this.uses[previous]! === 0) this.dictionary.remove(previous)
  }
}
