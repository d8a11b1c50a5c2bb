import { sieveOf } from '../../values/contract.js'
import type { RowChange, TableCore } from '../core/table-core.js'
import type { DataColumn } from '../data-column.js'
import { NONE } from '../storage/row-store.js'
import { HashIndex, type KeyValue, sameKey } from './hash-index.js'

/** A key that has more than about this share of the rows finds them sooner in table order than by sorting. */
const SORTED_SHARE = 1 / 16
const SORTED_MINIMUM = 64

/**
 * Some columns of a table, by which its rows can be found. Constraints and relations over the same columns
 * share one. Its indexes are built on first use, and from then on follow each change.
 */
export class TableKey {
  private currentIndex: HashIndex | undefined
  private supersededIndex: HashIndex | undefined

  constructor(
    readonly table: TableCore,
    readonly columns: readonly DataColumn[],
  ) {}

  /** Every row's current record. */
  get current(): HashIndex {
    if (this.currentIndex) return this.currentIndex
    const { rows } = this.table
    const index = this.createIndex()
    for (const slot of rows.order.toArray()) if (rows.current[slot] !== NONE) index.add(rows.current[slot]!)
    return (this.currentIndex = index)
  }

  /** The original records of modified and deleted rows. */
  get superseded(): HashIndex {
    if (this.supersededIndex) return this.supersededIndex
    const { original } = this.table.rows
    const index = this.createIndex()
    for (const slot of this.table.changed) if (original[slot] !== NONE) index.add(original[slot]!)
    return (this.supersededIndex = index)
  }

  /** A record's key, which is null when all of its columns are. */
  readonly of = (record: number): KeyValue => {
    if (this.columns.length > 1) return this.fromValues(this.values(record))
    const column = this.columns[0]!
    return column.keyOf(column.store.get(record))
  }

  fromValues(values: readonly unknown[]): KeyValue {
    if (values.length === 1) return this.columns[0]!.keyOf(values[0])
    if (values.every((value) => value === null)) return null
    let key = ''
    for (let i = 0; i < values.length; i++) {
      const part = values[i] === null ? null : String(this.columns[i]!.keyOf(values[i]))
      key += part === null ? ';' : `${part.length}:${part}`
    }
    return key
  }

  values(record: number): unknown[] {
    return this.columns.map((column) => column.store.get(record))
  }

  /** Whether two records differ in this key. A missing record differs from any other. */
  differs(a: number, b: number): boolean {
    return a === NONE || b === NONE || !sameKey(this.of(a), this.of(b))
  }

  /** Whether any row has this key, in its current or its original version. */
  holds(key: KeyValue): boolean {
    return (
      this.current.first(key) !== NONE || (this.table.changed.size > 0 && this.superseded.first(key) !== NONE)
    )
  }

  /** The current records with this key, in the order in which their rows were added. */
  records(key: KeyValue): number[] | Int32Array {
    const { current } = this
    const { rows } = this.table
    const found: number[] = []
    const most = rows.inSequence ? SORTED_MINIMUM + rows.order.length * SORTED_SHARE : Infinity
    let record = current.first(key)
    for (; record !== NONE && found.length < most; record = current.next(record)) found.push(record)
    if (record === NONE) return this.inSequence(found)
    const hasKey = new Uint8Array(rows.owner.length)
    for (record = found[0]!; record !== NONE; record = current.next(record)) hasKey[record] = 1
    return rows.currentRecords(sieveOf((other) => hasKey[other]))
  }

  /** The rows whose current or original version has this key, in the order in which they were added. */
  slots(key: KeyValue, version: 'current' | 'original' = 'current'): number[] {
    const { owner, original } = this.table.rows
    const isUnchanged = (record: number): boolean => original[owner[record]!] === record
    const records =
      version === 'current'
        ? this.records(key)
        : this.inSequence(this.superseded.all(key, this.current.all(key).filter(isUnchanged)))
    const slots: number[] = []
    for (let i = 0; i < records.length; i++) slots.push(owner[records[i]!]!)
    return slots
  }

  /** Names a record's key in a message: `OrderID = 7, ProductID = 1`. */
  describe(record: number): string {
    return this.describeValues(this.values(record))
  }

  describeValues(values: readonly unknown[]): string {
    const show = (value: unknown): string => (typeof value === 'string' ? `'${value}'` : String(value))
    return this.columns.map(({ name }, i) => `${name} = ${show(values[i])}`).join(', ')
  }

  follow({ oldOriginal, oldCurrent, original, current }: RowChange): void {
    move(this.currentIndex, oldCurrent, current)
    move(
      this.supersededIndex,
      oldOriginal === oldCurrent ? NONE : oldOriginal,
      original === current ? NONE : original,
    )
  }

  /** Follows unchanged rows that join with records which follow one another. */
  followRun(first: number, count: number): void {
    for (let i = 0; this.currentIndex && i < count; i++) this.currentIndex.add(first + i)
  }

  /** Forgets the indexes, for when text has come to compare differently. */
  reset(): void {
    this.currentIndex = this.supersededIndex = undefined
  }

  private inSequence(records: number[]): number[] {
    const { owner, sequence } = this.table.rows
    return records.length < 2 ? records : records.sort((a, b) => sequence[owner[a]!]! - sequence[owner[b]!]!)
  }

  private createIndex(): HashIndex {
    return new HashIndex(this.of, () => this.table.rows.owner.length)
  }
}

function move(index: HashIndex | undefined, from: number, to: number): void {
  if (!index || from === to) return
  if (from !== NONE) index.remove(from)
  if (to !== NONE) index.add(to)
}
