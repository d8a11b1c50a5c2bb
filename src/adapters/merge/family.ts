import { linksToChildren, type TableCore } from '../../data/contract.js'
import { NONE } from '../../data/bulk.js'
import { entryOf } from './records.js'

export type Place = readonly [table: TableCore, slot: number]

/** A row, and the loaded rows that a database would delete along with it, judged by one version of each. */
export function familyOf(table: TableCore, slot: number, version: 'original' | 'current'): Place[] {
  const family: Place[] = [[table, slot]]
  const seen = new Map([[table, new Set([slot])]])
  for (const [parents, parent] of family) {
    const record = parents.rows[version][parent]!
    for (const { parentKey, childKey, onDelete } of record === NONE ? [] : linksToChildren(parents)) {
      const key = parentKey.of(record)
      if (onDelete !== 'cascade' || key === null) continue
      const known = entryOf(seen, childKey.table, () => new Set())
      for (const child of childKey.slots(key, version)) {
        if (!known.has(child)) family.push([childKey.table, child])
        known.add(child)
      }
    }
  }
  return family
}
