import {
  cellsOf,
  type KeyValue,
  linksToChildren,
  type Released,
  type TableCore,
  valuesIn,
} from '../data/contract.js'
import { entryOf } from '../values/contract.js'

/** Past this many keys, a table is refreshed as a whole. */
const MAX_KEYS = 5_000

export type Keys = readonly (readonly unknown[])[]

/** The rows to read again. News of one row comes to one read, however much of it there is. */
export class Backlog {
  readonly whole = new Set<TableCore>()
  readonly keyed = new Map<TableCore, Map<KeyValue, readonly unknown[]>>()

  /** The tables in which one of these rows may have another key now. */
  readonly rekeyed = new Set<TableCore>()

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

  addAll({ whole, keyed, rekeyed }: Backlog, isWanted: (table: TableCore) => boolean = () => true): void {
    for (const table of whole) if (isWanted(table)) this.add(table)
    for (const [table, keys] of keyed) if (isWanted(table)) this.add(table, [...keys.values()])
    for (const table of rekeyed) this.rekeyed.add(table)
  }

  /** Nobody knows what has become of these while their news was held back. */
  addReleased(released: readonly Released[]): void {
    for (const { row, keys, hasMoved } of released) {
      const table = row.table.core
      const original = table.primaryKey && cellsOf(row, 'original')
      if ((!original && keys.length === 0) || !table.coverage.isOnServer) continue
      this.add(table, original ? [valuesIn(table.primaryKey!.key, original), ...keys] : keys)
      this.rekeyed.add(table)
      for (const { childKey } of hasMoved ? linksToChildren(table) : []) this.add(childKey.table)
    }
  }
}
