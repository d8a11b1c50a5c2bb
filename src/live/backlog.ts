import type { KeyValue, TableCore } from '../data/contract.js'
import { entryOf } from '../adapters/contract.js'

/** Past this many keys, a table is refreshed as a whole. */
const MAX_KEYS = 5_000

export type Keys = readonly (readonly unknown[])[]

/** The rows to read again. News of one row comes to one read, however much of it there is. */
export class Backlog {
  readonly whole = new Set<TableCore>()
  readonly keyed = new Map<TableCore, Map<KeyValue, readonly unknown[]>>()

  get isEmpty(): boolean {
    return this.whole.size + this.keyed.size === 0
  }

  /** Without keys, it is any row. */
  add(table: TableCore, keys?: Keys): void {
    const primary = table.primaryKey?.key
    if (!primary || this.whole.has(table)) return
    const known = entryOf(this.keyed, table, () => new Map())
    for (const key of keys ?? []) known.set(primary.fromValues([...key]), key)
    if (keys && known.size <= MAX_KEYS) return
    this.keyed.delete(table)
    this.whole.add(table)
  }

  addAll({ whole, keyed }: Backlog): void {
    for (const table of whole) this.add(table)
    for (const [table, keys] of keyed) this.add(table, [...keys.values()])
  }
}
