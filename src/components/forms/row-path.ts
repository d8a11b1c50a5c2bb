import { type CurrencyManager, sourcesOn } from '../../binding/contract.js'
import type { DataRow } from '../../data/contract.js'
import { rootOf } from '../status/notices.js'

type Step = readonly [source: CurrencyManager, row: DataRow]

/** The moves that make a row current in a source: its masters' first, from the top. */
function pathIn(source: CurrencyManager, row: DataRow): Step[] | undefined {
  if (source.indexOf(row) >= 0) return [[source, row]]
  const { master, path } = source.bound
  if (!master || !path?.down || path.up || !row.hasVersion('current')) return undefined
  const parent = row.getParentRow(path.down.name)
  const above = parent && parent !== master.current?.row ? pathIn(master, parent) : undefined
  return above && [...above, [source, row]]
}

/** A lookup's list is a source too, so only those that belong with the navigator's own are moved. */
export function pathTo(row: DataRow, own: CurrencyManager): Step[] | undefined {
  return sourcesOn(row.table.core)
    .filter((source) => rootOf(source) === rootOf(own))
    .map((source) => pathIn(source, row))
    .find(Boolean)
}

/** Makes each move in turn, and tells whether all were made. */
export function followPath(path: readonly Step[]): boolean {
  return path.every(([source, row]) => source.indexOf(row) >= 0 && source.moveTo(source.indexOf(row)))
}
